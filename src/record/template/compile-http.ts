import { graphQLCheck } from '../../core/match/graphql';
import { matchRequest, requestTree } from '../../core/match/request';
import { matchResponse, responseTree } from '../../core/match/response';
import { kindOf } from '../../core/pact/body/media-type';
import {
  headerValues,
  toPairs,
  type Body,
  type Expectations,
  type HttpMessage,
  type HttpRequest,
  type HttpResponse,
} from '../../core/pact/model';
import { allOf, under } from '../../core/pact/rules';
import type { Check } from '../../core/schema/layer';
import { isValidHeader } from '../../support/http-syntax';
import { isObject } from '../../support/json';
import { bytesOf, compileBody } from './compile-body';
import { compilePath } from './compile-path';
import { compileFields } from './compile-text';
import { compileValue } from './compile-value';
import { refuse, type Context, type SchemaValue } from './compiled';
import { isGraphQL, jsonString } from './documents';
import type { Matcher } from './matchers';
import { checkOwnRules, mayBreakOwnRules, OWN } from './own-rules';
import { withRawRules, type RawRules } from './raw-rules';

type Text = string | number | boolean | bigint;
type TextValue = Text | Matcher<unknown> | SchemaValue;
type FieldValue = TextValue | readonly TextValue[] | undefined;
type AnyFields = Record<string, FieldValue>;

// These go by the keys of what the user gives, because a value whose type is an interface fits no Record.
export type TextFields<Given> = object & { [Name in keyof Given]: FieldValue };
export type PathParams<Given> = object & { [Name in keyof Given]: TextValue };

export interface RequestTemplate<Params = Record<string, TextValue>, Query = AnyFields, Headers = AnyFields> {
  method: string;
  /** May have placeholders, as in `/orders/{id}`. */
  path: string | Matcher<string> | SchemaValue;
  /** The values of the path's placeholders. */
  params?: Params;
  query?: Query;
  headers?: Headers;
  body?: unknown;
}

export interface ResponseTemplate<Headers = AnyFields> {
  status: number | Matcher<number>;
  headers?: Headers;
  body?: unknown;
}

export interface CompiledRequest {
  request: HttpRequest;
  pathTemplate?: string;
  checks: Check[];
  /** With no body in the contract, the client may still send one, as pact-js allows. */
  takesAnyBody?: boolean;
}

export interface CompiledResponse {
  response: HttpResponse;
  /** The body that the mock sends. */
  served?: Body;
  checks: Check[];
}

export function compileRequest(
  template: RequestTemplate<object, object, object>,
  raw: RawRules[] = [],
): CompiledRequest {
  checkKeys('request', template, ['method', 'path', 'params', 'query', 'headers', 'body']);
  if (typeof template.method !== 'string' || !/^[A-Za-z-]+$/.test(template.method)) {
    throw refuse({ root: 'request.method' }, 'must be an HTTP method, such as "GET"');
  }
  const path = compilePath(template.path, template.params);
  const query = compileFields(queryFieldsOf(template.query ?? {}), {
    root: 'request.query',
    medium: 'text',
    side: 'request',
  });
  const { message, checks } = compileHeadersAndBody('request', template);
  const request = {
    ...message,
    method: template.method.toUpperCase(),
    path: path.path,
    query: query.values,
    rules: withRawRules({ ...message.rules, query: query.rules, ...(path.rule && { path: path.rule }) }, raw),
    generators: { ...message.generators, query: query.generators, ...(path.generator && { path: path.generator }) },
  };
  if (raw.length > 0 || mayBreakOwnRules(template, request))
    checkOwnRules('request', () => matchRequest(requestTree(request, OWN), request));
  const documents = (['query', 'body'] as const).flatMap((part) => {
    const given = template[part];
    return isGraphQL(given) ? graphQLCheck(part, given.query) : [];
  });
  return {
    request,
    pathTemplate: path.template,
    checks: [...path.checks, ...under('query', query.checks), ...checks, ...documents],
  };
}

/** In a URL, GraphQL's variables are JSON in one parameter. */
function queryFieldsOf(query: object): object {
  return isGraphQL(query) && query.variables !== undefined
    ? { ...query, variables: jsonString(query.variables) }
    : query;
}

export function compileResponse(template: ResponseTemplate<object>, raw: RawRules[] = []): CompiledResponse {
  checkKeys('response', template, ['status', 'headers', 'body']);
  const context: Context = { root: 'response.status', medium: 'json', side: 'response' };
  const { example: status, rules, checks: statusChecks } = compileValue(template.status, context);
  if (
    typeof status !== 'number' ||
    !Number.isInteger(status) ||
    status < 200 ||
    status > 599 ||
    statusChecks.length > 0
  ) {
    throw refuse(context, 'must be a number from 200 to 599');
  }
  const { message, served, checks } = compileHeadersAndBody('response', template);
  if ((status === 204 || status === 304) && message.body?.bytes.length) {
    throw refuse({ root: 'response.body' }, `cannot be sent with the status ${status}`);
  }
  const statusRule = rules.length > 0 && { status: allOf(rules.flatMap(({ matchers }) => matchers)) };
  const response = {
    ...message,
    status,
    rules: withRawRules({ ...message.rules, ...statusRule, ...keptToJson(template, message, status) }, raw),
  };
  if (raw.length > 0 || mayBreakOwnRules(template, response))
    checkOwnRules('response', () => matchResponse(responseTree(response, OWN), response));
  return { response, served, checks };
}

const ONLY_JSON = allOf([{ match: 'regex', regex: '(?i)application/json\\s*(;.*)?' }]);

/** An error may come as `application/problem+json`, unless its test names the type. This rule says that it did. */
function keptToJson(
  { headers = {} }: ResponseTemplate<object>,
  { rules }: Expectations,
  status: number,
): Expectations['rules'] {
  const isNamed = status >= 400 && 'Content-Type' in headers && headers['Content-Type'] === 'application/json';
  return isNamed ? { header: { ...rules.header, 'Content-Type': ONLY_JSON } } : {};
}

/** A misspelt key would otherwise drop a part of the contract without a word. */
export function checkKeys(root: string, template: unknown, known: string[]): void {
  if (!isObject(template)) throw refuse({ root }, 'must be an object');
  const unknown = Object.keys(template).find((key) => !known.includes(key));
  if (unknown !== undefined) throw refuse({ root }, `has the key "${unknown}", but takes only ${known.join(', ')}`);
}

export const ANY_BOUNDARY = 'multipart/form-data;.*boundary=.*';

function compileHeadersAndBody(
  side: Context['side'],
  template: { headers?: object; body?: unknown },
): { message: HttpMessage & Expectations; served?: Body; checks: Check[] } {
  const headers = compileFields(template.headers ?? {}, { root: `${side}.headers`, medium: 'header', side });
  checkHeaders(`${side}.headers`, headers.values);
  checkEncoding(side, headers.values, template.body);
  const declaredType = headerValues(headers.values, 'content-type')?.join(', ');
  const content =
    template.body === undefined
      ? undefined
      : compileBody(template.body, declaredType, { root: `${side}.body`, medium: 'json', side });

  const contentType = content?.body.contentType;
  if (contentType !== undefined && contentType !== declaredType) {
    const name = Object.keys(headers.values).find((key) => key.toLowerCase() === 'content-type') ?? 'Content-Type';
    headers.values[name] = [contentType];
    if (kindOf(contentType) === 'multipart') headers.rules[name] = allOf([{ match: 'regex', regex: ANY_BOUNDARY }]);
  }
  return {
    message: {
      headers: headers.values,
      body: content?.body,
      rules: { header: headers.rules, body: content?.rules ?? {} },
      generators: { header: headers.generators, body: content?.generators ?? {} },
    },
    served: content?.served ?? content?.body,
    checks: [...under('header', headers.checks), ...under('body', content?.checks ?? [])],
  };
}

/** Nothing compresses an example, so one side would get plain text under a header that says otherwise. */
function checkEncoding(side: Context['side'], headers: HttpMessage['headers'], body: unknown): void {
  const encoding = headerValues(headers, 'content-encoding')?.join(', ') ?? 'identity';
  if (encoding === 'identity' || body === undefined || bytesOf(body) !== undefined) return;
  const advice =
    side === 'request'
      ? 'Give the encoded bytes as a Buffer, or as like(buffer) for any bytes'
      : 'Leave the header out, as clients undo the encoding themselves';
  throw refuse({ root: `${side}.body` }, `is not encoded, but its Content-Encoding is ${encoding}. ${advice}`);
}

function checkHeaders(root: string, headers: HttpMessage['headers']): void {
  const names = Object.keys(headers).map((name) => name.toLowerCase());
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw refuse({ root }, `has "${repeated}" twice, in different cases`);
  for (const [name, value] of toPairs(headers)) {
    if (!isValidHeader(name, value)) throw refuse({ root, at: [name] }, 'has a character that a header cannot hold');
  }
}
