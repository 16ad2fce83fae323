/** JSON Schema as a pact carries it, and the ways in which the converters build one. */
import { own } from '../../support/json';
import type { Segment } from '../../support/json-path';

export type Scalar = string | number | boolean | null;

export interface Pattern {
  source: string;
  flags: string;
}

/** What zod does to a value before it checks further: a coercion, or a clean-up of text. */
export type Step =
  | 'string'
  | 'number'
  | 'boolean'
  | 'bigint'
  | 'date'
  | 'trim'
  | 'toLowerCase'
  | 'toUpperCase'
  | 'cleanUrl'
  | 'normalizeUrl';

/** A string format that zod checks with code, not with a pattern. */
export interface CodedFormat {
  name: string;
  protocol?: Pattern;
  hostname?: Pattern;
  normalize?: boolean;
  alg?: string;
}

/**
 * The part of JSON Schema 2020-12 that Handfast writes. The `x-` keywords carry what the standard cannot say.
 * A tool that ignores them accepts more than the consumer does, never less.
 */
export interface JsonSchema {
  $defs?: Record<string, JsonSchema>;
  $ref?: string;
  allOf?: JsonSchema[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  not?: JsonSchema;
  type?: 'string' | 'number' | 'integer' | 'boolean' | 'null' | 'object' | 'array';
  enum?: Scalar[];

  /** Only a name for messages. The pattern or `x-format` beside it does the checking. */
  format?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;

  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  multipleOf?: number;

  properties?: Record<string, JsonSchema>;
  patternProperties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | false;
  propertyNames?: JsonSchema;
  required?: string[];

  prefixItems?: JsonSchema[];
  items?: JsonSchema;
  minItems?: number;
  maxItems?: number;

  /** A pattern that has flags. */
  'x-pattern'?: Pattern;
  'x-format'?: CodedFormat;
  /** The value must survive the steps, and then satisfy the schema. */
  'x-after'?: { steps: Step[]; schema: JsonSchema };
  /** The schema under a `catch`. The consumer replaces a value that breaks it, so it refuses nothing. */
  'x-catch'?: JsonSchema;
}

export const NOTHING: JsonSchema = { not: {} };

export const DEFINITIONS = '#/$defs/';

export function isEmpty(schema: JsonSchema): boolean {
  return Object.keys(schema).length === 0;
}

/** A schema that holds when both do, in one object where their keywords allow it. */
export function both(first: JsonSchema, second: JsonSchema): JsonSchema {
  const merged = { ...first, ...second };
  const clashes = Object.keys(second).filter((keyword) => keyword in first);
  const isStructured = [first, second].every((schema) => STRUCTURE.some((keyword) => keyword in schema));
  const canMerge = clashes.every((keyword) => {
    if (keyword === 'type') return first.type === second.type || (first.type === 'number' && second.type === 'integer');
    if (!isBound(keyword)) return false;
    merged[keyword] = (/min/i.test(keyword) ? Math.max : Math.min)(first[keyword] ?? 0, second[keyword] ?? 0);
    return true;
  });
  return canMerge && !isStructured ? merged : { ...first, allOf: [...(first.allOf ?? []), second] };
}

/** Keywords whose meaning depends on the keywords beside them. */
const STRUCTURE = ['properties', 'patternProperties', 'additionalProperties', 'prefixItems', 'items'];

const BOUNDS = [
  'minimum',
  'maximum',
  'exclusiveMinimum',
  'exclusiveMaximum',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
] as const;

function isBound(keyword: string): keyword is (typeof BOUNDS)[number] {
  return BOUNDS.some((bound) => bound === keyword);
}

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

export function objectOf(
  properties: [string, JsonSchema][],
  required: string[],
  others?: JsonSchema | false,
): JsonSchema {
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required: required.toSorted() }),
    ...(others !== undefined && { additionalProperties: others }),
  };
}

function isJsonScalar(value: unknown): value is Scalar {
  return value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

export function oneOfValues(candidates: Iterable<unknown>): JsonSchema {
  const values = [...new Set(candidates)].filter(isJsonScalar);
  if (values.length === 0) return NOTHING;
  const [type, ...otherTypes] = new Set(values.map((value) => (value === null ? 'null' : typeof value)));
  return { ...(otherTypes.length === 0 && { type: type as JsonSchema['type'] }), enum: values };
}

export function after(steps: Step[], schema: JsonSchema): JsonSchema {
  return steps.length === 0 || isEmpty(schema) ? schema : { 'x-after': { steps, schema } };
}

/** The definition that a schema's `$ref` names, if it has one. */
export function targetOf({ $ref }: JsonSchema, root: JsonSchema): JsonSchema | undefined {
  return $ref === undefined ? undefined : own(root.$defs, $ref.slice(DEFINITIONS.length));
}
