import { createContext, Script } from 'node:vm';
import { HandfastError } from '../../errors';

const TIME_LIMIT_MS = 1000;
const TEST = new Script('regex.test(text)');
let context: object | undefined;

/** Undefined if JavaScript cannot read the pattern. It runs under a time limit, as it may backtrack without end. */
export function matchesPattern(pattern: string, text: string): boolean | undefined {
  const regex = compile(pattern, 'u') ?? (/\\[pPAZz]/.test(pattern) ? undefined : compile(pattern, ''));
  if (regex === undefined) return undefined;
  if (isQuick(pattern, text)) return regex.test(text);
  context = Object.assign(context ?? createContext(), { regex, text });
  try {
    return TEST.runInContext(context, { timeout: TIME_LIMIT_MS }) as boolean;
  } catch {
    const cause = `The document's pattern ${pattern} took more than ${TIME_LIMIT_MS} ms on one value.`;
    throw new HandfastError('too-complex', cause);
  }
}

/** A time limit costs a thread. Short text needs none if the pattern repeats no group and has few choices. */
function isQuick(pattern: string, text: string): boolean {
  const choices = pattern.match(/[*+?|,]/g)?.length ?? 0;
  return text.length <= 64 && pattern.length <= 200 && choices <= 3 && !/\)[*+{]/.test(pattern);
}

function compile(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}
