import { createContext, Script } from 'node:vm';
import { HandfastError } from '../../errors';

const TIME_LIMIT_MS = 1000;
const TEST = new Script('regex.test(text)');
let context: object | undefined;

/** Undefined if JavaScript cannot read the pattern. It runs under a time limit, as it may backtrack without end. */
export function matchesPattern(pattern: string, text: string): boolean | undefined {
  const regex = compile(pattern, 'u') ?? (/\\[pPAZz]/.test(pattern) ? undefined : compile(pattern, ''));
  if (regex === undefined) return undefined;
  context = Object.assign(context ?? createContext(), { regex, text });
  try {
    return TEST.runInContext(context, { timeout: TIME_LIMIT_MS }) as boolean;
  } catch {
    const cause = `The document's pattern ${pattern} took more than ${TIME_LIMIT_MS} ms on one value.`;
    throw new HandfastError('too-complex', cause);
  }
}

function compile(pattern: string, flags: string): RegExp | undefined {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return undefined;
  }
}
