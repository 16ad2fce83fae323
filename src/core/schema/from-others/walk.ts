/** What the converters of all libraries but zod 4 have in common. */

import { codedError } from '../../../support/errors';
import type { Segment } from '../../../support/json-path';
import { formatPath } from '../../../support/json-path';
import type { CarriedSchema, JsonSchema, Step, Unchecked } from '../json-schema';
import { after, both, DEFINITIONS, isEmpty, MAX_SCHEMA_DEPTH, MAX_SCHEMA_NODES, NOTHING } from '../json-schema';

/** The part of a schema that is being converted. */
export interface ConversionContext<Source> {
  convert(inner: Source, segment?: Segment): JsonSchema;
  /** Reports something that the consumer checks here and the pact cannot carry. */
  unchecked(reason: string): void;
  /** How much has been reported so far, anywhere in the schema. */
  uncheckedSoFar(): number;
}

/** Converts part by part. A part that contains itself becomes a definition. */
export function carry<Source>(
  root: Source,
  convertOne: (source: Source, context: ConversionContext<Source>) => JsonSchema,
): CarriedSchema {
  const unchecked: Unchecked[] = [];
  const [open, names] = [new Set<Source>(), new Map<Source, string>()];
  const $defs: Record<string, JsonSchema> = {};
  let parts = 0;

  const convert = (source: Source, at: Segment[]): JsonSchema => {
    if (open.has(source) && !names.has(source)) names.set(source, `part${names.size + 1}`);
    if (names.has(source)) return { $ref: DEFINITIONS + names.get(source) };
    if (open.size > MAX_SCHEMA_DEPTH || (parts += 1) > MAX_SCHEMA_NODES) {
      throw codedError(
        'schema-too-large',
        `The schema has more than ${MAX_SCHEMA_DEPTH} levels or ${MAX_SCHEMA_NODES} parts, at ${formatPath(at.slice(0, 8))}. A recursive schema must refer to itself, not build a new copy each time.`,
      );
    }
    open.add(source);
    const schema = convertOne(source, {
      convert: (inner, segment) => convert(inner, segment === undefined ? at : [...at, segment]),
      unchecked: (reason) => unchecked.push({ at, reason }),
      uncheckedSoFar: () => unchecked.length,
    });
    open.delete(source);
    const name = names.get(source);
    if (name === undefined) return schema;
    $defs[name] = schema;
    return { $ref: DEFINITIONS + name };
  };

  const schema = convert(root, []);
  return { schema: names.size === 0 ? schema : { ...schema, $defs }, unchecked, mayBeStricter: true };
}

/** JavaScript's `length` counts UTF-16 units, as a pattern without flags does. JSON Schema counts code points. */
export function unitLength(min: number, max: number): JsonSchema {
  if (max === Infinity && min <= 1) return min === 1 ? { minLength: 1 } : {};
  if (min > max) return NOTHING;
  return { ...(max < Infinity && { maxLength: max }), pattern: `^[\\s\\S]{${min},${max === Infinity ? '' : max}}$` };
}

export function itemCount(min: number, max: number): JsonSchema {
  return { ...(min > 0 && { minItems: min }), ...(max < Infinity && { maxItems: max }) };
}

export function recordOf(key: JsonSchema, value: JsonSchema): JsonSchema {
  const isAnyKey = isEmpty(key) || (key.type === 'string' && Object.keys(key).length === 1);
  return { type: 'object', ...(!isAnyKey && { propertyNames: key }), additionalProperties: value };
}

/** One check of a list. Without a result it could not be carried. */
export type Translated = { keywords?: JsonSchema; step?: Step | 'opaque' } | undefined;

/** Adds checks in their order, because `trim` changes what a later one sees. */
export function withOrderedChecks<Check>(
  base: JsonSchema,
  checks: readonly Check[],
  translate: (check: Check) => Translated,
): JsonSchema {
  let schema = base;
  for (const [index, check] of checks.entries()) {
    const { keywords = {}, step } = translate(check) ?? {};
    schema = both(schema, keywords);
    if (step === 'opaque') break;
    if (step !== undefined)
      return both(schema, after([step], withOrderedChecks({}, checks.slice(index + 1), translate)));
  }
  return schema;
}
