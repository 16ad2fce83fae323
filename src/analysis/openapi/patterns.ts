import { cut } from '../../core/match/mismatch';
import { isQuick } from '../../core/match/patterns/cost';
import { PATTERN_LIMIT_MS } from '../../core/match/patterns/user-pattern';
import { withinTimeLimit } from '../../support/time-limit';
import { PastLimit } from './limits';

const MAX_REMEMBERED = 10_000;

const answers = new Map<string, boolean>();
const stuck = new Set<string>();

/** Throws a `SyntaxError` if JavaScript cannot read the pattern. */
export function matches(pattern: string, text: string, flags = /\\[pPu]\{/.test(pattern) ? 'u' : ''): boolean {
  const regex = new RegExp(pattern, flags);
  const work = (): boolean => text.search(regex) !== -1;
  return isQuick(regex, text.length) ? work() : timed(String(regex), text, work);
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

/** A comparison tries one pattern on many samples, so it remembers each answer, and each pattern that was stopped. */
export function timed(name: string, text: string, work: () => boolean, timeout = PATTERN_LIMIT_MS): boolean {
  const key = JSON.stringify([name, text]);
  const known = answers.get(key);
  if (known !== undefined) return known;
  if (answers.size + stuck.size >= MAX_REMEMBERED) [answers, stuck].forEach((memory) => memory.clear());
  const finished = stuck.has(name) ? undefined : withinTimeLimit(timeout, work);
  if (finished === undefined) {
    stuck.add(name);
    throw new PastLimit(`a pattern that takes more than ${timeout / 1000} s: ${cut(name, 200)}`);
  }
  answers.set(key, finished.result);
  return finished.result;
}
