import type { ErrorObject } from 'ajv';
import { isObject, own, type Json } from '../../support/json';
import type { Segment } from '../../support/json-path';
import { show } from '../match/mismatch';
import type { JsonSchema, Pattern } from './json-schema';
import { tagsOnly, withoutGuard } from './unions';
import type { Validator } from './validator';

export interface SchemaMismatch {
  at: Segment[];
  /** In words, to follow "Expected". */
  expected: string;
  /** Undefined if the value is missing. */
  actual: Json | undefined;
  /** The schema accepts the value, but the example has another shape. */
  isShape?: boolean;
  /** How many further mismatches were only counted. */
  more?: number;
}

/** Why the schema rejects a value, in few enough words to act on. Empty if it accepts it. */
export function schemaMismatches(
  validator: Validator,
  value: Json,
  schema: JsonSchema = validator.root,
): SchemaMismatch[] {
  const all = validator.errors(value, schema);
  if (all.length === 0) return [];
  const errors = all.slice(0, MAX_SORTED);
  const summaries = errors.filter(({ keyword }) => ['anyOf', 'oneOf', 'propertyNames'].includes(keyword));
  // Ajv lists the errors of every arm and then one for the union. That last one is explained afresh below.
  const isDetail = (error: ErrorObject): boolean =>
    summaries.some((summary) =>
      summary.keyword === 'propertyNames'
        ? error.propertyName !== undefined && error.instancePath === summary.instancePath
        : `${error.instancePath}/`.startsWith(`${summary.instancePath}/`) &&
          errors.lastIndexOf(error) < errors.lastIndexOf(summary),
    );
  const shown = errors.filter((error) => !isDetail(error));
  const mismatches = (shown.length > 0 ? shown : errors).flatMap((error) => {
    const at = segmentsOf(error.instancePath, value);
    return explain(validator, error).map((mismatch) => ({ ...mismatch, at: [...at, ...mismatch.at] }));
  });
  return mismatches.map((mismatch, index) =>
    index === 0 && all.length > MAX_SORTED ? { ...mismatch, more: all.length - MAX_SORTED } : mismatch,
  );
}

/** Telling details from summaries is quadratic, and nobody reads this many. */
const MAX_SORTED = 500;

function segmentsOf(pointer: string, root: Json): Segment[] {
  let current: Json | undefined = root;
  return pointer
    .split('/')
    .slice(1)
    .map((token) => {
      const key = token.replaceAll('~1', '/').replaceAll('~0', '~');
      const parent = current;
      current = Array.isArray(parent) ? parent[Number(key)] : isObject(parent) ? own(parent, key) : undefined;
      return Array.isArray(parent) ? Number(key) : key;
    });
}

function explain(validator: Validator, error: ErrorObject): SchemaMismatch[] {
  const actual = error.data as Json;
  const schema = error.parentSchema as JsonSchema;
  const params = error.params as Record<string, string | undefined>;
  const key = params.missingProperty ?? params.additionalProperty ?? params.propertyName ?? '';
  const field = (expected: string): SchemaMismatch[] => [
    { at: [key], expected, actual: isObject(actual) ? own(actual, key) : undefined },
  ];
  switch (error.keyword) {
    case 'required':
      return field(describe(own(schema.properties, key) ?? {}));
    case 'additionalProperties':
    case 'propertyNames':
      return field("no such field, as the consumer's schema does not allow it");
    case 'anyOf':
    case 'oneOf':
      return explainUnion(validator, (error.schema as JsonSchema[]).map(withoutGuard), actual);
    default:
      return [{ at: [], expected: describeKeyword(error.keyword, schema), actual }];
  }
}

/** The mismatches of the arm that the value comes closest to. */
function explainUnion(validator: Validator, arms: JsonSchema[], actual: Json): SchemaMismatch[] {
  // An arm with another tag is explained by that alone. Its children would be walked again at each level of a recursion.
  const attempts = arms.map((arm) => {
    const byTag =
      isObject(actual) && validator.isRecursive
        ? schemaMismatches(validator, actual, tagsOnly(arm, validator.root))
        : [];
    return byTag.length > 0 ? byTag : schemaMismatches(validator, actual, arm);
  });
  if (attempts.some((mismatches) => mismatches.length === 0)) {
    return [{ at: [], expected: 'a value that fits exactly one arm of the union', actual }];
  }
  const distance = (mismatches: SchemaMismatch[], arm: JsonSchema): number =>
    mismatches.length + (mismatches.some(({ at }) => at.length === 1 && tagsOf(arm).has(at[0])) ? 1000 : 0);
  const [closest] = attempts
    .map((mismatches, index) => ({ mismatches, distance: distance(mismatches, arms[index] ?? {}) }))
    .filter(({ mismatches }) => mismatches.every(({ at }) => at.length > 0))
    .sort((a, b) => a.distance - b.distance);
  if (closest !== undefined) return closest.mismatches;
  const wanted = attempts.flatMap((mismatches) => mismatches.slice(0, 1).map(({ expected }) => expected));
  return [{ at: [], expected: [...new Set(wanted)].join(' or '), actual }];
}

/** The fields of an object that can have one value only, which is how arms are told apart. */
export function tagsOf({ properties = {} }: JsonSchema): Map<Segment | undefined, Json> {
  const fields = Object.entries(properties);
  return new Map(fields.flatMap(([key, field]) => (field.enum?.length === 1 ? [[key, field.enum[0] ?? null]] : [])));
}

const TYPES = {
  string: 'a string',
  number: 'a number',
  integer: 'an integer',
  boolean: 'a boolean',
  null: 'null',
  object: 'an object',
  array: 'a list',
};

/** What a schema accepts, roughly and in a few words. */
export function describe(schema: JsonSchema): string {
  if (schema.enum) return (schema.enum.length === 1 ? '' : 'one of ') + schema.enum.map(show).join(', ');
  if (schema.format) return `a string in the format ${schema.format}`;
  if (schema.type) return TYPES[schema.type];
  const arms = schema.anyOf ?? schema.oneOf;
  return arms ? [...new Set(arms.map(describe))].join(' or ') : 'a value';
}

function describeKeyword(keyword: string, schema: JsonSchema): string {
  const matching = ({ source, flags }: Pattern): string =>
    schema.format ? describe(schema) : `a string that matches /${source}/${flags}`;
  const phrases: Record<string, () => string> = {
    not: () => 'no value at all',
    pattern: () => matching({ source: schema.pattern ?? '', flags: '' }),
    'x-pattern': () => matching(schema['x-pattern'] ?? { source: '', flags: '' }),
    minLength: () => `a length of at least ${schema.minLength}`,
    maxLength: () => `a length of at most ${schema.maxLength}`,
    minItems: () => `a list with a length of at least ${schema.minItems}`,
    maxItems: () => `a list with a length of at most ${schema.maxItems}`,
    minimum: () => `at least ${schema.minimum}`,
    maximum: () => `at most ${schema.maximum}`,
    exclusiveMinimum: () => `more than ${schema.exclusiveMinimum}`,
    exclusiveMaximum: () => `less than ${schema.exclusiveMaximum}`,
    multipleOf: () => `a multiple of ${schema.multipleOf}`,
    'x-after': () => {
      const { steps = [], schema: rest = {} } = schema['x-after'] ?? {};
      const bounds = Object.keys(rest).filter((name) => name !== 'format');
      const wanted = bounds.map((name) => describeKeyword(name, rest)).join(' and ') || 'a valid value';
      return `${wanted} after conversion (${steps.join(', ')})`;
    },
  };
  return own(phrases, keyword)?.() ?? describe(schema);
}
