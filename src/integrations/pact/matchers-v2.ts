/** pact-js's `MatchersV2`. They can give their example, and its numbers are matched by type alone. */
import type { SchemaValue } from '../../record/template/compiled';
import * as own from '../../record/template/matchers';
import * as formats from '../../record/template/text-formats';
import { isObject } from '../../support/json';
import type { AnyJson } from './types';

export {
  EMAIL_FORMAT,
  HEX_FORMAT,
  IPV4_FORMAT,
  IPV6_FORMAT,
  ISO8601_DATE_FORMAT,
  ISO8601_DATETIME_FORMAT,
  ISO8601_DATETIME_WITH_MILLIS_FORMAT,
  ISO8601_TIME_FORMAT,
  RFC1123_TIMESTAMP_FORMAT,
} from '../../record/template/text-formats';
export { matcherValueOrString } from './matchers-v3';

export interface MatcherV2<T> {
  'pact:matcher:type': string;
  value?: T;
  getValue(): T;
}

export interface ArrayMatcher<T> extends MatcherV2<T> {
  min?: number;
  max?: number;
}

export interface RegexMatcher<T> extends MatcherV2<T> {
  regex: string;
}

export type AnyTemplate = AnyJson | MatcherV2<AnyTemplate> | SchemaValue | TemplateMap | AnyTemplate[];

interface TemplateMap {
  [key: string]: AnyTemplate;
}

export type InterfaceToTemplate<Shape> = { [Key in keyof Shape]: AnyTemplate };

function asV2<T, Details>(matcher: own.Matcher<T> & Details): MatcherV2<T> & Omit<Details, 'value'> {
  const value = matcher.value as T;
  return { ...matcher, value, getValue: () => value };
}

export function isMatcher(value: unknown): value is MatcherV2<AnyTemplate> {
  return isObject(value) && value.getValue !== undefined;
}

export function somethingLike<T>(example: T): MatcherV2<T> {
  if (example === undefined || example === null || typeof example === 'function')
    throw own.misused('like() needs an example that is not null, undefined or a function.');
  return asV2<T, unknown>(own.like(example));
}

export function eachLike<T>(example: T, options: { min: number } = { min: 1 }): ArrayMatcher<T[]> {
  if (example === undefined) throw own.misused('eachLike() needs an example.');
  if (!(options.min >= 1)) throw own.misused('eachLike() of V2 takes { min } with a min of 1 or more.');
  return asV2<T[], { min: number }>(own.eachLike(example, options.min));
}

export function term({ generate, matcher }: { generate: string; matcher: string }): RegexMatcher<string> {
  if (generate === undefined || matcher === undefined) throw own.misused('term() takes { generate, matcher }.');
  return asV2<string, { regex: string }>(formats.inFormat(matcher, generate));
}

export function validateExample(example: string, pattern: string): boolean {
  return new RegExp(pattern).test(example);
}

export const UUID_V4_FORMAT = '^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$';

const inV2 =
  (format: (example?: string) => own.RegexMatcher) =>
  (example?: string): MatcherV2<string> =>
    asV2<string, unknown>(format(example || undefined));

export const uuid = inV2((example = 'ce118b6e-d8e1-11e7-9296-cec278b6b50a') =>
  formats.inFormat(UUID_V4_FORMAT, example),
);
export const email = inV2(formats.email);
export const hexadecimal = inV2(formats.hexadecimal);
export const ipv4Address = inV2(formats.ipv4Address);
export const ipv6Address = inV2(formats.ipv6Address);
export const iso8601Date = inV2(formats.iso8601Date);
export const iso8601DateTime = inV2(formats.iso8601DateTime);
export const iso8601DateTimeWithMillis = inV2(formats.iso8601DateTimeWithMillis);
export const iso8601Time = inV2(formats.iso8601Time);
export const rfc1123Timestamp = inV2(formats.rfc1123Timestamp);

export const boolean = (example = true): MatcherV2<boolean> => somethingLike(example);
export const decimal = (example?: number): MatcherV2<number> => somethingLike(example ?? 13.01);
export const integer = (example?: number): MatcherV2<number> => somethingLike(example ?? 13);
export const string = (example = 'iloveorange'): MatcherV2<string> => somethingLike(example);

export const extractPayload: (template: AnyTemplate) => AnyJson = own.reify;

export { somethingLike as like, term as regex, type MatcherV2 as Matcher };
