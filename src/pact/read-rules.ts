import { Unsupported, type Field } from './field';
import { isObject, type Json, type JsonObject } from './json';
import { parsePath } from './json-path';
import { knownMatcher } from './matcher-names';
import type { ByCategory } from './model';

/** These have one rule, where the others have one for each name or path. */
const SINGLE = ['path', 'status'];

function categoryOf(name: string): string {
  return name === 'headers' ? 'header' : name;
}

/** Matching rules in V4's layout, from that or from V2's flat paths such as `$.body.id`. */
export function readRules(field: Field): ByCategory {
  const categories = new Map<string, Map<string, Json>>();
  const add = (category: string, key: string, rule: Field): void => {
    if (!categories.has(category)) categories.set(category, new Map());
    const list = ruleList(rule);
    if (list !== undefined) categories.get(category)?.set(key, list);
  };
  for (const [name, rules] of field.entries()) {
    const category = categoryOf(name);
    if (name.startsWith('$')) add(...splitV2Path(name, rules), rules);
    else if (SINGLE.includes(category) && !rules.get('matchers', 'match').isAbsent) add(category, '', rules);
    else for (const [key, rule] of rules.entries()) if (key !== 'combine') add(category, key, rule);
  }
  return Object.fromEntries(
    [...categories].map(([category, rules]) => {
      const [only] = rules.values();
      return [category, SINGLE.includes(category) && isObject(only) ? only : Object.fromEntries(rules)];
    }),
  );
}

function splitV2Path(path: string, field: Field): [category: string, key: string] {
  const [, name, rest = ''] = /^\$\.(body|headers?|query|path|status)\b(.*)$/s.exec(path) ?? [];
  if (name === undefined) throw field.invalid('is a rule for no part of a request or response');
  const category = categoryOf(name);
  if (category === 'body' || SINGLE.includes(category)) return [category, `$${rest}`];
  const [first] = parsePath(`$${rest}`) ?? [];
  return [category, typeof first === 'string' ? first : rest.replace(/^\./, '')];
}

/** Undefined for a list with no matchers, which says nothing. */
function ruleList(field: Field): JsonObject | undefined {
  const listed = field.get('matchers');
  const matchers = (listed.isAbsent ? [field] : listed.items()).map((matcher) => named(matcher.object()));
  return matchers.length === 0 ? undefined : { combine: field.get('combine').value === 'OR' ? 'OR' : 'AND', matchers };
}

/** Early pacts leave `match` out, and let the other key say which matcher it is. */
function named(matcher: JsonObject): JsonObject {
  if (typeof matcher.match === 'string') return { ...matcher, match: knownMatcher(matcher.match) ?? matcher.match };
  const key = ['regex', 'min', 'max', 'timestamp', 'date', 'time'].find((candidate) => candidate in matcher);
  return key === undefined ? matcher : { ...matcher, match: knownMatcher(key) ?? key };
}

const RESPONSE_PARTS = ['status', 'header', 'body'];

/** The engine passes over a rule that it does not understand, or reads it as another. */
export function checkMatchers(rules: ByCategory): void {
  for (const [category, content] of Object.entries(rules)) {
    const matchers = matchersIn(content);
    // Some tools write every category on both sides.
    if (matchers.length > 0 && ![...RESPONSE_PARTS, 'path', 'query'].includes(category)) {
      throw new Unsupported(`It has matching rules for "${category}", which is no part of a response.`);
    }
    const unknown = matchers.find(({ match }) => typeof match !== 'string' || knownMatcher(match) === undefined);
    if (unknown !== undefined) {
      throw new Unsupported(
        `It uses the matcher ${JSON.stringify(unknown.match ?? unknown)}, which the Pact engine does not know.`,
      );
    }
  }
}

/** All matchers in some rules, with those inside `arrayContains`, `eachKey` and `eachValue`. */
export function matchersIn(rules: Json | undefined): JsonObject[] {
  if (!isObject(rules)) return [];
  if (!Array.isArray(rules.matchers)) return Object.values(rules).flatMap(matchersIn);
  return rules.matchers
    .filter((matcher) => isObject(matcher))
    .flatMap((matcher) => {
      const variants = Array.isArray(matcher.variants) ? matcher.variants : [];
      const inVariants = variants.flatMap((variant) => (isObject(variant) ? matchersIn(variant.rules) : []));
      return [matcher, ...inVariants, ...matchersIn({ matchers: Array.isArray(matcher.rules) ? matcher.rules : [] })];
    });
}

export function readGenerators(field: Field): ByCategory {
  return Object.fromEntries(
    field.entries().flatMap(([name, content]) => (content.isAbsent ? [] : [[categoryOf(name), content.object()]])),
  );
}
