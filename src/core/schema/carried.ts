import type { Segment } from '../../support/json-path';
import type { JsonSchema } from './json-schema';

/** Something that the consumer's schema checks and the pact cannot carry. */
export interface Unchecked {
  at: Segment[];
  reason: string;
}

/** A schema of any library, as a pact holds it. */
export interface CarriedSchema {
  schema: JsonSchema;
  unchecked: Unchecked[];
  /** It may refuse what the library accepts, so the example has to be tried on it too. */
  mayBeStricter: boolean;
}

export const MAX_SCHEMA_DEPTH = 200;
export const MAX_SCHEMA_NODES = 20_000;
