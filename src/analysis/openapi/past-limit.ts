import type { ErrorCode } from '../../support/error-codes';
import { HandfastError } from '../../support/errors';

/** Ends a part of a comparison, which is then unchecked. */
export class PastLimit extends HandfastError {
  constructor(excess: string) {
    super('too-complex' satisfies ErrorCode, `The comparison was given up, as it has ${excess}.`);
  }
}
