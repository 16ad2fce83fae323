import { isObject, own, stringifyJson, type Json, type JsonObject } from '../../../support/json';
import { keyAsPath, parsePath } from '../../../support/json-path';
import { knownMatcher } from '../matcher-names';
import type { ByCategory, MultiMap } from '../model';
import { misspeltKey, Unsupported, type Field } from './field';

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
  const { value: combine } = field.get('combine');
  const isOr = typeof combine === 'string' && combine.toUpperCase() === 'OR';
  return matchers.length === 0 ? undefined : { combine: isOr ? 'OR' : 'AND', matchers };
}

/** Early pacts leave `match` out, and let the other key say which matcher it is. */
function named(matcher: JsonObject): JsonObject {
  const implied = ['regex', 'min', 'max', 'timestamp', 'date', 'time'].find((key) => key in matcher);
  const name = typeof matcher.match === 'string' ? matcher.match : implied;
  if (name === undefined) return matcher;
  // Under its usual name, the engine would not look for the pattern in `timestamp`.
  const format = matcher.format ?? matcher.timestamp;
  return { ...matcher, match: knownMatcher(name) ?? name, ...(format !== undefined && { format }) };
}

/** Keys a header's rule by the name as the example spells it, from any case and from `$.name` or `$['name'][0]`. */
export function withHeaderNames(rules: ByCategory, headers: MultiMap): ByCategory {
  if (rules.header === undefined) return rules;
  const find = (name: string): string =>
    Object.keys(headers).find((key) => key.toLowerCase() === name.toLowerCase()) ?? name;
  const nameOf = (key: string): string => {
    const [first, index] = parsePath(keyAsPath(key)) ?? [];
    if (typeof first !== 'string' || (!key.startsWith('$') && index === undefined)) return find(key);
    const name = find(first);
    return typeof index === 'number' && own(headers, name)?.length !== 1 ? `${name}[${index}]` : name;
  };
  return {
    ...rules,
    header: Object.fromEntries(Object.entries(rules.header).map(([key, rule]) => [nameOf(key), rule])),
  };
}

/** Some tools write every category on both sides. */
const HTTP_PARTS = ['status', 'header', 'body', 'path', 'query'];

/** The engine passes over a rule that it does not understand, or reads it as another. */
export function checkMatchers(rules: ByCategory, parts = HTTP_PARTS, whole = 'a response'): void {
  for (const [category, content] of Object.entries(rules)) {
    const matchers = matchersIn(content);
    if (matchers.length > 0 && !parts.includes(category)) {
      throw new Unsupported(`It has matching rules for "${category}", which is no part of ${whole}.`);
    }
    for (const matcher of matchers) {
      const flaw = flawOf(matcher);
      if (flaw !== undefined)
        throw new Unsupported(`It uses the matcher ${stringifyJson(matcher.match ?? matcher)}${flaw}.`);
    }
  }
}

function flawOf(matcher: JsonObject): string | undefined {
  const { match, min, max, status, rules } = matcher;
  const name = typeof match === 'string' ? knownMatcher(match) : undefined;
  if (name === undefined) return ', which the Pact engine does not know';
  const slip = misspeltKey(matcher, ['min', 'max']);
  if (slip !== undefined) return ` with "${slip.key}", which should be "${slip.meant}"`;
  const bounds = [min ?? null, max ?? null].filter((bound) => bound !== null);
  if (bounds.length > 0 && name !== 'type') return ' with a min or max, which the Pact engine would ignore';
  if (bounds.some((bound) => !/^"?\d+(\.0+)?"?$/.test(stringifyJson(bound))))
    return ' with a min or max that is no count';
  if (name === 'statusCode' && (status ?? null) === null) return ' with no status';
  const needsRules = name === 'eachKey' || name === 'eachValue';
  return needsRules && (!Array.isArray(rules) || rules.length === 0) ? ' with no rules' : undefined;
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
