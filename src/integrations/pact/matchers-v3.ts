/** pact-js's `MatchersV3`. */
import { isMatcher as hasMatcherType } from '../../record/template/compiled';
import * as own from '../../record/template/matchers';
import type { AnyJson } from './types';

export {
  arrayContaining,
  atLeastLike,
  atLeastOneLike,
  atMostLike,
  boolean,
  constrainedArrayLike,
  contentType,
  date,
  datetime,
  datetime as timestamp,
  decimal,
  eachKeyLike,
  eachKeyMatches,
  eachValueMatches,
  fromProviderState,
  HTTPResponseStatusClass,
  includes,
  integer,
  matchStatus,
  nullValue,
  number,
  string,
  time,
  url,
  url2,
  uuid,
} from '../../record/template/matchers';
export type {
  ArrayContainsMatcher,
  DateTimeMatcher,
  Matcher,
  MaxLikeMatcher,
  MinLikeMatcher,
  ProviderStateInjectedValue,
  RegexMatcher as V3RegexMatcher,
  RulesMatcher,
  StatusCodeMatcher,
} from '../../record/template/matchers';
export type { RawRule as Rule, RawRules as Rules } from '../../record/template/raw-rules';
export { SpecificationVersion } from './types';
export type {
  PactV3Options,
  Path,
  TemplateHeaders,
  TemplateQuery,
  V3Interaction,
  V3MockServer,
  V3ProviderState,
  V3Request,
  V3Response,
} from './types';

// Handfast's own keep the literal types of their examples, and pact-js's do not.
export const like: <T>(example: T) => own.Matcher<T> = own.like;
export const equal: <T>(value: T) => own.Matcher<T> = own.equal;

/** With a `min` of 0 the example is an empty list. */
export function eachLike<T>(example: T, min: number | { min: number } = 1): own.MinLikeMatcher<T[]> {
  return min === 0 ? own.atLeastLike(example, 0) : own.eachLike(example, min);
}

/** A pattern's flags are left out. */
export function regex(pattern: RegExp | string, example: string): own.RegexMatcher {
  return own.regex(typeof pattern === 'string' ? pattern : pattern.source, example);
}

export const reify: <T extends AnyJson = AnyJson>(template: unknown) => T = own.reify;
export const extractPayload = reify;

export function isMatcher(value: unknown): value is own.Matcher<unknown> {
  return hasMatcherType(value) && value.value !== undefined;
}

export function isStatusCodeMatcher(
  status: number | own.StatusCodeMatcher<number>,
): status is own.StatusCodeMatcher<number> {
  return hasMatcherType(status) && status['pact:matcher:type'] === 'statusCode';
}

export function matcherValueOrString(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}
