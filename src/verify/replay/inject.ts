import { bodyKind, fieldsOf, jsonBody, jsonOf, partsOf } from '../../core/pact/body';
import { contentTypeOf, parameterOf } from '../../core/pact/body/media-type';
import { encodeMultipart } from '../../core/pact/body/multipart';
import { encodeComponent, toPairs, type Body, type HttpRequest, type MultiMap } from '../../core/pact/model';
import { fillExpression, namesIn, soleName } from '../../core/pact/state-expression';
import { codedError, HandfastError } from '../../support/errors';
import {
  asText,
  ExactNumber,
  isObject,
  mapValues,
  own,
  parseJson,
  type Json,
  type JsonObject,
} from '../../support/json';
import { keyAsPath, parsePath, type Segment } from '../../support/json-path';

export type StateValues = ReadonlyMap<string, unknown>;

/** Undefined for a generator of another kind. */
function expressionOf(generator: Json | undefined): string | undefined {
  if (!isObject(generator) || generator.type !== 'ProviderState' || typeof generator.expression !== 'string')
    return undefined;
  // Pact JVM also takes a bare name.
  return namesIn(generator.expression).length > 0 ? generator.expression : `\${${generator.expression}}`;
}

/** Puts what the states returned where the pact asks for it. `hasPathParams` says that each value is one segment. */
export function injectStateValues(request: HttpRequest, values: StateValues, hasPathParams: boolean): HttpRequest {
  const { path, query = {}, header = {}, body = {} } = request.generators;
  const pathExpression = expressionOf(path);
  const escape = hasPathParams ? encodeComponent : (text: string) => text.replace(/[?#]/g, encodeURIComponent);
  const changesQuery = Object.values(query).some((generator) => expressionOf(generator));
  return {
    ...request,
    path: pathExpression
      ? fillExpression(pathExpression, (name) => escape(asText(valueOf(name, values))))
      : request.path,
    ...(changesQuery && { query: intoFields(request.query, query, values), search: undefined }),
    headers: intoFields(request.headers, header, values, (name) => name.toLowerCase()),
    body: Object.values(body).some((generator) => expressionOf(generator))
      ? intoBody(request, body, values)
      : request.body,
  };
}

function valueOf(name: string, values: StateValues): Json {
  const value = values.get(name);
  if (value !== undefined) return toJson(value);
  const known =
    values.size === 0
      ? `They gave none. A state's set-up gives values by returning an object, such as { ${JSON.stringify(name)}: … }`
      : `They gave ${[...values.keys()].join(', ')}`;
  throw codedError('missing-state-value', `The request needs the value "${name}" from its states. ${known}.`);
}

function toJson(value: unknown): Json {
  if (typeof value === 'bigint') return new ExactNumber(value.toString());
  if (value instanceof ExactNumber) return value;
  if (Array.isArray(value)) return value.map(toJson);
  if (isObject(value) && typeof value.toJSON !== 'function') {
    return Object.fromEntries(
      Object.entries(value).flatMap(([key, member]) => (member === undefined ? [] : [[key, toJson(member)]])),
    );
  }
  return JSON.parse(JSON.stringify(value) ?? 'null') as Json;
}

function evaluate(generator: Json, values: StateValues): Json | undefined {
  const expression = expressionOf(generator);
  if (expression === undefined || !isObject(generator)) return undefined;
  const name = soleName(expression);
  const value =
    name === undefined ? fillExpression(expression, (part) => asText(valueOf(part, values))) : valueOf(name, values);
  if (generator.dataType === 'STRING') return asText(value);
  const isTyped =
    typeof generator.dataType === 'string' && /^(INTEGER|DECIMAL|FLOAT|BOOLEAN)$/.test(generator.dataType);
  return isTyped ? parseJson(asText(value), `The state value for ${expression}`) : value;
}

function nowhere(key: string): HandfastError {
  return codedError('invalid-generator', `The pact puts a state's value at ${key}, but the request has no such place.`);
}

/** A generator's key is a name, a name with an index, or a path of either. */
function intoFields(
  fields: MultiMap,
  generators: JsonObject,
  values: StateValues,
  fold = (name: string): string => name,
): MultiMap {
  const result = new Map(Object.entries(fields));
  const find = (name: Segment | undefined): string | undefined =>
    [...result.keys()].find((key) => typeof name === 'string' && fold(key) === fold(name));
  for (const [key, generator] of Object.entries(generators)) {
    const value = evaluate(generator, values);
    if (value === undefined) continue;
    const [segment, index] = find(key) === undefined ? (parsePath(keyAsPath(key)) ?? []) : [key];
    const name = find(segment);
    if (name === undefined) throw nowhere(key);
    const old = result.get(name) ?? [];
    const texts = Array.isArray(value)
      ? value.map(asText)
      : old.map((text, i) => (typeof index !== 'number' || index === i ? asText(value) : text));
    result.set(name, texts);
  }
  return Object.fromEntries(result);
}

function intoBody(request: HttpRequest, generators: JsonObject, values: StateValues): Body {
  const contentType = request.body?.contentType;
  const kind = bodyKind(request);
  if (kind === 'json') return jsonBody(intoJson(jsonOf(request.body) ?? null, generators, values), contentType);
  if (kind === 'form' || kind === 'multipart') {
    const fields = toPairs(intoFields(fieldsOf(request), generators, values));
    if (kind === 'form') return { contentType, bytes: Buffer.from(new URLSearchParams(fields).toString()) };
    const files = (partsOf(request) ?? []).filter(({ filename }) => filename !== undefined);
    const parts = [...fields.map(([name, text]) => ({ name, content: Buffer.from(text) })), ...files];
    return { contentType, bytes: encodeMultipart(parts, parameterOf(contentTypeOf(request), 'boundary')).bytes };
  }
  const inner = Object.keys(generators).find((key) => key !== '$' && expressionOf(generators[key]));
  if (inner !== undefined) {
    throw codedError(
      'unsupported',
      `Handfast puts a state's value only into JSON and forms, not at ${inner} of ${contentType}.`,
    );
  }
  return { contentType, bytes: Buffer.from(asText(evaluate(own(generators, '$') ?? null, values) ?? '')) };
}

function intoJson(body: Json, generators: JsonObject, values: StateValues): Json {
  return Object.entries(generators).reduce((current, [key, generator]) => {
    const value = evaluate(generator, values);
    if (value === undefined) return current;
    const path = parsePath(key);
    let isPlaced = false;
    const put = (old: Json): Json => {
      isPlaced = true;
      // A text that stands for an object or a list is a template of its JSON.
      const isTemplate = typeof value === 'string' && (isObject(old) || Array.isArray(old));
      return isTemplate ? parseJson(value, `The state value at ${key}`) : value;
    };
    const changed = path && replaceAt(current, path, put);
    if (changed === undefined || !isPlaced) throw nowhere(key);
    return changed;
  }, body);
}

function replaceAt(value: Json, [segment, ...rest]: Segment[], put: (old: Json) => Json): Json {
  if (segment === undefined) return put(value);
  const visit = (member: Json, key: string | number): Json =>
    typeof segment === 'object' || String(segment) === String(key) ? replaceAt(member, rest, put) : member;
  if (Array.isArray(value)) return value.map(visit);
  return isObject(value) ? mapValues(value, visit) : value;
}
