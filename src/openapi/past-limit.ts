import { HandfastError } from '../errors';

/** Ends a part of a comparison, which is then unchecked. */
export class PastLimit extends HandfastError {
  constructor(excess: string) {
    super('too-complex', `The comparison was given up, as it has ${excess}.`);
  }
}
