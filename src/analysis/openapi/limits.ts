/** How large a document may be, and how far a comparison goes. */
import type { ErrorCode } from '../../support/error-codes';
import { codedError, HandfastError } from '../../support/errors';

/** For all the files of one document together, in JSON or YAML, in `check` and in the broker. */
export const MAX_DOCUMENT_BYTES = 32 * 2 ** 20;

export function tooLargeDocument(subject: string): HandfastError {
  return codedError('too-large', `${subject} is larger than the limit of ${MAX_DOCUMENT_BYTES / 2 ** 20} MB.`);
}

export function refuseLargeDocument(text: string): void {
  if (Buffer.byteLength(text) > MAX_DOCUMENT_BYTES) throw tooLargeDocument('The OpenAPI document');
}

/** Ends a part of a comparison, which is then unchecked. */
export class PastLimit extends HandfastError {
  constructor(excess: string) {
    super('too-complex' satisfies ErrorCode, `The comparison was given up, as it has ${excess}.`);
  }
}

export const MAX_ARMS = 2000;
export const MAX_DEPTH = 64;
const MAX_NESTED_SCHEMAS = 200;
const MAX_STEPS = 2_000_000;

export class Budget {
  private steps = 0;
  private depth = 0;

  /** A schema may lead back to itself without a step into the value, as through its own `not`. */
  deeper<T>(work: () => T): T {
    if (this.depth > MAX_NESTED_SCHEMAS) throw new PastLimit(`more than ${MAX_NESTED_SCHEMAS} levels`);
    this.depth += 1;
    try {
      return work();
    } finally {
      this.depth -= 1;
    }
  }

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw new PastLimit(`more than ${MAX_STEPS} steps`);
  }
}
