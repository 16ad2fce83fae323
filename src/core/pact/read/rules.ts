import { Cache } from '../../../support/cache';
import { isObject, stringifyJson, type Json, type JsonObject } from '../../../support/json';
import type { ByCategory } from '../model';
import { type Field } from './field';

/** These have one rule, where the others have one for each name or path. */
const SINGLE = ['path', 'status'];

function categoryOf(name: string): string {
  return name === 'headers' ? 'header' : name;
}

/** Interactions that share a schema have the same rules, which are then read and compiled once. */
const rulesByText = new Cache<ByCategory>();

/** Matching rules in V4's layout, from that or from V2's flat paths such as `$.body.id`. */
export function readRules(field: Field): ByCategory {
  return rulesByText.get(stringifyJson(field.value ?? null), () => toCategories(field));
}

function toCategories(field: Field): ByCategory {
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
  return [categoryOf(name), `$${rest}`];
}

/** Undefined for a list with no matchers, which says nothing. */
function ruleList(field: Field): JsonObject | undefined {
  const listed = field.get('matchers');
  const matchers = (listed.isAbsent ? [field] : listed.items()).map((matcher) => matcher.object());
  const { value: combine } = field.get('combine');
  const isOr = typeof combine === 'string' && combine.toUpperCase() === 'OR';
  return matchers.length === 0 ? undefined : { combine: isOr ? 'OR' : 'AND', matchers };
}

export function readGenerators(field: Field): ByCategory {
  return Object.fromEntries(
    field.entries().flatMap(([name, content]) => (content.isAbsent ? [] : [[categoryOf(name), content.object()]])),
  );
}
