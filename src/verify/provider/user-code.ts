import { clearTimeout, setTimeout } from 'node:timers';
import type { ErrorCode } from '../../support/error-codes';
import { codedError, messageOf } from '../../support/errors';

/** After this, the provider's data may still change at any moment, so no further result could be trusted. */
export const TIMED_OUT = 'hook-timed-out';

/** Runs a state handler, hook or producer under a time limit. `what` starts a sentence, such as `The set-up of "…"`. */
export async function runUserCode<T>(
  what: string,
  code: ErrorCode,
  timeoutMs: number,
  work: () => T,
  limitName = '--state-timeout (stateTimeout)',
): Promise<Awaited<T>> {
  let timer: NodeJS.Timeout | undefined;
  const timeLimit = new Promise<never>((_, reject) => {
    const message = `${what} did not finish within ${timeoutMs / 1000} s. Fix it, or raise ${limitName}.`;
    timer = setTimeout(() => reject(codedError(TIMED_OUT, message)), timeoutMs);
  });
  const working = (async () => {
    try {
      return await work();
    } catch (error) {
      throw codedError(code, `${what} failed: ${messageOf(error).replace(/\.$/, '')}.`, { cause: error });
    }
  })();
  try {
    return await Promise.race([working, timeLimit]);
  } finally {
    clearTimeout(timer);
  }
}
