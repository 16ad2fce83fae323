/** Makes one schema of all that a pact says of a value: its example, its matchers, and the consumer's own schemas. */
import { jsonStringTree } from '../../../core/match/json-string';
import type { Matcher } from '../../../core/match/matchers';
import { isExact, nodeAt, type Node } from '../../../core/match/tree';
import { holds, wantedBy } from '../../../core/match/values';
import type { JsonSchema } from '../../../core/schema/json-schema';
import { schemasAt } from '../../../core/schema/kept-types';
import { BESIDE_A_SCHEMA, schemaChecks, type Check, type SchemaCheck } from '../../../core/schema/layer';
import { Cache } from '../../../support/cache';
import { asText, isObject, withPlainNumbers, type Json, type JsonObject } from '../../../support/json';
import { ANY_KEY, type Segment } from '../../../support/json-path';
import { kindOf } from '../schema/arm';
import type { TextRule } from '../schema/formats';
import { madeSchema, plainSchema, Schema, type Direction, type Origin } from '../schema/schema';
import { bareName } from '../values';

/** A body, or one parameter or header. */
export interface PactValue {
  example: Json;
  /** Undefined for a format that has no tree. */
  node: Node | undefined;
  /** Their places start at this value. */
  checks: SchemaCheck[];
  isText: boolean;
}

/** The checks that stand at or below a place in an interaction's request or response. */
export function checksAt(checks: Check[], part: string, name?: string): SchemaCheck[] {
  const start = name === undefined ? 1 : 2;
  // Under "some item", a fixed value or a matcher only says which item is meant.
  const picksItem = ({ schema, unchecked = [] }: SchemaCheck): boolean =>
    schema.enum?.length === 1 || unchecked.some(({ reason }) => reason === BESIDE_A_SCHEMA);
  return checks
    .flatMap((outer) => schemaChecks([outer]).filter((check) => !('some' in outer && picksItem(check))))
    .filter(
      ({ at }) =>
        at[0] === part &&
        (name === undefined || (typeof at[1] === 'string' && at[1].toLowerCase() === name.toLowerCase())),
    )
    .map((check) => ({ ...check, at: check.at.slice(start) }));
}

export function valueInside(inside: NonNullable<SchemaCheck['inside']>): PactValue {
  const { example, checks } = inside;
  return {
    example: withPlainNumbers(example),
    node: jsonStringTree(inside).root,
    checks: schemaChecks(checks),
    isText: false,
  };
}

/** For a request, what the consumer may send. For a response, what it is known to accept. */
export function schemaOfPact({ node, checks, isText }: PactValue, direction: Direction): Schema {
  const ofNode = (one: Node | undefined, at: Segment[], own: SchemaCheck[]): Schema => {
    const isHere = (check: SchemaCheck): boolean => check.at.length === at.length;
    const near = own.filter((check) =>
      at.every(
        (step, index) =>
          step === (check.at[index] ?? '') || typeof check.at[index] === 'object' || typeof step === 'object',
      ),
    );
    const here = near.filter(isHere);
    if (here.length > 0) return either(here.map((check) => ofCheck(check, one)));
    if (one === undefined || one.matchers[0]?.kind === 'unread') return made({});
    if (one.alternatives) return either(one.alternatives.map((alternative) => ofNode(alternative, at, near)));
    const { example, matchers, members, others, variants, isOpen } = one;
    const inner = near.filter((check) => check.at.length > at.length);
    const ofMember = ([key, member]: [string | number, Node]): Schema => ofNode(member, [...at, key], inner);
    if (members === undefined && variants === undefined) return ofScalar(one);

    if (isObject(example)) {
      if (isOpen) return made({ type: 'object', additionalProperties: ofNode(others, [...at, ANY_KEY], inner) });
      const fields = [...(members ?? [])];
      const exact = fields.flatMap(([key, field]): [string, Json][] => {
        const isPinned = isExact(field) && !field.members && !inner.some((check) => check.at[at.length] === key);
        return isPinned && direction === 'response' ? [[String(key), withPlainNumbers(field.example)]] : [];
      });
      const properties = Object.fromEntries(fields.map((entry) => [entry[0], ofMember(entry)]));
      return made(
        { type: 'object', properties, required: Object.keys(example) },
        direction === 'request' ? { example } : { exact },
      );
    }
    const items = variants?.map(({ index, node: variant }): [number, Node] => [index, variant]) ?? [...(members ?? [])];
    const bounds = matchers.flatMap((matcher) => (matcher.kind === 'type' ? [matcher] : []));
    const max = isOpen
      ? bounds.find((bound) => bound.max !== undefined)?.max
      : direction === 'request'
        ? items.length
        : undefined;
    const schemas = alike(items.map(ofMember));
    // A query's or a header's one value is a list of one text in the tree.
    if (isText && items.length === 1 && (max ?? 1) <= 1 && schemas[0]) return schemas[0];
    // In a response, it is the provider's state that gives a list its least length.
    const min =
      direction === 'response' ? undefined : isOpen ? bounds.find((bound) => bound.min !== undefined)?.min : max;
    return made(
      { type: 'array', minItems: min, maxItems: max, ...(schemas.length > 0 && { items: either(schemas) }) },
      { needsOneItem: variants !== undefined },
    );
  };

  const ofScalar = (one: Node): Schema => {
    const { example, matchers } = one;
    const has = (...kinds: Matcher['kind'][]): boolean => matchers.some(({ kind }) => kinds.includes(kind));
    if (direction === 'request' && isExact(one)) return made({ enum: [example] });
    // A null example says nothing of what else the consumer takes.
    if (has('anything') || example === null) return direction === 'response' ? made({}) : made({ enum: [example] });
    const type = has('integer')
      ? 'integer'
      : has('number', 'decimal')
        ? 'number'
        : has('boolean') && isText
          ? 'boolean'
          : kindOf(withPlainNumbers(example));
    const rules = matchers.flatMap((matcher) => (type === 'string' ? (textRuleOf(matcher, example) ?? []) : []));
    if (rules.length === 0) return ofType(type);
    const [only] = matchers;
    const words = matchers.length === 1 && only?.kind === 'regex' ? wordsOf(only.pattern.source) : undefined;
    return made({ type, ...(words?.includes(asText(example)) && { enum: words }) }, { rules });
  };

  /** Where code that a pact cannot carry takes any value, the example's types are all that is known. */
  const ofCheck = ({ schema, unchecked = [] }: SchemaCheck, one: Node | undefined): Schema => {
    const standIns = unchecked.flatMap(({ at }): [JsonSchema, Schema][] => {
      const parts = schemasAt(schema, [schema], at);
      const isOpen = parts.every(
        (part) => (part.type ?? part.enum ?? part['x-after'] ?? part['x-catch']) === undefined,
      );
      const example = nodeBelow(one, at)?.example;
      const isReplaced = isOpen || (isObject(example) && parts.some((part) => renamesFields(part, example)));
      return parts[0] && isReplaced && example !== undefined ? [[parts[0], likeSchema(withPlainNumbers(example))]] : [];
    });
    const own = direction === 'request' ? asSent(schema) : schema;
    return standIns.length > 0 && own === schema
      ? plainSchema(schema, standIns)
      : shared.get(JSON.stringify(own), () => plainSchema(own));
  };
  return ofNode(node, [], checks);
}

/** The sign of a preprocess that turns `pay_state` into `payState`, after which the schema is not about what is sent. */
export function renamesFields({ properties = {} }: JsonSchema, example: JsonObject): boolean {
  const absent = Object.keys(properties)
    .filter((key) => !Object.hasOwn(example, key))
    .map(bareName);
  return Object.keys(example).some((key) => !Object.hasOwn(properties, key) && absent.includes(bareName(key)));
}

function made(keywords: Record<string, unknown>, origin?: Origin): Schema {
  return madeSchema(keywords, { ...origin, isFromExample: true });
}

const byType = new Map<string, Schema>();

/** Most values of a pact ask for a type alone. One instance for each is compared only once with a field. */
function ofType(type: string): Schema {
  const schema = byType.get(type) ?? made({ type });
  byType.set(type, schema);
  return schema;
}

function either(schemas: Schema[]): Schema {
  return (schemas.length === 1 && schemas[0]) || made({ anyOf: schemas });
}

function likeSchema(example: Json): Schema {
  if (example === null) return made({});
  if (Array.isArray(example))
    return made({ type: 'array', items: example[0] === undefined ? undefined : likeSchema(example[0]) });
  if (!isObject(example)) return ofType(kindOf(example));
  const properties = Object.fromEntries(Object.entries(example).map(([key, field]) => [key, likeSchema(field)]));
  return made({ type: 'object', properties, required: Object.keys(example) });
}

/** Interactions that have the same schema share one instance, and so one comparison. */
const shared = new Cache<Schema>();

/** A consumer sends what it hopes for, and what a coercion gives. */
function asSent(schema: JsonSchema): JsonSchema {
  const text = JSON.stringify(schema);
  if (!/"x-(catch|after)"/.test(text)) return schema;
  return JSON.parse(text, (_, value: JsonSchema | null): unknown => {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
    const { 'x-catch': hoped, 'x-after': after, ...rest } = value;
    const type = (['string', 'number', 'boolean'] as const).find((name) => name === after?.steps[0]);
    const more = hoped ?? (after && (type ?? rest.type) ? { type, ...after.schema } : undefined);
    return more ? { allOf: [rest, more] } : rest;
  }) as JsonSchema;
}

/** The items of a long list are mostly of one shape. */
function alike(schemas: Schema[]): Schema[] {
  const shapeOf = (_: string, value: unknown): unknown =>
    value instanceof Schema
      ? value.origin.isFromExample
        ? [value.keywords, { ...value.origin, example: undefined }]
        : value.id
      : value;
  return schemas.length < 2
    ? schemas
    : [...new Map(schemas.map((schema) => [JSON.stringify(schema, shapeOf), schema])).values()];
}

/** A wildcard stands for the first item or key. */
export function nodeBelow(node: Node | undefined, at: readonly Segment[]): Node | undefined {
  return at.reduce(
    (parent, step) => (typeof step === 'object' ? [...(parent?.members?.values() ?? [])][0] : nodeAt(parent, [step])),
    node,
  );
}

/** The words of a pattern such as `^(open|paid)$`. */
function wordsOf(pattern: string): string[] | undefined {
  return /^\^?(?:\((?:\?:)?)?([\w -]+(?:\|[\w -]+)*)\)?\$?$/.exec(pattern)?.[1]?.split('|');
}

function textRuleOf(matcher: Matcher, example: Json): TextRule | undefined {
  if (!['regex', 'include', 'date', 'time', 'datetime', 'semver'].includes(matcher.kind)) return undefined;
  const source = matcher.kind === 'regex' ? `^${matcher.pattern.source.replace(/^\^|\$$/g, '')}$` : undefined;
  return {
    keyword: 'pattern',
    words: wantedBy(matcher, example, example)[1],
    source,
    takes: (text) => holds(matcher, example, text, true),
  };
}
