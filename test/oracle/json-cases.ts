/** Random JSON bodies, with rules at any depth and a value that is near the example. */
import fc from 'fast-check';
import type { Json, JsonObject } from '../../src/support/json';
import { all, either, type Case, type Matcher, type Rule, type Rules } from './cases';
import { leaf, stranger, valuesNear, type Leaf } from './leaves';
import { stepsOf } from './spots';

/** Part of an example. The paths of its rules start at this part. */
interface Part {
  example: Json;
  rules: Rules;
  values: fc.Arbitrary<Json>;
}

const TYPE = { match: 'type' };
const EQUALITY = { match: 'equality' };
const NULL = { match: 'null' };

const mostly = <T>(usual: fc.Arbitrary<T>, ...rare: fc.Arbitrary<T>[]) =>
  fc.oneof({ weight: 12, arbitrary: usual }, ...rare);
const here = (rule: Rule | undefined): Rules => (rule ? { $: rule } : {});
const below = (step: string, rules: Rules): Rules =>
  Object.fromEntries(Object.entries(rules).map(([path, rule]) => [`$${step}${path.slice(1)}`, rule]));

function scalarOf(one: Leaf, rule = one.matcher && all(one.matcher)): Part {
  return { example: one.example, rules: here(rule), values: valuesNear(one) };
}

const ruled = leaf.filter(({ matcher }) => matcher !== undefined);
const scalar = fc.oneof(
  { weight: 4, arbitrary: leaf.map((one) => scalarOf(one)) },
  ruled.map((one) => scalarOf(one, all(TYPE, one.matcher))),
  fc
    .tuple(ruled, ruled)
    .filter(([one, other]) => JSON.stringify(one.matcher) !== JSON.stringify(other.matcher))
    .map(([one, other]) => {
      const near = [...one.near, ...other.near, other.example];
      return scalarOf({ ...one, near }, either(one.matcher, other.matcher));
    }),
);

function objectOf(parts: Part[], rule: Rule | undefined, wildcard: Rule | undefined): Part {
  const fields = parts.map((part, index) => ['abc'[index], part] as const);
  const example = Object.fromEntries(fields.map(([key, part]) => [key, part.example]));
  // Most fields stay as they are, or few objects would pass.
  const near = fc.record(
    Object.fromEntries(
      fields.map(([key, part]) => [
        key,
        parts.length === 1 ? part.values : fc.oneof(part.values, fc.constant(part.example)),
      ]),
    ),
  );
  return {
    example,
    rules: Object.assign(
      here(rule),
      below('.*', here(wildcard)),
      ...fields.map(([key, part]) => below(`.${key}`, part.rules)),
    ),
    values: mostly<Json>(
      near.map((value) => ({ ...value })),
      near.map((value) => ({ ...value, z: 1 })),
      near.map(({ a, ...rest }) => rest),
      stranger,
    ),
  };
}

function itemsNear({ example, values }: Part, length: number): fc.Arbitrary<Json[]> {
  const item = fc.oneof(values, fc.constant(example));
  return fc.oneof(fc.array(item, { minLength: length, maxLength: length }), fc.array(item, { maxLength: 4 }));
}

function listOf(item: Part, length: number, rule: Rule | undefined, step: string, rival: Rules): Part {
  return {
    example: Array(length).fill(item.example),
    rules: { ...here(rule), ...rival, ...below(step, item.rules) },
    values: mostly<Json>(itemsNear(item, length), stranger),
  };
}

function mapOf(value: Part, matchers: Matcher[]): Part {
  const isInMatcher = matchers.some(({ match }) => match === 'eachValue');
  const values = fc.dictionary(
    fc.constantFrom('a', 'b', 'c', 'K1'),
    fc.oneof(value.values, fc.constant(value.example)),
    { maxKeys: 3, noNullPrototype: true },
  );
  return {
    example: { a: value.example },
    rules: { $: all(...matchers), ...(isInMatcher ? {} : below('.*', value.rules)) },
    values: mostly<Json>(values as fc.Arbitrary<JsonObject>, stranger),
  };
}

const EACH_KEY = { match: 'eachKey', rules: [{ match: 'regex', regex: '^[a-z]$' }], value: 'a' };
const eachValue = (matcher: Matcher) => ({ match: 'eachValue', rules: [matcher], value: 'a' });

/** Neither judge says why an item is no variant, so variants keep to matchers on which the two always agree. */
const variant = fc
  .tuple(fc.constantFrom<Json>('a', 'b', 2, true), fc.constantFrom(undefined, all(TYPE), all(EQUALITY)), fc.boolean())
  .map(([example, rule, isField]): Part => {
    const part = { example, rules: here(rule), values: fc.constantFrom<Json>(example, 'a', 'c', 2, 3, false, null) };
    return isField ? objectOf([part], undefined, undefined) : part;
  });

const containing = fc.array(variant, { minLength: 1, maxLength: 2 }).map((variants): Part => ({
  example: variants.map(({ example }) => example),
  rules: { $: all({ match: 'arrayContains', variants: variants.map(({ rules }, index) => ({ index, rules })) }) },
  values: mostly<Json>(
    fc.array(fc.oneof(...variants.flatMap(({ example, values }) => [fc.constant(example), values])), { maxLength: 4 }),
    stranger,
  ),
}));

const loose = fc.constantFrom(all(TYPE), all(EQUALITY));
const ofObject = mostly(
  fc.constantFrom(undefined, undefined, all(TYPE)),
  fc.constant(all(EQUALITY)),
  fc.constant(either(TYPE, NULL)),
  fc.constant(all({ match: 'notEmpty' })),
);
const ofList = mostly(
  fc.constantFrom(
    undefined,
    all(TYPE),
    ...[{ min: 1 }, { min: 2 }, { max: 2 }, { min: 1, max: 3 }].map((bounds) => all({ ...TYPE, ...bounds })),
  ),
  fc.constant(all(EQUALITY)),
  fc.constant(either(TYPE, NULL)),
  fc.constant(all({ match: 'notEmpty' })),
);

function container(inner: fc.Arbitrary<Part>): fc.Arbitrary<Part> {
  const rival = mostly<Rules>(
    fc.constant({}),
    ...['[0]', '[1]', '[*].a', '[1].*', '.*.*'].map((step) => loose.map((rule) => below(step, here(rule)))),
  );
  const object = fc.tuple(
    fc.array(inner, { minLength: 1, maxLength: 3 }),
    ofObject,
    mostly(fc.constant(undefined), loose, loose),
  );
  const list = fc.tuple(
    inner,
    ofList,
    fc.constantFrom(0, 1, 1, 1, 1, 2, 2),
    fc.constantFrom('[*]', '[*]', '.*', '[0]'),
    rival,
  );
  return fc.oneof(
    { weight: 6, arbitrary: object.map((parts) => objectOf(...parts)) },
    {
      weight: 6,
      arbitrary: list.map(([item, rule, length, step, rules]) =>
        listOf(item, Math.max(length, Number(rule?.matchers[0].min ?? 0)), rule, step, rules),
      ),
    },
    fc.tuple(inner, fc.constantFrom([{ match: 'values' }], [EACH_KEY])).map((parts) => mapOf(...parts)),
    fc
      .tuple(ruled, fc.subarray([EACH_KEY]))
      .map(([one, keys]) => mapOf(scalarOf(one), [...keys, eachValue(one.matcher)])),
    ruled.map((one) => listOf({ ...scalarOf(one), rules: {} }, 1, all(eachValue(one.matcher)), '[*]', {})),
    // A matcher for single values, on the list that holds them.
    ruled.map((one) => listOf({ ...scalarOf(one), rules: {} }, 1, all(one.matcher), '[*]', {})),
    containing,
  );
}

/** The engine picks at random between two rules of one weight. A second rule for a map can close its keys. */
function hasOneVerdict({ rules }: Part): boolean {
  const places = Object.entries(rules).map(([path, { matchers }]) => ({
    steps: stepsOf(path),
    wildcards: path.split('*').length,
    isMap: matchers.some(({ match }) => ['values', 'eachKey', 'eachValue'].includes(match)),
  }));
  return places.every((one) =>
    places.every((other) => {
      const isSamePlace =
        one.steps.length === other.steps.length &&
        one.steps.every((step, index) => step === '*' || [step, '*'].includes(other.steps[index]));
      return one === other || !isSamePlace || (one.wildcards !== other.wildcards && !one.isMap);
    }),
  );
}

const casesOf = (parts: fc.Arbitrary<Part>): fc.Arbitrary<Case> =>
  parts
    .filter(hasOneVerdict)
    .chain(({ example, rules, values }) => values.map((actual): Case => ({ medium: 'json', example, rules, actual })));

const shallow = container(scalar);

export const jsonValues = casesOf(
  scalar.map((part) => ({
    example: { a: part.example },
    rules: below('.a', part.rules),
    values: part.values.map((a) => ({ a })),
  })),
);
/** The rule is for a field that the example lacks. */
export const idleRules = casesOf(
  ruled.map((one) => ({
    example: { a: 1 },
    rules: below('.z', here(all(one.matcher))),
    values: mostly<Json>(
      valuesNear(one).map((z) => ({ a: 1, z })),
      fc.constant({ a: 1 }),
    ),
  })),
);
export const jsonTrees = casesOf(
  fc.oneof(
    shallow,
    container(fc.oneof(scalar, shallow)),
    container(fc.oneof(scalar, container(fc.oneof(scalar, shallow)))),
  ),
);
