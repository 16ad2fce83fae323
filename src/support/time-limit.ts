import type { Script } from 'node:vm';
import { codeOf } from './errors';

// Looked up and not imported, so that the matcher loads in a browser too.
const vm = (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.('node:vm');

let runner: { script: Script; context: { work?: () => unknown } } | undefined;

/**
 * Stops synchronous work that takes too long, and then gives undefined. Each call costs a thread.
 * A browser has no way to stop it, so there the work runs to its end.
 */
export function withinTimeLimit<T>(milliseconds: number, work: () => T): { result: T } | undefined {
  if (vm === undefined) return { result: work() };
  const { script, context } = (runner ??= { script: new vm.Script('work()'), context: vm.createContext() });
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
