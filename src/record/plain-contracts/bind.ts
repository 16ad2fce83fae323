import type { JsonSchema } from '../../core/schema/json-schema';
import { oneOfValues } from '../../core/schema/json-schema';
import { canonicalJson, ExactNumber, isObject, mapValues, type Json, type JsonObject } from '../../support/json';
import type { ValuePath } from '../../support/json-path';
import { ANY_ITEM, isAddressable, type Segment } from '../../support/json-path';
import { groupBy } from '../../support/lists';
import { equal, fromState } from '../template/matchers';
import { PlainContractError } from './format';
import { containerOf, membersAt, type MatcherTree } from './matcher-tree';

/** One path of an example, as `schema()` would be given it. */
export interface Bound {
  schema: JsonSchema;
  /** One of the values at that path as the builder takes it, with `equal` where the schema alone is not exact. */
  template(value: Json): unknown;
}

export interface BindContext {
  location: ValuePath;
  /** Below a list whose length may vary. */
  isRepeated?: boolean;
  /** Below a key that no Pact rule can name. */
  isUnnamed?: boolean;
}

type Container = Json[] | JsonObject;

const isContainer = (value: Json): value is Container => Array.isArray(value) || isObject(value);

/** `values` are all that the example has at one path: none if it is absent, and several below a `[*]`. */
export function bind(values: Json[], tree: MatcherTree | undefined, context: BindContext): Bound {
  const { matcher = {}, schema: stated = {} } = tree ?? {};
  const type = stated.type ?? (tree && containerOf(tree));
  const lists = values.filter((value) => Array.isArray(value));
  const objects = values.filter((value) => isObject(value));
  const isNullable = matcher.nullable === true || matcher.enum?.includes(null) === true;
  const orNull = (bound: Bound): Bound => (isNullable && type !== 'null' ? nullOr(bound) : bound);

  if (tree && matcher.fromState !== undefined) return injected(matcher.fromState, values, tree.location, context);
  if (type === 'object') return orNull(bindObjects(objects, tree, context));
  if (type === 'array') {
    const hasPositions = [...(tree?.below.keys() ?? [])].some((segment) => typeof segment === 'number');
    return orNull(hasPositions ? bindTuples(lists, tree, context) : bindLists(lists, tree, context));
  }
  if (Object.keys(stated).length > 0) return orNull({ schema: stated, template: plainTemplate });

  const scalars = values.filter((value) => !isContainer(value));
  const [exact, object, tuple] = [
    scalars.length > 0 ? bindScalars(scalars, context) : undefined,
    objects.length > 0 ? bindObjects(objects, undefined, context) : undefined,
    lists.length > 0 ? bindTuples(lists, undefined, context) : undefined,
  ];
  const bound: Bound = {
    schema: anyOf([exact, object, tuple].flatMap((arm) => arm?.schema ?? [])),
    template: (value) => (Array.isArray(value) ? tuple : isObject(value) ? object : exact)?.template(value),
  };
  return scalars.includes(null) ? bound : orNull(bound);
}

function nullOr(bound: Bound): Bound {
  return {
    schema: { anyOf: [{ type: 'null' }, bound.schema] },
    template: (value) => (value === null ? null : bound.template(value)),
  };
}

function anyOf(arms: JsonSchema[]): JsonSchema {
  return arms.length > 1 ? { anyOf: arms } : (arms[0] ?? { not: {} });
}

function descend(context: BindContext, segment: Segment): BindContext {
  if (typeof segment === 'object') return { ...context, isRepeated: true };
  const isUnnamed = context.isUnnamed === true || (typeof segment === 'string' && !isAddressable(segment));
  return { ...context, location: context.isRepeated ? context.location : [...context.location, segment], isUnnamed };
}

function bindObjects(objects: JsonObject[], tree: MatcherTree | undefined, context: BindContext): Bound {
  const named = [...(tree?.below.keys() ?? [])].filter((segment) => typeof segment === 'string');
  const keys = [...new Set([...objects.flatMap((object) => Object.keys(object)), ...named])].sort();
  const fields = new Map(
    keys.map((key) => [key, bind(membersAt(objects, key), tree?.below.get(key), descend(context, key))]),
  );
  const required = keys.filter((key) => {
    const field = tree?.below.get(key);
    return field ? !field.matcher?.optional : objects.every((object) => Object.hasOwn(object, key));
  });
  // Ajv passes over a property of this name, but not over a pattern for it.
  const proto = fields.get('__proto__');
  const properties = [...fields].flatMap(([key, field]) => (field === proto ? [] : [[key, field.schema] as const]));
  return {
    schema: {
      type: 'object',
      properties: Object.fromEntries(properties),
      ...(proto && { patternProperties: { '^__proto__$': proto.schema } }),
      ...(required.length > 0 && { required }),
    },
    template: (object) => mapValues(object as JsonObject, (value, key) => fields.get(key)?.template(value)),
  };
}

function bindLists(lists: Json[][], tree: MatcherTree | undefined, context: BindContext): Bound {
  const [items, itemTree] = [lists.flat(), tree?.below.get(ANY_ITEM)];
  const item = items.length > 0 || itemTree ? bind(items, itemTree, descend(context, ANY_ITEM)) : undefined;
  return {
    schema: { ...tree?.schema, type: 'array', ...(item && { items: item.schema }) },
    template: (list) => (list as Json[]).map((value) => item?.template(value)),
  };
}

/** Lists that keep their length and order. */
function bindTuples(lists: Json[][], tree: MatcherTree | undefined, context: BindContext): Bound {
  const byLength = new Map(
    [...groupBy(lists, ({ length }) => length)].map(([length, group]) => [
      length,
      group[0].map((_, index) => bind(membersAt(group, index), tree?.below.get(index), descend(context, index))),
    ]),
  );
  const arms = [...byLength].map(([length, positions]): JsonSchema => {
    const prefixItems = positions.map(({ schema }) => schema);
    return { type: 'array', maxItems: length, ...(length > 0 && { prefixItems, minItems: length }) };
  });
  return {
    schema: anyOf(arms),
    template: (list) =>
      (list as Json[]).map((value, index, { length }) => byLength.get(length)?.[index]?.template(value)),
  };
}

/**
 * The schema allows each of the values anywhere at this path. `equal` then makes each of them appear,
 * tells apart integers that JavaScript cannot, and gives other verifiers the numbers that `enum` does not.
 */
function bindScalars(scalars: Json[], { location, isRepeated, isUnnamed }: BindContext): Bound {
  const schema = oneOfValues(scalars.map((value) => (value instanceof ExactNumber ? value.toJSON() : value)));
  if (schema.enum === undefined) throw new PlainContractError(location, 'is a number too large for JavaScript');
  const differ = schema.enum?.length !== 1;
  const isHuge = scalars.some((value) => typeof plainTemplate(value) === 'bigint');
  if ((isHuge && isRepeated) || ((isHuge || differ) && isUnnamed)) {
    const what = isHuge
      ? 'an integer above 2^53'
      : 'values that differ between items, under a key that Pact cannot name';
    throw new PlainContractError(
      location,
      `holds ${what}, which cannot be compared exactly here. Give it a matcher, such as a type`,
    );
  }
  const template = (value: Json): unknown => {
    const plain = plainTemplate(value);
    // Pact's equality tells 10.0 from 10, though many providers cannot choose how they write it.
    if (value instanceof ExactNumber && Number.isSafeInteger(plain)) {
      return differ ? { 'pact:matcher:type': 'regex', regex: `${String(plain)}(?:\\.0+)?`, value: plain } : plain;
    }
    return differ || isHuge || (typeof plain === 'number' && !isRepeated && !isShort(plain)) ? equal(plain) : plain;
  };
  return { schema, template };
}

const isShort = (number: number): boolean => Number.isInteger(number) && Math.abs(number) < 1e7;

function injected(name: string, values: Json[], location: ValuePath, context: BindContext): Bound {
  if (context.isRepeated || context.isUnnamed || values.some(isContainer)) {
    throw new PlainContractError(
      [...location, 'fromState'],
      'is for one string, number or boolean that a path without [*] can name',
    );
  }
  return { schema: bindScalars(values, context).schema, template: (value) => fromState(name, plainTemplate(value)) };
}

/** The builder takes no number with its text, so one becomes a plain number or, where that would change it, a bigint. */
export function plainTemplate(value: Json): unknown {
  if (Array.isArray(value)) return value.map(plainTemplate);
  if (isObject(value)) return mapValues(value, plainTemplate);
  if (typeof value !== 'number' && !(value instanceof ExactNumber)) return value;
  const text = canonicalJson(value);
  return /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text)) ? BigInt(text) : Number(text);
}
