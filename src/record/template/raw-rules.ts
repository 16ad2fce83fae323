import type { ByCategory } from '../../core/pact/model';
import { allOf } from '../../core/pact/rules';
import { isObject, type Json, type JsonObject } from '../../support/json';
import { compileValue } from './compile-value';
import { isMatcher, refuse, type Context } from './compiled';
import type { Matcher } from './matchers';

/** Matchers for a path that is named, and not marked in the example. Their own examples play no part. */
export interface RawRule {
  /** A path such as `$.items[*].id`, or the name of a header or a query parameter. */
  path?: string;
  rules: Matcher<unknown>[];
}

export type RawRules = Partial<Record<'path' | 'body' | 'header' | 'query' | 'status', RawRule | RawRule[]>>;

const PARTS = ['path', 'body', 'header', 'query', 'status', 'metadata'];

/** The rules of an example, and these beside them. */
export function withRawRules(known: ByCategory, raw: readonly RawRules[]): ByCategory {
  const all = { ...known };
  for (const [part, given] of raw.flatMap((rules) => Object.entries(rules))) {
    const context: Context = { root: `The matching rules for ${part}`, medium: 'json', side: 'request' };
    if (!PARTS.includes(part)) throw refuse(context, `name no part. The parts are ${PARTS.join(', ')}`);
    for (const rule of [given].flat()) {
      if (!Array.isArray(rule?.rules) || !rule.rules.every(isMatcher))
        throw refuse(context, 'must each be { path, rules }, with a list of matchers');
      const matchers = rule.rules.flatMap((matcher) => ownRuleOf(matcher, context));
      const key = rule.path ?? '$';
      const isSingle = part === 'path' || part === 'status';
      all[part] = isSingle ? joined(all[part], matchers) : { ...all[part], [key]: joined(all[part]?.[key], matchers) };
    }
  }
  return all;
}

function ownRuleOf(matcher: Matcher<unknown>, context: Context): JsonObject[] {
  const { rules } = compileValue({ ...matcher, value: matcher.value ?? null }, context);
  return rules[0]?.matchers ?? [];
}

function joined(rule: Json | undefined, matchers: JsonObject[]): JsonObject {
  const earlier = isObject(rule) && Array.isArray(rule.matchers) ? rule.matchers.filter((one) => isObject(one)) : [];
  return allOf([...earlier, ...matchers]);
}
