import { codedError } from '../../support/errors';

/** A value with a Pact matching rule, in the form that pact-js's own matchers have. */
export interface Matcher<T> {
  'pact:matcher:type': string;
  /** The second form is never made here. pact-js declares it for all of its matchers. */
  value?: T | Record<string, T>;
}

/** Any value of the example's type. In an object or a list, that goes for all below it too. */
export function like<const T>(example: T): Matcher<T> {
  return { 'pact:matcher:type': 'type', value: example };
}

/** A list of at least `min` items, each of them like the example. */
export function eachLike<const T>(example: T, min = 1): Matcher<T[]> & { min: number } {
  return { 'pact:matcher:type': 'type', min, value: Array.from({ length: Math.max(min, 1) }, () => example) };
}

/** A text that the pattern matches from start to end. */
export function regex<T extends string>(pattern: RegExp | string, example: T): Matcher<T> & { regex: string } {
  if (typeof pattern !== 'string' && /[ims]/.test(pattern.flags)) {
    throw codedError(
      'invalid-contract',
      `Pact's regex matcher has no flags, so it cannot carry ${String(pattern)}. Use schema(z.string().regex(…), example).`,
    );
  }
  return {
    'pact:matcher:type': 'regex',
    regex: typeof pattern === 'string' ? pattern : pattern.source,
    value: example,
  };
}

/** Exactly this value, inside `like` or inside the example of a `schema`. */
export function equal<const T>(value: T): Matcher<T> {
  return { 'pact:matcher:type': 'equality', value };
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
