import { kindOf } from '../../../core/pact/body/media-type';
import { headerValues, toPairs, type HttpRequest, type MultiMap } from '../../../core/pact/model';
import { isObject, type Json, type JsonObject } from '../../../support/json';
import { keysOf, type OpenApiDocument, type Operation } from '../document';
import type { Located } from '../place';
import { decode } from '../references';
import type { Reading } from './comparison';
import { issue, renamingHint, type Issue } from './issue';
import { readParameter, shapeOf, type Pairs } from './styles';
import { Comparison } from './value';

/** OpenAPI describes these elsewhere, and says to ignore parameters of their names. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization'];

export type Sent = Map<string, Pairs>;

/** What a request holds, by a parameter's `in`. */
export function sentBy(request: HttpRequest, pathValues: Map<string, string>): Sent {
  const cookies = (headerValues(request.headers, 'cookie') ?? []).flatMap((header) => header.split(';'));
  return new Map<string, Pairs>([
    ['path', [...pathValues]],
    ['query', toPairs(request.query)],
    ['header', headerPairs(request.headers)],
    [
      'cookie',
      cookies.map((cookie) => cookie.trim().split(/=(.*)/s)).map(([name = '', text = '']) => [name, decode(text)]),
    ],
  ]);
}

export function headerPairs(headers: MultiMap): Pairs {
  return Object.entries(headers).map(([name, values]) => [name.toLowerCase(), values.join(', ')]);
}

/** `credentials` are the query's names that belong to a security scheme. */
export function parameterIssues(
  document: OpenApiDocument,
  operation: Operation,
  sent: Sent,
  credentials: string[],
): Issue[] {
  const parameters = document.parameters(operation).map((node) => {
    const { in: where, name } = node.value as { in: string; name: string };
    return { node, where, name, fields: node.value as JsonObject };
  });
  const names = parameters.filter(({ where }) => where === 'query').map(({ name }) => name);
  const unknown = new Set(sent.get('query')?.map(([name]) => name));
  for (const name of credentials) unknown.delete(name);

  const issues = parameters.flatMap(({ node, where, name, fields }): Issue[] => {
    if (where === 'header' && RESERVED_HEADERS.includes(name.toLowerCase())) return [];
    const root = `request.${where}.${name}`;
    const own = ([key]: Pairs[number]): boolean => where !== 'query' || key === name || !names.includes(key);
    const pairs = (sent.get(where) ?? []).filter(own);
    const { used, issues } = compareParameter(document, node, where === 'header' ? name.toLowerCase() : name, pairs, {
      side: 'request',
      root,
    });
    if (where === 'query') for (const [key] of used) unknown.delete(key);
    if (used.length > 0 || fields.required !== true || where === 'path') return issues;
    const what = { header: 'header', cookie: 'cookie' }[where] ?? 'query parameter';
    const message = `The document requires the ${what} "${name}", which the consumer does not send.`;
    return [issue('error', 'parameter-required', root, node.place, message)];
  });
  const removed = [...unknown].map((name) => {
    const message = `The consumer sends "${name}", but the document has no such query parameter.${renamingHint(name, names)}`;
    return issue('error', 'parameter-removed', `request.query.${name}`, operation.node.place.at('parameters'), message);
  });
  return [...issues, ...removed];
}

/** For a response's header too, which is described as a parameter is. */
export function compareParameter(
  document: OpenApiDocument,
  node: Located,
  name: string,
  pairs: Pairs,
  reading: Reading,
): { used: Pairs; issues: Issue[] } {
  const fields = isObject(node.value) ? node.value : {};
  const candidates = fields.in === 'query' || fields.in === 'cookie' ? pairs : pairs.filter(([key]) => key === name);
  if (candidates.length === 0) return { used: [], issues: [] };
  const [type] = keysOf(document.child(node, 'content'));
  const schema = type === undefined ? document.child(node, 'schema') : document.child(node, 'content', type, 'schema');
  const shape = type === undefined ? shapeOf(document, schema) : { types: [], fields: [] };
  const { value, used } = readParameter(fields, name, shape, candidates);
  if (used.length === 0) return { used, issues: [] };

  const isJson = kindOf(type) === 'json';
  const parsed = isJson ? parseText(value) : value;
  const issues =
    parsed === undefined
      ? [issue('error', 'type-changed', reading.root, node.place, 'The document has JSON here, and the pact does not.')]
      : value === '' && fields.allowEmptyValue === true
        ? []
        : new Comparison(document, { ...reading, isText: !isJson }).issues(parsed, [schema]);
  if (fields.deprecated !== true) return { used, issues };
  const warning = issue(
    'warning',
    'deprecated-parameter',
    reading.root,
    node.place.at('deprecated'),
    'It is deprecated.',
  );
  return { used, issues: [...issues, warning] };
}

export function parseText(text: Json): Json | undefined {
  try {
    return typeof text === 'string' ? (JSON.parse(text) as Json) : undefined;
  } catch {
    return undefined;
  }
}
