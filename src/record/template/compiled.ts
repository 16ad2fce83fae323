import { under, type RelativeRule } from '../../core/pact/rules';
import type { CarriedSchema } from '../../core/schema/json-schema';
import type { Check } from '../../core/schema/layer';
import type { Medium } from '../../core/schema/scalar-matchers';
import { codedError, HandfastError } from '../../support/errors';
import { isObject, type Json, type JsonObject } from '../../support/json';
import { formatPath, type Segment } from '../../support/json-path';

/** Registered, so that a value made by one copy of Handfast is known to another. */
export const BOUND_BY: unique symbol = Symbol.for('handfast.schema');

declare const INPUT: unique symbol;

export interface SchemaValue<Input = unknown> {
  /** Only for the compiler. */
  readonly [INPUT]?: [Input];
  readonly [BOUND_BY]: CarriedSchema;
  readonly example: unknown;
}

export function isSchemaValue(value: unknown): value is SchemaValue {
  return isObject(value) && BOUND_BY in value;
}

export function isMatcher(value: unknown): value is Record<string, unknown> {
  return isObject(value) && Object.hasOwn(value, 'pact:matcher:type');
}

export function hasMatcher(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  return isMatcher(value) || Object.values(value).some(hasMatcher);
}

export interface Generator {
  at: Segment[];
  generator: JsonObject;
}

/** All that a contract says about a value besides its example. Paths are relative to that value. */
export interface Constraints {
  rules: RelativeRule[];
  generators: Generator[];
  checks: Check[];
}

export interface Compiled extends Constraints {
  /** What the mock sends or expects. */
  example: Json;
  /** What the pact holds: the example, less any field that Pact's rules would be too strict on. */
  stored: Json;
}

export interface Context {
  /** Names the value in errors, such as `response.body`. */
  root: string;
  at?: Segment[];
  medium: Medium;
  side: 'request' | 'response';
  /** Inside the example of a `schema()`. */
  isExample?: boolean;
}

export function descend(context: Context, segment: Segment): Context {
  return { ...context, at: [...(context.at ?? []), segment] };
}

export function refuse({ root, at = [] }: Pick<Context, 'root' | 'at'>, cause: string): HandfastError {
  return codedError('invalid-contract', `${formatPath(at, root)} ${cause}.`);
}

/** The constraints of a container, from those of its members. */
export function gather(members: readonly (readonly [Segment, Constraints])[]): Constraints {
  return {
    rules: members.flatMap(([segment, { rules }]) => under(segment, rules)),
    generators: members.flatMap(([segment, { generators }]) => under(segment, generators)),
    checks: members.flatMap(([segment, { checks }]) => under(segment, checks)),
  };
}

/** Holds the template of a `jsonString()`. */
export const INSIDE: unique symbol = Symbol.for('handfast.jsonString');
