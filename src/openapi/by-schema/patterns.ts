import { createContext, Script } from 'node:vm';
import { PastLimit } from './limits';

const MAX_MILLISECONDS = 1000;
const MAX_REMEMBERED = 10_000;

const call = new Script('work()');
const context = createContext({});
const answers = new Map<string, boolean>();
const stuck = new Set<string>();

export function matches(pattern: string, text: string, flags = /\\[pPu]\{/.test(pattern) ? 'u' : ''): boolean {
  const regex = new RegExp(pattern, flags);
  return timed(String(regex), text, () => text.search(regex) !== -1);
}

/** Steps are counted, but only a timer can stop a pattern that backtracks without end. Each run costs a thread. */
export function timed(name: string, text: string, work: () => boolean, timeout = MAX_MILLISECONDS): boolean {
  const key = JSON.stringify([name, text]);
  const known = answers.get(key);
  if (known !== undefined) return known;
  if (answers.size + stuck.size >= MAX_REMEMBERED) [answers, stuck].forEach((memory) => memory.clear());
  if (!stuck.has(name)) {
    context.work = work;
    try {
      const answer = call.runInContext(context, { timeout }) === true;
      answers.set(key, answer);
      return answer;
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
      stuck.add(name);
    }
  }
  throw new PastLimit(`a pattern that takes more than ${timeout / 1000} s`);
}
