import { isDate } from 'node:util/types';
import { arrayContains, byPath, under, type RelativeRule } from '../../core/pact/rules';
import { oneOfValues } from '../../core/schema/json-schema';
import type { Check } from '../../core/schema/layer';
import { BESIDE_A_SCHEMA } from '../../core/schema/layer';
import { scalarMatchers } from '../../core/schema/scalar-matchers';
import { shapeOf, type Shape } from '../../core/schema/shape';
import { isFullTuple, standardExample, standardRules, type Pin } from '../../core/schema/standard-rules';
import { libraryOf } from '../../core/schema/user-schema';
import { Validator } from '../../core/schema/validator';
import {
  canonicalJson,
  ExactNumber,
  isObject,
  stringifyJson,
  withPlainNumbers,
  type Json,
  type JsonObject,
} from '../../support/json';
import { ANY_ITEM, ANY_KEY, isAddressable, type Segment } from '../../support/json-path';
import {
  BOUND_BY,
  descend,
  gather,
  INSIDE,
  isMatcher,
  isSchemaValue,
  refuse,
  type Compiled,
  type Context,
  type SchemaValue,
} from './compiled';
import { generatorOf, ruleOf } from './pact-matcher';

const MAX_EXAMPLE_DEPTH = 40;

/** Splits what the user wrote (plain values, Pact matchers and schemas, in any mix) into an example and its rules. */
export function compileValue(value: unknown, context: Context): Compiled {
  if (isSchemaValue(value)) return compileSchema(value, context);
  if (isMatcher(value) && INSIDE in value) return compileEmbedded(value, context);
  if (isMatcher(value)) return compileMatcher(value, context);
  return compilePlain(value, context, (key) => key);
}

/** `segmentOf` gives the segment under which a member's rules go. */
function compilePlain(value: unknown, context: Context, segmentOf: (key: string | number) => Segment): Compiled {
  if ((context.at?.length ?? 0) > MAX_EXAMPLE_DEPTH) {
    throw refuse({ root: context.root }, `is nested more than ${MAX_EXAMPLE_DEPTH} levels deep, or contains itself`);
  }
  if (libraryOf(value) !== undefined) throw refuse(context, 'is a bare schema. Write schema(yourSchema, example)');
  const entries = membersOf(value);
  if (entries === undefined) {
    const example = scalarOf(value, context);
    return { example, stored: example, rules: [], generators: [], checks: [] };
  }
  const members = entries.map(([key, member]) => [key, compileValue(member, descend(context, key))] as const);
  for (const [key, { rules }] of members) {
    if (typeof segmentOf(key) === 'string' && !isAddressable(String(key)) && rules.length > 0) {
      throw refuse(
        context,
        `has the key ${JSON.stringify(key)}, which no Pact matcher can name. Give the whole object a schema(), with a plain value here`,
      );
    }
  }
  const assemble = (pick: (member: Compiled) => Json): Json =>
    Array.isArray(value)
      ? members.map(([, member]) => pick(member))
      : Object.fromEntries(members.map(([key, member]) => [key, pick(member)]));
  return {
    example: assemble(({ example }) => example),
    stored: assemble(({ stored }) => stored),
    ...gather(members.map(([key, member]) => [segmentOf(key), member])),
  };
}

function membersOf(value: unknown): [string | number, unknown][] | undefined {
  if (Array.isArray(value)) return [...(value as unknown[]).entries()];
  if (!isObject(value) || Object.prototype.toString.call(value) !== '[object Object]') return undefined;
  return Object.entries(value).filter(([, member]) => member !== undefined);
}

function scalarOf(value: unknown, context: Context): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (value instanceof ExactNumber) return value;
  if (typeof value === 'bigint') return new ExactNumber(value.toString());
  if (isDate(value) && !Number.isNaN(value.getTime())) return value.toISOString();
  const type = Object.prototype.toString.call(value).slice(8, -1);
  const what = typeof value === 'number' || value === undefined ? String(value) : `of the type ${type}`;
  throw refuse(context, `is ${what}, which JSON cannot hold`);
}

/** Other verifiers see any string. The rules for its JSON travel in the second layer. */
function compileEmbedded({ [INSIDE]: template }: { [INSIDE]?: unknown }, context: Context): Compiled {
  const { example, stored, rules, generators, checks } = compileValue(template, {
    ...context,
    medium: 'json',
    isExample: false,
  });
  if (generators.length > 0) throw refuse(context, 'has a generated value inside jsonString(). Give it an example');
  const inside = {
    example: stored,
    rules: byPath(rules),
    checks,
    ...(context.side === 'request' && { isRequest: true }),
  };
  const text = stringifyJson(example);
  return {
    example: text,
    stored: text,
    rules: [{ at: [], matchers: [{ match: 'type' }] }],
    generators: [],
    checks: [{ at: [], schema: { type: 'string' }, example: text, inside }],
  };
}

function compileMatcher(matcher: Record<string, unknown>, context: Context): Compiled {
  const rule = ruleOf(matcher, context);
  if (rule.match === 'arrayContains') return compileVariants(matcher.variants, context);

  const spansKeys = rule.match === 'values' || rule.match === 'eachValue';
  const segmentOf = (key: string | number): Segment => {
    if (rule.match === 'equality') return key;
    if (typeof key === 'number') return ANY_ITEM;
    return spansKeys ? ANY_KEY : key;
  };
  // JavaScript cannot tell 1.0 from 1, but the rule can.
  const isWhole = rule.match === 'decimal' && Number.isSafeInteger(matcher.value);
  const value = isWhole ? new ExactNumber(`${Number(matcher.value)}.0`) : matcher.value;
  const isWrapped = isSchemaValue(value) || isMatcher(value);
  const inner = isWrapped ? compileValue(value, context) : compilePlain(value, context, segmentOf);
  const each = compileMemberRules(rule, matcher.rules, Array.isArray(value) ? ANY_ITEM : ANY_KEY, context);
  const generator = generatorOf(matcher, context);
  return {
    ...inner,
    rules: [{ at: [], matchers: [each.rule] }, ...inner.rules, ...each.rules],
    generators: [...(generator ? [{ at: [], generator }] : []), ...inner.generators],
    checks: distinct([...inner.checks, ...each.checks]),
  };
}

/** `eachKey` and `eachValue` hold matchers of their own. */
function compileMemberRules(
  rule: JsonObject,
  templates: unknown,
  member: Segment,
  context: Context,
): { rule: JsonObject; rules: RelativeRule[]; checks: Check[] } {
  if (rule.match !== 'eachKey' && rule.match !== 'eachValue') return { rule, rules: [], checks: [] };
  const compiled = [templates].flat().map((template) => compileValue(template, descend(context, member)));
  const nested = gather(compiled.map((template) => [member, template]));
  if (rule.match === 'eachKey' && nested.checks.length > 0) {
    throw refuse(context, 'has a schema() for its keys. Use schema(z.record(keys, values), example)');
  }
  const rules = nested.rules.filter(({ at }) => at.length === 1).flatMap(({ matchers }) => matchers);
  return {
    rule: { ...rule, rules, value: '' },
    rules: nested.rules.filter(({ at }) => at.length > 1),
    checks: nested.checks,
  };
}

function distinct(checks: Check[]): Check[] {
  return [...new Map(checks.map((check) => [JSON.stringify(check), check])).values()];
}

function compileVariants(templates: unknown, context: Context): Compiled {
  if (!Array.isArray(templates) || templates.length === 0) throw refuse(context, 'is an arrayContaining of nothing');
  const variants = templates.map((template, index) => compileValue(template, descend(context, index)));
  return {
    example: variants.map(({ example }) => example),
    stored: variants.map(({ stored }) => stored),
    rules: [{ at: [], matchers: [arrayContains(variants.map(({ rules }, index) => ({ index, rules })))] }],
    generators: variants.flatMap(({ generators }, index) => under(index, generators)),
    checks: variants.flatMap(({ checks }, index) =>
      checks.length === 0 ? [] : [{ at: [], some: [...checks, ...identifying(templates[index], context)] }],
    ),
  };
}

/** What a variant says beside its schemas, so that both layers look for one and the same item. */
function identifying(template: unknown, context: Context): Check[] {
  if (isSchemaValue(template)) return [];
  const members = isMatcher(template) ? undefined : membersOf(template);
  if (members !== undefined) return members.flatMap(([key, member]) => under(key, identifying(member, context)));
  const example = withPlainNumbers(compileValue(template, context).example);
  if (!isMatcher(template)) return [{ at: [], schema: oneOfValues([example]), example }];
  // The example 0 only says "not null" here. The matcher itself is judged by the first layer.
  return [
    { at: [], schema: {}, example: example === null ? null : 0, unchecked: [{ at: [], reason: BESIDE_A_SCHEMA }] },
  ];
}

function compileSchema(value: SchemaValue, context: Context): Compiled {
  if (context.isExample) throw refuse(context, 'is a schema() inside the example of another. Combine the two schemas');
  const { schema, unchecked } = value[BOUND_BY];
  const validator = Validator.of(schema);
  const inExample = { ...context, isExample: true };
  const written = compileValue(value.example, inExample);
  const example = asItTravels(withPlainNumbers(written.example), validator, context);
  const shape = shapeOf(validator, example);
  const pins = pinsOf(value.example, inExample);
  for (const { at } of pins) checkPinnedPath(shape, at, context);

  const textMatchers = (): JsonObject[] =>
    Array.isArray(example) ? [{ match: 'type', min: 1 }] : scalarMatchers(shape, context.medium);
  const hasJsonRules = context.medium === 'json' || pins.length > 0;
  return {
    example: written.example,
    stored: context.side === 'response' ? standardExample(written.example) : written.example,
    rules: hasJsonRules ? standardRules(shape, pins) : [{ at: [], matchers: textMatchers() }],
    generators: written.generators,
    checks: [
      { at: [], schema, example, ...(unchecked.length > 0 && { unchecked }) },
      ...written.checks.filter((check) => 'inside' in check),
    ],
  };
}

/** Outside JSON a schema that takes text, such as `z.coerce.number()`, gets the text, as it does in the client. */
function asItTravels(example: Json, validator: Validator, { medium }: Context): Json {
  if (medium === 'json') return example;
  const asText = (item: Json): Json =>
    typeof item === 'number' || typeof item === 'boolean' ? canonicalJson(item) : item;
  const text = Array.isArray(example) ? example.map(asText) : asText(example);
  return validator.accepts(text) ? text : example;
}

/** Pact's rules can name a position only in a list of one length. In any other, they would take any item for it. */
function checkPinnedPath(shape: Shape | undefined, [key, ...rest]: readonly Segment[], context: Context): void {
  if (shape === undefined || key === undefined || typeof key === 'object') return;
  const here = descend(context, key);
  if (typeof key === 'string') return checkPinnedPath(shape.fields.get(key), rest, here);
  if (key < shape.positions.length && !isFullTuple(shape)) {
    throw refuse(here, 'has a matcher in a tuple whose length may vary. Say it in the schema, as with z.literal()');
  }
  checkPinnedPath([...shape.positions, ...shape.items][key], rest, here);
}

function pinsOf(template: unknown, context: Context): Pin[] {
  if (isMatcher(template)) return [{ at: [], rules: compileValue(template, context).rules }];
  return (membersOf(template) ?? []).flatMap(([key, member]) => under(key, pinsOf(member, descend(context, key))));
}
