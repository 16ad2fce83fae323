import { HandfastError, messageOf } from '../../src/support/errors';
import type { Outcome, Target } from './target';

/** The words of a JavaScript error, which a `catch` has passed on as if they were an explanation. */
const LEAKED =
  /Cannot read prop|is not a function|is not iterable|call stack size|Cannot convert|\[object Object\]|Cannot use 'in'/;

export async function attempt(target: Target, input: Buffer): Promise<Outcome> {
  try {
    await target.run(input);
    return { kind: 'read' };
  } catch (error) {
    const message = messageOf(error);
    if (error instanceof HandfastError) {
      if (target.place.test(message) && !LEAKED.test(message)) return { kind: 'refused' };
      return { kind: 'finding', signature: `an unclear ${error.code}`, detail: message };
    }
    const { name = 'A value', stack = '' } = error instanceof Error ? error : {};
    const frames = stack
      .split('\n')
      .filter((line) => /^\s+at /.test(line) && !/node_modules|node:|<anonymous>\)/.test(line));
    // A stack may run out in any frame of the cycle.
    const where = message.includes('call stack') ? frames.toSorted()[0]?.replace(/:\d+:\d+/, '') : frames[0];
    return {
      kind: 'finding',
      signature: `${name} ${where?.trim()}`,
      detail: [message.slice(0, 600), ...frames.slice(0, 4)].join('\n'),
    };
  }
}
