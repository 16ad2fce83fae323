import type { Place } from '../../support/files/read-document';

/** Something wrong at a place in a plain contract. The message follows the name of that place. */
export class Fault extends Error {
  constructor(
    readonly place: Place,
    cause: string,
  ) {
    super(cause);
  }
}
