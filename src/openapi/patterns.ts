import { createContext, Script } from 'node:vm';
import { PastLimit } from './past-limit';

const MAX_MILLISECONDS = 1000;
const MAX_REMEMBERED = 10_000;

const call = new Script('work()');
const context = createContext({});
const answers = new Map<string, boolean>();
const stuck = new Set<string>();

/** Throws a `SyntaxError` if JavaScript cannot read the pattern. */
export function matches(pattern: string, text: string, flags = /\\[pPu]\{/.test(pattern) ? 'u' : ''): boolean {
  const regex = new RegExp(pattern, flags);
  const work = (): boolean => text.search(regex) !== -1;
  return isQuick(pattern, text) ? work() : timed(String(regex), text, work);
}

/** Reads a document's pattern as Unicode if it can. Undefined for one in another language's dialect. */
export function matchesIfReadable(pattern: string, text: string): boolean | undefined {
  for (const flags of /\\[pPAZz]/.test(pattern) ? ['u'] : ['u', '']) {
    try {
      return matches(pattern, text, flags);
    } catch (cause) {
      if (!(cause instanceof SyntaxError)) throw cause;
    }
  }
  return undefined;
}

/** Short text needs no time limit if the pattern repeats no group and has few choices. */
function isQuick(pattern: string, text: string): boolean {
  const choices = pattern.match(/[*+?|,]/g)?.length ?? 0;
  return text.length <= 64 && pattern.length <= 200 && choices <= 3 && !/\)[*+{]/.test(pattern);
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
