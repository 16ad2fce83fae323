import { bodyKind, jsonOf } from '../core/pact/body';
import type { HttpRequest, MultiMap } from '../core/pact/model';
import { canonicalJson, isObject, mapValues, type Json } from '../support/json';
import { BodyRules, holdOf, holdOnName, type Place } from './rule-reach';

/** Equal for expected requests that differ only in examples which their rules set free. The engine judges those alike. */
export function likenessOf(request: HttpRequest): string {
  const { method, path, query, headers, body, rules } = request;
  // Commas stay, since the engine takes a header for a list.
  const blanked = (fields: MultiMap, part: 'query' | 'header'): Json =>
    mapValues(fields, (values, name) => {
      const isFree = holdOnName(rules[part], name) === 'free' && !/^content-type$/i.test(name);
      return isFree ? values.map((value) => value.replace(/[^,]+/g, 'x')) : values;
    });
  const json = bodyKind(request) === 'json' ? jsonOf(body) : undefined;
  return canonicalJson([
    method,
    // A client may leave an example's escapes out, which its regex would not allow for another example.
    holdOf(rules.path) === 'free' && !path.includes('%') ? null : path,
    blanked(query, 'query'),
    blanked(headers, 'header'),
    body?.contentType ?? null,
    json === undefined ? (body?.bytes.toString('base64') ?? null) : [outline(json, [], new BodyRules(rules.body))],
    rules,
  ]);
}

function outline(value: Json, at: Place, rules: BodyRules): Json {
  if (Array.isArray(value)) return value.map((item, index) => outline(item, [...at, index], rules));
  if (isObject(value)) return mapValues(value, (member, key) => outline(member, [...at, key], rules));
  if (value === null || rules.holdOn(at) !== 'free') return value;
  if (typeof value === 'string') return '';
  return typeof value === 'boolean' ? false : 0;
}
