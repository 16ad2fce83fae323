import { createContext, Script } from 'node:vm';
import { codeOf } from './errors';

let runner: { script: Script; context: { work?: () => unknown } } | undefined;

/** Stops synchronous work that takes too long, and then gives undefined. Each call costs a thread. */
export function withinTimeLimit<T>(milliseconds: number, work: () => T): { result: T } | undefined {
  const { script, context } = (runner ??= { script: new Script('work()'), context: createContext() });
  context.work = work;
  try {
    return { result: script.runInContext(context, { timeout: milliseconds }) as T };
  } catch (error) {
    if (codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  } finally {
    context.work = undefined;
  }
}
