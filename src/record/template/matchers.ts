/** Pact's matchers, with the names, defaults and form that pact-js gives them, so that each tool takes the other's. */
import { escapeRegex } from '../../core/pact/rules';
import { codedError, type HandfastError } from '../../support/errors';
import { isObject, mapValues } from '../../support/json';
import { isMatcher, isSchemaValue } from './compiled';

/** A value with a Pact matching rule. */
export interface Matcher<T> {
  'pact:matcher:type': string;
  'pact:generator:type'?: string;
  /** The second form is for matchers of an object's members. */
  value?: T | Record<string, T>;
}

export interface RegexMatcher<T = string> extends Matcher<T> {
  regex: string;
  example?: string;
}

export interface MinLikeMatcher<T> extends Matcher<T> {
  min: number;
}

export interface MaxLikeMatcher<T> extends Matcher<T> {
  max: number;
}

export interface DateTimeMatcher extends Matcher<string> {
  format: string;
}

export interface ArrayContainsMatcher extends Matcher<unknown[]> {
  variants: unknown[];
}

export interface RulesMatcher<T> extends Matcher<T> {
  rules: Matcher<T>[];
}

export interface StatusCodeMatcher<T> extends Matcher<T> {
  status: HTTPResponseStatusClass | number[];
}

export interface ProviderStateInjectedValue<T> extends Matcher<T> {
  expression: string;
}

export enum HTTPResponseStatusClass {
  Information = 'information',
  Success = 'success',
  Redirect = 'redirect',
  ClientError = 'clientError',
  ServerError = 'serverError',
  NonError = 'nonError',
  Error = 'error',
}

export function misused(message: string): HandfastError {
  return codedError('invalid-contract', message);
}

/** Any value of the example's type. In an object or a list, that goes for all below it too. */
export function like<const T>(example: T): Matcher<T> {
  return { 'pact:matcher:type': 'type', value: example };
}

/** Exactly this value, inside `like` or inside the example of a `schema`. */
export function equal<const T>(value: T): Matcher<T> {
  return { 'pact:matcher:type': 'equality', value };
}

export function nullValue(): Matcher<null> {
  return { 'pact:matcher:type': 'null', value: null };
}

export function boolean(example = true): Matcher<boolean> {
  return like(example);
}

export function string(example = 'some string'): Matcher<string> {
  return like(example);
}

/** With no example, a request gets a random one at verification. So it is for `decimal` and `number`. */
export function integer(example?: number): Matcher<number> {
  if (example !== undefined && !Number.isInteger(example))
    throw misused(`integer() takes a whole number, and ${String(example)} is not one.`);
  return numeric('integer', example, 101, 'RandomInt');
}

export function decimal(example?: number): Matcher<number> {
  return numeric('decimal', example, 12.34, 'RandomDecimal');
}

export function number(example?: number): Matcher<number> {
  return numeric('number', example, 1234, 'RandomInt');
}

function numeric(name: string, example: number | undefined, otherwise: number, generator: string): Matcher<number> {
  if (example === undefined) return { 'pact:matcher:type': name, 'pact:generator:type': generator, value: otherwise };
  if (!Number.isFinite(example)) throw misused(`${name}() takes a number, and ${JSON.stringify(example)} is not one.`);
  return { 'pact:matcher:type': name, value: example };
}

/** A list of at least `min` items, each of them like the example. */
export function eachLike<const T>(example: T, min: number | { min?: number; max?: number } = 1): MinLikeMatcher<T[]> {
  const { min: least = 1, max, ...others } = typeof min === 'object' ? min : { min };
  if (Object.keys(others).length > 0) throw misused('eachLike() takes a number, or { min, max }, after its example.');
  return { ...listLike('eachLike', example, Math.max(least, 1), least, max), min: least };
}

/** `count` is the length of the example. So it is for the next three. */
export function atLeastOneLike<T>(example: T, count = 1): MinLikeMatcher<T[]> {
  return atLeastLike(example, 1, count);
}

export function atLeastLike<T>(example: T, min: number, count = min): MinLikeMatcher<T[]> {
  return { ...listLike('atLeastLike', example, count, min), min };
}

export function atMostLike<T>(example: T, max: number, count = 1): MaxLikeMatcher<T[]> {
  return { ...listLike('atMostLike', example, count, 0, max), max };
}

export function constrainedArrayLike<T>(
  example: T,
  min: number,
  max: number,
  count = min,
): MinLikeMatcher<T[]> & MaxLikeMatcher<T[]> {
  return { ...listLike('constrainedArrayLike', example, count, min, max), min, max };
}

function listLike<T>(name: string, example: T, count: number, min: number, max?: number): Matcher<T[]> {
  if (![count, min, max ?? 0].every((length) => Number.isInteger(length) && length >= 0))
    throw misused(`${name}() takes lengths that are whole numbers, from 0.`);
  if (count < min || count > (max ?? count))
    throw misused(`${name}() has an example of length ${count}, which is outside its own bounds.`);
  return { ...like(Array.from({ length: count }, () => example)), ...(max !== undefined && { max }) };
}

/** A list that has an item for each variant, in any order and among any others. */
export function arrayContaining(...variants: unknown[]): ArrayContainsMatcher {
  return { 'pact:matcher:type': 'arrayContains', variants };
}

/** An object with any keys, whose values all match the example. */
export function eachKeyLike<T>(exampleKey: string, example: T): Matcher<T> {
  return { 'pact:matcher:type': 'values', value: { [exampleKey]: example } };
}

export function eachKeyMatches(
  example: Record<string, unknown>,
  matchers: Matcher<string> | Matcher<string>[] = like('key'),
): RulesMatcher<unknown> {
  return { 'pact:matcher:type': 'eachKey', rules: [matchers].flat(), value: example };
}

export function eachValueMatches<T>(example: Record<string, T>, matchers: Matcher<T> | Matcher<T>[]): RulesMatcher<T> {
  return { 'pact:matcher:type': 'eachValue', rules: [matchers].flat(), value: example };
}

/** A text that the pattern matches from start to end. */
export function regex<T extends string>(pattern: RegExp | string, example: T): RegexMatcher<T> {
  if (typeof pattern !== 'string' && /[ims]/.test(pattern.flags)) {
    throw misused(
      `Pact's regex matcher has no flags, so it cannot carry ${String(pattern)}. Use schema(z.string().regex(…), example).`,
    );
  }
  return {
    'pact:matcher:type': 'regex',
    regex: typeof pattern === 'string' ? pattern : pattern.source,
    value: example,
  };
}

export function includes(text: string): Matcher<string> {
  return { 'pact:matcher:type': 'include', value: text };
}

const UUID = '[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}';

export function uuid(example?: string): RegexMatcher {
  if (example === undefined)
    return { ...regex(UUID, 'e2490de5-5bd3-43d5-b7c4-526e33f71304'), 'pact:generator:type': 'Uuid' };
  if (!new RegExp(UUID).test(example)) throw misused(`uuid() takes a UUID in lower case, and "${example}" is not one.`);
  return regex(UUID, example);
}

/** `format` is a pattern of Java's, such as `yyyy-MM-dd'T'HH:mm:ssXXX`. */
export function datetime(format: string, example: string): DateTimeMatcher {
  return formatted('timestamp', format, example);
}

export function date(format: string, example: string): DateTimeMatcher {
  return formatted('date', format, example);
}

export function time(format: string, example: string): DateTimeMatcher {
  return formatted('time', format, example);
}

function formatted(name: string, format: string, example: string): DateTimeMatcher {
  if (!example) throw misused(`A ${name} matcher needs an example after its format.`);
  return { 'pact:matcher:type': name, format, value: example };
}

/** A link that ends in these segments. In a test it leads to the mock. */
export function url(segments: (string | RegexMatcher | RegExp)[]): RegexMatcher {
  const link = url2('http://localhost:8080', segments);
  return { ...link, 'pact:generator:type': 'MockServerURL', example: link.value as string };
}

/** Like `url`, with a base that stays as it is in a test. */
export function url2(base: string | null, segments: (string | RegexMatcher | RegExp)[]): RegexMatcher {
  if (base === null) return url(segments);
  const parts = segments.map((segment) => {
    if (typeof segment === 'string') return { regex: escapeRegex(segment), value: segment };
    return 'source' in segment ? { regex: segment.source, value: shortestTextOf(segment) } : segment;
  });
  const path = parts.map((part) => `\\/${part.regex}`).join('');
  return regex(`.*(${path})$`, [base, ...parts.map(({ value }) => value as string)].join('/'));
}

function shortestTextOf(pattern: RegExp): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few tests need it
  const RandExp = require('randexp') as typeof import('randexp');
  return Object.assign(new RandExp(pattern), { randInt: (from: number) => from }).gen();
}

/** For a raw matching rule: bytes that are of this type. */
export function contentType(type: string): Matcher<string> {
  return { 'pact:matcher:type': 'contentType', value: type };
}

export function matchStatus(example: number, status: HTTPResponseStatusClass | number[]): StatusCodeMatcher<number> {
  return { 'pact:matcher:type': 'statusCode', status, value: example };
}

export interface StateValue<T> extends Matcher<T> {
  'pact:generator:type': 'ProviderState';
  expression: string;
}

/**
 * In a request: the example in the consumer's test, and at verification what a state's set-up returned.
 * `name` is that value's name, or a text around it such as `'Bearer ${token}'`.
 */
export function fromState<const T>(name: string, example: T): StateValue<T> {
  const expression = name.includes('${') ? name : `\${${name}}`;
  return { ...equal(example), 'pact:generator:type': 'ProviderState', expression };
}

/** Like `fromState`, but the client may send any value of the example's type. */
export function fromProviderState<T>(expression: string, example: T): ProviderStateInjectedValue<T> {
  return { 'pact:matcher:type': 'type', 'pact:generator:type': 'ProviderState', expression, value: example };
}

/** The example, without its matchers and schemas. */
export function reify<T = unknown>(template: unknown): T {
  if (isSchemaValue(template)) return reify(template.example);
  if (isMatcher(template)) return reify(template.variants ?? template.value);
  if (Array.isArray(template)) return template.map(reify) as T;
  const isPlain = isObject(template) && Object.prototype.toString.call(template) === '[object Object]';
  return (isPlain ? mapValues(template, reify) : template) as T;
}
