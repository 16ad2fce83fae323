import { isObject, type Json, type JsonObject } from '../../support/json';
import { ANY_ITEM, ANY_KEY, isAddressable, type Segment } from '../../support/json-path';
import { arrayContains, under, type RelativeRule } from '../pact/rules';
import { ANY_VALUE, scalarMatchers } from './scalar-matchers';
import { distinctShapes, isRequired, type Shape } from './shape';

/** Rules that the user put on one value of an example. They take the place of the schema's there. */
export interface Pin {
  at: Segment[];
  rules: RelativeRule[];
}

/**
 * The first layer for a JSON value: Pact rules that say as much as they can,
 * and reject nothing that satisfies the schema and shows the example's shape.
 */
export function standardRules(shape: Shape, pins: readonly Pin[] = []): RelativeRule[] {
  return rulesFor(shape, pins, false);
}

/** `forEveryItem`: the rules apply to all items of a list, though only one of them has to show this shape. */
function rulesFor(shape: Shape, pins: readonly Pin[], forEveryItem: boolean): RelativeRule[] {
  const pinned = pins.find(({ at }) => at.length === 0);
  if (pinned !== undefined) return pinned.rules;
  if (Array.isArray(shape.example)) return listRules(shape, pins, forEveryItem);
  if (!isObject(shape.example)) return [{ at: [], matchers: scalarMatchers(shape, 'json') }];
  return [...shape.fields].flatMap(([key, field]) =>
    isAddressable(key)
      ? under(key, rulesFor(field, pinsUnder(key, pins), forEveryItem))
      : [{ at: [ANY_KEY], matchers: [ANY_VALUE] }],
  );
}

function pinsUnder(segment: Segment, pins: readonly Pin[]): Pin[] {
  return pins.filter(({ at }) => at[0] === segment).map(({ at, rules }) => ({ at: at.slice(1), rules }));
}

function listRules(shape: Shape, pins: readonly Pin[], forEveryItem: boolean): RelativeRule[] {
  const { positions, items } = shape;
  const [min, max] = lengthBounds(shape);
  const here = (matcher: JsonObject): RelativeRule => ({ at: [], matchers: [matcher] });

  // With no rule, Pact wants a list of the example's length and compares it by position.
  if (items.length === 0 && positions.length === 0) return forEveryItem ? [here({ match: 'type' })] : [];
  if (isFullTuple(shape)) {
    return [
      // The `type` rule of a list around it would reach down, and allow any length.
      ...(forEveryItem ? [here({ match: 'type', min: max, max })] : []),
      ...positions.flatMap((item, index) => under(index, rulesFor(item, pinsUnder(index, pins), forEveryItem))),
    ];
  }

  if (pins.length === 0 && positions.length === 0 && items.every(holdsForAll)) {
    const least = forEveryItem ? min : Math.max(min, 1);
    return [
      here({ match: 'type', ...(least > 0 && { min: least }), ...(max < Infinity && { max }) }),
      ...distinctShapes(items).flatMap((item) => under(ANY_ITEM, rulesFor(item, [], true))),
    ];
  }

  const all = [...positions, ...items];
  const wanted = new Set([...positions, ...distinctShapes(items)]);
  const variants = all
    .map((item, index) => ({ item, index, pins: pinsUnder(index, pins) }))
    .filter((variant) => wanted.has(variant.item) || variant.pins.length > 0)
    .map((variant) => ({ index: variant.index, rules: rulesFor(variant.item, variant.pins, false) }));
  return [here(arrayContains(variants))];
}

/** Whether a list that shows this shape must have the example's very length. */
export function isFullTuple(shape: Shape): boolean {
  return shape.items.length === 0 && shape.positions.length === lengthBounds(shape)[1];
}

function lengthBounds({ schemas }: Shape): [number, number] {
  return [
    Math.max(0, ...schemas.map(({ minItems = 0 }) => minItems)),
    Math.min(...schemas.map(({ maxItems = Infinity }) => maxItems)),
  ];
}

/** Whether every value that the schema accepts would pass rules made from this example. */
function holdsForAll(shape: Shape): boolean {
  const { example, schemas, choices, fields, positions, items } = shape;
  const isAlways = (type: string): boolean => schemas.some((schema) => schema.type === type);
  if (choices.length > 0) return false;
  if (example === null) return isAlways('null');
  if (isObject(example)) {
    return isAlways('object') && [...fields].every(([key, field]) => isRequired(shape, key) && holdsForAll(field));
  }
  if (!Array.isArray(example)) return true;
  const isTuple = schemas.some(({ prefixItems }) => prefixItems !== undefined);
  const hasFixedLength = items.length === 0 && lengthBounds(shape).every((length) => length === positions.length);
  return isAlways('array') && (!isTuple || hasFixedLength) && [...positions, ...items].every(holdsForAll);
}

/**
 * The example that the first layer can check without rejecting a good response. A list of objects needs a rule of
 * its own, so one below a key that no rule can name is left to the second layer.
 */
export function standardExample(example: Json): Json {
  if (Array.isArray(example)) return example.map(standardExample);
  if (!isObject(example)) return example;
  const kept = Object.entries(example).filter(([key, value]) => isAddressable(key) || !hasNestedList(value));
  return Object.fromEntries(kept.map(([key, value]) => [key, standardExample(value)]));
}

function hasNestedList(value: Json): boolean {
  if (Array.isArray(value)) return value.some((item) => Array.isArray(item) || isObject(item));
  return isObject(value) && Object.values(value).some(hasNestedList);
}
