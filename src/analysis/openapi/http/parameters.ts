import type { RequestTree } from '../../../core/match/request';
import { kindOf } from '../../../core/pact/body/media-type';
import { headerValues, toPairs, type HttpRequest, type MultiMap } from '../../../core/pact/model';
import type { JsonSchema } from '../../../core/schema/json-schema';
import type { SchemaCheck } from '../../../core/schema/layer';
import { asText, isObject, type Json } from '../../../support/json';
import { valueFindings } from '../compare';
import { checksAt, type PactValue } from '../compare/from-pact';
import { keysOf, type OpenApiDocument } from '../document';
import { below, finding, isError, renamingHint, type Draft } from '../finding';
import { isAspNet } from '../frameworks';
import type { Located } from '../place';
import { decode } from '../references';
import { documentSchema, type Direction } from '../schema/schema';
import { valueAt } from '../values';
import type { Call } from './call';
import { queryCredentials } from './security';
import { readParameter, shapeOf, type Pairs } from './styles';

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

interface Parameter {
  node: Located;
  where: string;
  name: string;
}

function parametersOf({ document, operation }: Call): Parameter[] {
  return document.parameters(operation).map((node) => {
    const { in: where, name } = node.value as { in: string; name: string };
    return { node, where, name };
  });
}

export function parameterFindings(call: Call, sent: Sent, tree: RequestTree | undefined): Draft[] {
  const { document, operation } = call;
  const parameters = parametersOf(call).filter(
    ({ where, name }) => where !== 'header' || !RESERVED_HEADERS.includes(name.toLowerCase()),
  );
  const names = parameters.filter(({ where }) => where === 'query').map(({ name }) => name);
  const unused = new Map([...sent].map(([where, pairs]) => [where, new Set(pairs.map(([name]) => name))]));
  for (const name of queryCredentials(document)) unused.get('query')?.delete(name);
  const unsent: Parameter[] = [];

  const findings = parameters.flatMap((parameter): Draft[] => {
    const { node, where, name } = parameter;
    const pairs = (sent.get(where) ?? []).filter(([key]) => where !== 'query' || key === name || !names.includes(key));
    const spelt =
      where === 'header' ? name.toLowerCase() : where === 'query' ? spellingOf(document, name, pairs) : name;
    const { used, findings } = compareParameter(document, node, spelt, pairs, 'request', (key) =>
      saidOf(tree, where, key, pairs),
    );
    for (const [key] of used) unused.get(where)?.delete(key);
    if (where === 'query' && spelt !== name && !isAspNet(document)) {
      const message = `The consumer sends "${spelt}", and the document has "${name}". Only some providers take a name in any case.`;
      findings.push(finding('undecided', 'parameter-case', [], node.place, message));
    }
    if (used.length === 0) unsent.push(parameter);
    if (used.length > 0 || valueAt(node.value, ['required']) !== true || where === 'path')
      return below([where, name], findings);
    const message = `The document requires the ${nounFor(where)} "${name}", which the consumer does not send.`;
    return [finding('error', 'parameter-required', [where, name], node.place, message)];
  });

  const before = call.earlier ? parametersOf(call.earlier) : [];
  const unlisted = ['query', 'header', 'cookie'].flatMap((where) =>
    [...(unused.get(where) ?? [])].flatMap((name) => {
      const unsentNames = unsent.filter((other) => other.where === where).map((other) => other.name);
      const hint = renamingHint(name, unsentNames);
      const wasListed = before.some(
        (other) => other.where === where && other.name.toLowerCase() === name.toLowerCase(),
      );
      // Documents leave out headers and cookies that a gateway or a framework deals with.
      const isGone = where === 'query' || wasListed;
      if (RESERVED_HEADERS.includes(name) && where === 'header') return [];
      if (!isGone && (hint === '' || call.earlier !== undefined)) return [];
      const message = `The consumer sends "${name}", but the document has no such ${nounFor(where)}.${hint}`;
      const place = operation.node.place.at('parameters');
      return finding(isGone ? 'error' : 'undecided', 'parameter-removed', [where, name], place, message);
    }),
  );
  return [...findings, ...unlisted];
}

function nounFor(where: string): string {
  return where === 'query' ? 'query parameter' : where;
}

/** ASP.NET lists a parameter by the name of its property, such as `PageSize`, and takes it in any case. */
function spellingOf(document: OpenApiDocument, name: string, pairs: Pairs): string {
  const alike = pairs.map(([key]) => key).filter((key) => key.toLowerCase() === name.toLowerCase());
  const [other] = alike;
  return other === undefined || alike.includes(name) || !(/^[A-Z]/.test(name) || isAspNet(document)) ? name : other;
}

type Said = Pick<PactValue, 'node' | 'checks'>;

/** The matchers and schemas that a request has for one name. */
function saidOf(tree: RequestTree | undefined, where: string, key: string, pairs: Pairs): Said {
  if (tree === undefined || where === 'cookie') return { node: undefined, checks: [] };
  if (where === 'path') {
    // The pact and the document each have their own name for a placeholder.
    const text = pairs.find(([name]) => name === key)?.[1];
    const checks = checksAt(tree.checks, 'params').filter(({ example }) => asText(example) === text);
    return { node: undefined, checks: checks.length === 1 ? checks.map((check) => ({ ...check, at: [] })) : [] };
  }
  const node =
    where === 'query'
      ? tree.query.members?.get(key)
      : tree.headers.find(({ name }) => name.toLowerCase() === key)?.field;
  return { node, checks: checksAt(tree.checks, where, key) };
}

/** For a response's header too, which is described as a parameter is. */
export function compareParameter(
  document: OpenApiDocument,
  node: Located,
  name: string,
  pairs: Pairs,
  direction: Direction,
  said: (key: string) => Said,
): { used: Pairs; findings: Draft[] } {
  const fields = isObject(node.value) ? node.value : {};
  const candidates = fields.in === 'query' || fields.in === 'cookie' ? pairs : pairs.filter(([key]) => key === name);
  if (candidates.length === 0) return { used: [], findings: [] };
  const [type] = keysOf(document.child(node, 'content'));
  const owner = type === undefined ? node : document.child(node, 'content', type);
  const schema = documentSchema(document, document.child(owner, 'schema'), direction);
  const { value, used, list } = readParameter(fields, name, shapeOf(type === undefined ? [schema] : []), candidates);
  if (used.length === 0) return { used, findings: [] };

  const isJson = kindOf(type) === 'json';
  const example = isJson ? parseText(value) : value;
  // A pact's rules are for the text as it is sent, and say nothing of the pieces that it is taken apart into.
  const own = said(name);
  const maySendList = own.checks.some((check) => check.at.length === 0 && Array.isArray(check.example));
  const isWhole = !isJson && !isObject(example) && (list !== 'joined' || maySendList);
  const findings: Draft[] = [];
  if (example === undefined)
    findings.push(
      finding('error', 'type-changed', [], undefined, 'The document has JSON here, and the pact does not.'),
    );
  else if (value !== '' || fields.allowEmptyValue !== true) {
    const rules = isWhole
      ? own
      : { node: undefined, checks: isObject(example) && !isJson ? memberChecks(name, used, said) : [] };
    findings.push(...valueFindings(schema, { example, ...rules, isText: !isJson }, direction));
  }
  if (fields.in === 'query' && list === 'joined' && (used.length > 1 || maySendList)) {
    const message = 'The consumer repeats the name for each item, but the document joins the items into one value.';
    findings.push(finding('error', 'style-changed', [], undefined, message));
  } else if (list === 'repeated' && used.some(([, text]) => text.includes(',')) && !findings.some(isError)) {
    const message =
      'The consumer sends a value with commas. The document repeats the name for each item, so that is one item.';
    findings.push(finding('undecided', 'style-changed', [], undefined, message));
  }
  if (fields.deprecated === true)
    findings.push(finding('warning', 'deprecated-parameter', [], node.place.at('deprecated'), 'It is deprecated.'));
  return { used, findings: below([], findings, node.place) };
}

/** The consumer's schemas for the pieces of an object, such as `filter[status]`, as those of its fields. */
function memberChecks(name: string, used: Pairs, said: (key: string) => Said): SchemaCheck[] {
  const entries = used.map(([key, text]): [string, JsonSchema] => [
    key.startsWith(`${name}[`) ? key.slice(name.length + 1, -1) : key,
    said(key).checks.find(({ at, schema }) => at.length === 0 && !schema.$defs)?.schema ?? { enum: [text] },
  ]);
  const isFlat = entries.every(([key]) => !/[[\]]/.test(key)) && !used.some(([key]) => key === name);
  const schema: JsonSchema = {
    type: 'object',
    properties: Object.fromEntries(entries),
    required: entries.map(([key]) => key),
  };
  return isFlat ? [{ at: [], schema, example: null }] : [];
}

export function parseText(text: Json): Json | undefined {
  try {
    return typeof text === 'string' ? (JSON.parse(text) as Json) : undefined;
  } catch {
    return undefined;
  }
}
