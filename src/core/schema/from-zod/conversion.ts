import type { $ZodType } from 'zod/v4/core';
import type { Segment } from '../../../support/json-path';
import { type JsonSchema, type Step } from '../json-schema';

/** What parsing does to an accepted value: the steps, or `opaque` if it does something that steps cannot say. */
export type Effect = Step[] | 'opaque';

export interface Converted {
  schema: JsonSchema;
  effect: Effect;
}

/** The part of a zod schema that is being converted. */
export interface ZodContext {
  convert(schema: $ZodType, segment?: Segment): Converted;
  /** Like `convert`, but a type that JSON cannot hold accepts nothing instead of being an error. */
  convertArm(schema: $ZodType): Converted | undefined;
  /** Reports something that the consumer checks here and the pact cannot carry. */
  unchecked(reason: string): void;
}

export function then(first: Effect, second: Effect): Effect {
  return first === 'opaque' || second === 'opaque' ? 'opaque' : [...first, ...second];
}

/** The effect of a container or a choice, which steps can describe only if it changes nothing. */
export function combined(parts: readonly Converted[]): Effect {
  return parts.every(({ effect }) => effect.length === 0) ? [] : 'opaque';
}
