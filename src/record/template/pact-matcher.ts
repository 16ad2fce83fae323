import { show } from '../../core/match/mismatch';
import { RulePattern } from '../../core/match/patterns/rule-pattern';
import { knownMatcher } from '../../core/pact/rules';
import type { Json, JsonObject } from '../../support/json';
import { refuse, type Context } from './compiled';

type PactMatcher = Record<string, unknown>;

/** Marks a `regex` that need fit only a part of its example, as pact-js allows. */
export const MAY_SEARCH = Symbol('may search');

function pick(matcher: PactMatcher, keys: readonly string[]): JsonObject {
  return Object.fromEntries(keys.flatMap((key) => (matcher[key] === undefined ? [] : [[key, matcher[key] as Json]])));
}

/** The matching rule that a matcher of pact-js, or one of ours, stands for. */
export function ruleOf(matcher: PactMatcher, context: Context): JsonObject {
  const name = matcher['pact:matcher:type'];
  const match = typeof name === 'string' ? knownMatcher(name) : undefined;
  if (match === undefined) throw refuse(context, `has the matcher ${JSON.stringify(name)}, which Pact does not know`);
  if (match === 'regex' && !(MAY_SEARCH in matcher)) checkExample(String(matcher.regex), matcher.value, context);
  const needsItsValue = match === 'include' || match === 'contentType';
  return { match, ...pick(matcher, ['min', 'max', 'regex', 'format', 'status', ...(needsItsValue ? ['value'] : [])]) };
}

/** In a pact, a pattern that fits only a part of its example is taken for a search. Here it is a mistake. */
function checkExample(source: string, example: unknown, context: Context): void {
  let pattern: RulePattern;
  try {
    pattern = RulePattern.of(source);
  } catch {
    // `checkOwnRules` says what is wrong with it.
    return;
  }
  if (typeof example !== 'string' || pattern.matchesWhole(example)) return;
  throw refuse(context, `has the example ${show(example)}, which /${source}/ does not match from start to end`);
}

const GENERATOR_DEFAULTS: Record<string, JsonObject> = {
  RandomInt: { min: 0, max: 10 },
  RandomDecimal: { digits: 10 },
};

export function generatorOf(matcher: PactMatcher, context: Context): JsonObject | undefined {
  const type = matcher['pact:generator:type'];
  if (typeof type !== 'string') return undefined;
  if (type === 'ProviderState' && matcher['pact:matcher:type'] === 'equality' && context.side === 'response') {
    throw refuse(context, 'uses fromState(), which only a request can. Use like() or schema() for a value that varies');
  }
  const attributes = type === 'MockServerURL' ? ['example', 'regex'] : ['expression', 'format'];
  return { type, ...GENERATOR_DEFAULTS[type], ...pick(matcher, attributes) };
}
