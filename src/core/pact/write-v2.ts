/** What V2 spells in its own way. */
import { isObject, type Json, type JsonObject } from '../../support/json';
import { targetOf, type ByCategory, type HttpRequest } from './model';

export function queryText(request: HttpRequest): string | undefined {
  return targetOf({ ...request, path: '' }).slice(1) || undefined;
}

const ROOTS: Record<string, string | undefined> = { body: '$.body', header: '$.headers', query: '$.query' };

/** One matcher for each path, such as `$.body.id`. Undefined if the rules need more than that. */
export function flatRules({ path, ...byKey }: ByCategory): JsonObject | undefined {
  const flat: JsonObject = {};
  const rules = Object.entries(byKey).flatMap(([category, keyed]) =>
    Object.entries(keyed).map(([key, rule]): [string | undefined, Json] => [pathOf(ROOTS[category], key), rule]),
  );
  for (const [key, rule] of path ? [...rules, ['$.path', path] as const] : rules) {
    const matcher = onlyMatcherOf(rule);
    if (key === undefined || matcher === undefined) return undefined;
    flat[key] = matcher;
  }
  return flat;
}

function pathOf(root: string | undefined, key: string): string | undefined {
  if (/^\$($|[.[])/.test(key)) return root && root + key.slice(1);
  return root && (/^[\w-]+$/.test(key) ? `${root}.${key}` : `${root}['${key}']`);
}

/** A `like` around a list's matcher, or around a pattern, adds nothing to it. */
function onlyMatcherOf(rule: Json): JsonObject | undefined {
  if (!isObject(rule) || !Array.isArray(rule.matchers) || rule.combine === 'OR') return undefined;
  const matchers = rule.matchers.filter((one) => isObject(one));
  const [telling, ...others] = matchers.filter((one) => one.match !== 'type' || Object.keys(one).length > 1);
  return others.length === 0 ? (telling ?? matchers[0]) : undefined;
}
