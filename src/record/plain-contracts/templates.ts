import { schemaMismatches } from '../../core/schema/mismatches';
import { Validator } from '../../core/schema/validator';
import {
  canonicalJson,
  ExactNumber,
  isObject,
  mapValues,
  withPlainNumbers,
  type Json,
  type JsonObject,
} from '../../support/json';
import type { ValuePath } from '../../support/json-path';
import { suggestion } from '../../support/nearest-name';
import { BOUND_BY, type SchemaValue } from '../template/compiled';
import { fromState } from '../template/matchers';
import { bind, plainTemplate } from './bind';
import type { Matcher, Matchers } from './format';
import { PlainContractError } from './format';
import { typeOf } from './matcher-schema';
import { treeOfOne, treeOfPaths, type MatcherTree } from './matcher-tree';

/** Where an example and its matchers are in the file. */
export interface Locations {
  example: ValuePath;
  matchers: ValuePath;
}

/** What `schema(zodSchema, example)` gives, so that the builder's compilers do all the rest. */
function toSchemaValue(example: Json, tree: MatcherTree, location: ValuePath): SchemaValue {
  const bound = bind([example], tree, { location });
  const [mismatch] = schemaMismatches(Validator.of(bound.schema), withPlainNumbers(example));
  if (mismatch !== undefined) {
    // The value is not shown, because it may be a credential.
    const cause =
      mismatch.actual === undefined
        ? 'is missing, and its matcher is not "optional"'
        : `breaks its own matcher, which wants ${mismatch.expected}${hintFor(mismatch.expected)}`;
    throw new PlainContractError([...location, ...(mismatch.at as ValuePath)], cause);
  }
  return {
    [BOUND_BY]: { schema: bound.schema, unchecked: [], mayBeStricter: false },
    example: bound.template(example),
  };
}

function hintFor(expected: string): string {
  if (/format (iso-(local-)?datetime|date-time)$/.test(expected))
    return ', such as 2025-02-03T04:05:06Z or 2025-02-03T04:05:06.789+01:00';
  return /format (iso-)?date$/.test(expected) ? ', such as 2025-02-03' : '';
}

export function jsonTemplate(example: Json, matchers: Matchers, locations: Locations): unknown {
  const hasSpeltNumber = (value: Json): boolean =>
    value instanceof ExactNumber || (typeof value === 'object' && Object.values(value ?? {}).some(hasSpeltNumber));
  // As a plain value, 10.0 would not equal 10.
  if (Object.keys(matchers).length === 0 && !hasSpeltNumber(example)) return plainTemplate(example);
  return toSchemaValue(example, treeOfPaths(matchers, example, locations.matchers), locations.example);
}

/** Headers, query values, a path's placeholders and the fields of a form. Their matchers go by name, not by path. */
export function fieldTemplates(fields: JsonObject, matchers: Matchers, locations: Locations): Record<string, unknown> {
  const isHeader = locations.example.at(-1) === 'headers';
  const names = Object.keys(fields);
  const byName = new Map<string, { matcher: Matcher; location: ValuePath }>();
  for (const [key, matcher] of Object.entries(matchers)) {
    const location = [...locations.matchers, key];
    const name = names.find((known) => (isHeader ? known.toLowerCase() === key.toLowerCase() : known === key));
    if (name === undefined)
      throw new PlainContractError(location, `names a value that the example lacks.${suggestion(key, names)}`);
    if (byName.has(name)) throw new PlainContractError(location, 'is a second matcher for one value. Join the two');
    byName.set(name, { matcher, location });
  }
  return mapValues(fields, (value, name) => {
    const found = byName.get(name);
    if (found === undefined) return asText(value);
    return textTemplate(value, found.matcher, { example: [...locations.example, name], matchers: found.location });
  });
}

/** A value that travels as text. For a repeated one, the matcher holds for each, and may count them. */
export function textTemplate(value: Json, matcher: Matcher, locations: Locations): unknown {
  const { minItems, maxItems, ...each } = matcher;
  const type = typeOf(each, locations.matchers);
  const unfit = (['optional', 'nullable'] as const).find((keyword) => keyword in matcher);
  if (unfit !== undefined) {
    throw new PlainContractError(
      [...locations.matchers, unfit],
      'is for a JSON body. Here, what the example has must be there',
    );
  }
  if (type === 'object' || type === 'array' || type === 'null' || Object.keys(each).length === 0) {
    throw new PlainContractError(
      locations.matchers,
      'must describe one text, number or boolean. It then holds for each repeat',
    );
  }
  const isText = type === undefined || type === 'string';
  const one = isText && each.enum ? { ...each, enum: each.enum.map(String) } : each;
  const tree = treeOfOne(one, locations.matchers);
  const isList = Array.isArray(value) || (minItems ?? maxItems) !== undefined;
  if (each.fromState !== undefined && !isList) return fromState(each.fromState, asText(value));

  const read = (item: Json): Json => (isText ? asText(item) : fromText(item));
  if (!isList) return toSchemaValue(read(value), tree, locations.example);
  const list = treeOfOne({ type: 'array', minItems, maxItems, items: one }, locations.matchers);
  return toSchemaValue((Array.isArray(value) ? value : [value]).map(read), list, locations.example);
}

/** A number keeps its spelling, so that version 1.10 does not become 1.1. */
function asText(value: Json): Json {
  if (Array.isArray(value)) return value.map(asText);
  return value === null || typeof value === 'string' || isObject(value) ? value : canonicalJson(value);
}

function fromText(value: Json): Json {
  if (value === 'true' || value === 'false') return value === 'true';
  return typeof value === 'string' && /^-?(0|[1-9]\d*)(\.\d+)?$/.test(value) ? new ExactNumber(value) : value;
}
