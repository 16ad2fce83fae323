/** An example, its rules and a value, in one form for every part of a request or a response. */
import { asText, isObject, mapValues, stringifyJson, type Json, type JsonObject } from '../../src/support/json';
import type { Pair, Side } from './pair';

export type Medium = 'json' | 'header' | 'status' | 'path' | 'query' | 'text' | 'form' | 'xml';

export type Matcher = JsonObject & { match: string };
export type Rule = { combine: 'AND' | 'OR'; matchers: Matcher[] };
/** By their paths, such as `$.a[*]`. */
export type Rules = Record<string, Rule>;

/**
 * Headers, a query and a form are objects of texts. XML is an object too: a list stands for repeated elements, `@name` for an
 * attribute and `#text` for the text.
 */
export interface Case {
  /** A response, unless this says otherwise. */
  side?: Side;
  medium: Medium;
  example: Json;
  rules: Rules;
  actual: Json;
}

export const all = (...matchers: Matcher[]): Rule => ({ combine: 'AND', matchers });
export const either = (...matchers: Matcher[]): Rule => ({ combine: 'OR', matchers });

const BODIES: Record<string, [contentType: string, write: (value: Json) => string]> = {
  json: ['application/json', stringifyJson],
  text: ['text/plain', asText],
  form: ['application/x-www-form-urlencoded', formOf],
  xml: ['application/xml', (value) => elementsOf(value as JsonObject)],
};

export function pairOf(one: Case): Pair {
  const { side = 'response' } = one;
  const [expected, actual] = partsOf(one);
  return {
    side,
    expected: { ...(side === 'request' ? { method: 'POST', path: '/' } : { status: 200 }), ...expected },
    actual: { ...(side === 'request' ? { target: '/' } : { status: 200 }), headers: {}, body: '', ...actual },
  };
}

function partsOf({ medium, example, rules, actual }: Case): [Pair['expected'], Partial<Pair['actual']>] {
  const single = rules.$ ? { [medium]: rules.$ } : {};
  const byName = {
    [medium]: Object.fromEntries(Object.entries(rules).map(([path, rule]) => [path.slice('$.'.length), rule])),
  };
  switch (medium) {
    case 'status':
      return [{ status: example, matchingRules: single }, { status: Number(actual) }];
    case 'path':
      return [{ path: example, matchingRules: single }, { target: encodeURI(asText(actual)) }];
    case 'query':
      return [
        { query: mapValues(example as JsonObject, (values) => [values].flat()), matchingRules: byName },
        { target: `/?${formOf(actual)}` },
      ];
    case 'header':
      return [{ headers: example, matchingRules: byName }, { headers: mapValues(actual as JsonObject, asText) }];
    default: {
      const [contentType, write] = BODIES[medium];
      const body = { contentType, encoded: false, content: medium === 'json' ? example : write(example) };
      return [
        { body, matchingRules: { body: rules } },
        { headers: { 'Content-Type': contentType }, body: write(actual) },
      ];
    }
  }
}

function formOf(fields: Json): string {
  const pairs = Object.entries(fields).flatMap(([name, values]) => [values].flat().map((text) => [name, text]));
  return new URLSearchParams(pairs).toString();
}

function elementsOf(children: JsonObject): string {
  return Object.entries(children)
    .filter(([name]) => !/^[@#]/.test(name))
    .flatMap(([name, twins]) => [twins].flat().map((content) => elementOf(name, content)))
    .join('');
}

function elementOf(name: string, content: Json): string {
  const parts = isObject(content) ? content : { '#text': content };
  const attributes = Object.entries(parts).flatMap(([key, text]) =>
    key[0] === '@' ? ` ${key.slice(1)}="${text}"` : [],
  );
  return `<${name}${attributes.join('')}>${parts['#text'] ?? ''}${elementsOf(parts)}</${name}>`;
}
