import type { ErrorCode } from '../../support/error-codes';
import { HandfastError } from '../../support/errors';
import { withinTimeLimit } from '../../support/time-limit';
import { cut } from '../match/mismatch';
import { isQuick } from './pattern-cost';

export const PATTERN_LIMIT_MS = 1000;

export class SlowPattern extends HandfastError {
  constructor(pattern: RegExp) {
    super(
      'slow-pattern' satisfies ErrorCode,
      `The pattern ${cut(String(pattern), 200)} took more than ${PATTERN_LIMIT_MS / 1000} s on one value, so that value ` +
        'was not judged. Rewrite it without repeats that can match the same text, as those in (a+)+ can.',
    );
  }
}

/** A pattern that a user wrote, and that may backtrack without end. `test`, `search` and the rest all call `exec`. */
export class UserPattern extends RegExp {
  private quickLength = -1;

  /** Throws `SlowPattern` past the time limit. */
  override exec(text: string): RegExpExecArray | null {
    if (text.length <= this.quickLength) return super.exec(text);
    if (isQuick(this, text.length)) {
      this.quickLength = text.length;
      return super.exec(text);
    }
    const finished = withinTimeLimit(PATTERN_LIMIT_MS, () => super.exec(text));
    if (finished === undefined) throw new SlowPattern(this);
    return finished.result;
  }
}
