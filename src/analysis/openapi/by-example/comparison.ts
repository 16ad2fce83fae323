import type { Json } from '../../../support/json';
import type { OpenApiDocument } from '../document';
import type { Key, Located, Place } from '../place';
import type { Unmet } from './constraints';
import type { Issue } from './issue';

export interface Reading {
  /** A request must fit in full. A response is the part that the consumer reads. `plain` is JSON Schema's own verdict. */
  side: 'request' | 'response' | 'plain';
  /** Such as `response.body`. */
  root: string;
  isText?: boolean;
  /** The names of the pact's matchers that judge a place. */
  matchersAt?: (at: readonly Key[]) => string[];
}

/** A comparison under way. Values and fields nest in each other, so each side calls back through this. */
export interface Comparing {
  readonly document: OpenApiDocument;
  readonly reading: Reading;
  issues(value: Json, schemas: readonly Located[], at?: readonly Key[]): Issue[];
  passes(value: Json, schema: Located): boolean;
  issue(severity: Issue['severity'], code: string, at: readonly Key[], place: Place, message: string): Issue;
  unmet(unmet: Unmet, at: readonly Key[], schema: Place): Issue;
}
