/**
 * A check without Ajv, for the schemas that most contracts have. Loading Ajv and compiling a few schemas takes longer
 * than a small verification does. It only says yes or no, and a property test holds it to Ajv's answers.
 */
import { isObject, type Json } from '../../support/json';
import { UserPattern } from '../match/patterns/user-pattern';
import type { JsonSchema } from './json-schema';

export type Accepts = (value: Json) => boolean;

/** Undefined if the schema has any other keyword, or an odd value for one. Ajv then takes it, or refuses it. */
export function plainCheck(schema: unknown): Accepts | undefined {
  if (!isObject(schema)) return undefined;
  const checks = allOrNothing(Object.entries(schema), ([keyword, argument]) =>
    Object.hasOwn(KEYWORDS, keyword) ? KEYWORDS[keyword]?.(argument, schema) : undefined,
  );
  return checks && ((value) => checks.every((check) => check(value)));
}

type Keyword = (argument: unknown, schema: JsonSchema) => Accepts | undefined;

const TYPES = new Map<unknown, Accepts>([
  ['string', (value) => typeof value === 'string'],
  ['number', Number.isFinite],
  ['integer', Number.isInteger],
  ['boolean', (value) => typeof value === 'boolean'],
  ['null', (value) => value === null],
  ['object', isObject],
  ['array', Array.isArray],
]);

const numberIn = (value: Json): number | undefined => (Number.isFinite(value) ? (value as number) : undefined);
const itemsIn = (value: Json): number | undefined => (Array.isArray(value) ? value.length : undefined);
const charactersIn = (value: Json): number | undefined =>
  typeof value === 'string' ? value.replace(/[\u{10000}-\u{10FFFF}]/gu, '.').length : undefined;

/** A bound says nothing of a value that it cannot measure. */
function bound(measure: typeof numberIn, holds: (size: number, limit: number) => boolean): Keyword {
  return (limit) => {
    if (typeof limit !== 'number') return undefined;
    return (value) => {
      const size = measure(value);
      return size === undefined || holds(size, limit);
    };
  };
}

const KEYWORDS: Record<string, Keyword> = {
  type: (name) => TYPES.get(name),
  format: (name) => (typeof name === 'string' ? () => true : undefined),
  minimum: bound(numberIn, (size, limit) => size >= limit),
  maximum: bound(numberIn, (size, limit) => size <= limit),
  exclusiveMinimum: bound(numberIn, (size, limit) => size > limit),
  exclusiveMaximum: bound(numberIn, (size, limit) => size < limit),
  minLength: bound(charactersIn, (size, limit) => size >= limit),
  maxLength: bound(charactersIn, (size, limit) => size <= limit),
  minItems: bound(itemsIn, (size, limit) => size >= limit),
  maxItems: bound(itemsIn, (size, limit) => size <= limit),

  enum(values) {
    if (!isFilled(values) || values.some((value) => typeof value === 'object' && value !== null)) return undefined;
    return (value) => values.includes(value);
  },

  pattern(source) {
    if (typeof source !== 'string') return undefined;
    const pattern = new UserPattern(source, '');
    return (value) => typeof value !== 'string' || pattern.test(value);
  },

  anyOf(arms) {
    const checks = isFilled(arms) ? allOrNothing(arms, plainCheck) : undefined;
    return checks && ((value) => checks.some((check) => check(value)));
  },

  items(schema) {
    const check = plainCheck(schema);
    return check && ((value) => !Array.isArray(value) || value.every((item) => check(item)));
  },

  required(keys) {
    if (!Array.isArray(keys) || !keys.every((key) => typeof key === 'string')) return undefined;
    return (value) => !isObject(value) || keys.every((key) => Object.hasOwn(value, key));
  },

  properties(fields) {
    if (!isObject(fields) || Object.hasOwn(fields, '__proto__')) return undefined;
    const checks = allOrNothing(Object.entries(fields), ([key, schema]): Accepts | undefined => {
      const check = plainCheck(schema);
      return check && ((value) => !isObject(value) || !Object.hasOwn(value, key) || check(value[key] ?? null));
    });
    return checks && ((value) => checks.every((check) => check(value)));
  },

  additionalProperties(schema, { properties }) {
    const check = schema === false ? (): boolean => false : plainCheck(schema);
    const isAllowed = ([key, field]: [string, Json]): boolean =>
      Object.hasOwn(properties ?? {}, key) || check?.(field) === true;
    return check && ((value) => !isObject(value) || Object.entries(value).every(isAllowed));
  },
};

function isFilled(value: unknown): value is unknown[] {
  return Array.isArray(value) && value.length > 0;
}

function allOrNothing<T>(parts: T[], compile: (part: T) => Accepts | undefined): Accepts[] | undefined {
  const checks = parts.map(compile);
  return checks.every((check) => check !== undefined) ? checks : undefined;
}
