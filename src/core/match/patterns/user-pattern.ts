import type { ErrorCode } from '../../../support/error-codes';
import { HandfastError } from '../../../support/errors';
import { withinTimeLimit } from '../../../support/time-limit';
import { blameOn, isBudgeted, spend } from '../budget';
import { cut } from '../mismatch';
import { QUICK_STEPS, worstSteps } from './cost';

export const PATTERN_LIMIT_MS = 1000;

export class SlowPattern extends HandfastError {
  constructor(shown: string, seconds: number) {
    super(
      'slow-pattern' satisfies ErrorCode,
      `The pattern ${cut(shown, 200)} took more than ${seconds} s, so the value was not judged. ` +
        'Rewrite it without repeats that can match the same text, as those in (a+)+ can.',
    );
  }
}

/** A pattern that a user wrote, and that may backtrack without end. `test`, `search` and the rest all call `exec`. */
export class UserPattern extends RegExp {
  /** As the user wrote it, where that was another dialect. */
  written?: string;

  /** By the number of bits in a text's length. */
  private readonly costs: number[] = [];

  private readonly tooSlow = (seconds: number): SlowPattern =>
    new SlowPattern(this.written === undefined ? String(this) : `/${this.written}/`, seconds);

  /** It draws on the interaction's budget. Where nothing is being judged, it has a time limit of its own. */
  override exec(text: string): RegExpExecArray | null {
    const bits = 32 - Math.clz32(text.length | 15);
    const steps = (this.costs[bits] ??= worstSteps(this, 2 ** bits));
    if (isBudgeted()) {
      spend(steps);
      blameOn(this.tooSlow);
      const found = super.exec(text);
      blameOn(undefined);
      return found;
    }
    if (steps <= QUICK_STEPS) return super.exec(text);
    const finished = withinTimeLimit(PATTERN_LIMIT_MS, () => super.exec(text));
    if (finished === undefined) throw this.tooSlow(PATTERN_LIMIT_MS / 1000);
    return finished.result;
  }
}
