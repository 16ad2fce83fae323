/** Turns what a test in pact-js's style has written into Handfast's own templates and plans. */
import { resolve } from 'node:path';
import { isUint8Array } from 'node:util/types';
import { isJsonType, kindOf } from '../../core/pact/body/media-type';
import { encodeMultipart, type Part } from '../../core/pact/body/multipart';
import { toMultiMap, type ProviderState } from '../../core/pact/model';
import type { Specification } from '../../core/pact/write';
import {
  checkDescription,
  checkParties,
  type Described,
  type PactFile,
  type Parties,
  type PlannedInteraction,
} from '../../record/plan';
import {
  ANY_BOUNDARY,
  compileRequest,
  compileResponse,
  type CompiledRequest,
  type CompiledResponse,
  type RequestTemplate,
} from '../../record/template/compile-http';
import { compileState } from '../../record/template/compile-states';
import { builtXmlIn } from '../../record/template/compile-xml';
import { hasMatcher, isMatcher, isSchemaValue } from '../../record/template/compiled';
import { contentType, misused, regex, reify } from '../../record/template/matchers';
import { MAY_SEARCH } from '../../record/template/pact-matcher';
import { withRawRules, type RawRules } from '../../record/template/raw-rules';
import { HandfastError, reworded } from '../../support/errors';
import { canonicalJson, ExactNumber, isObject, parseJson, type Json } from '../../support/json';
import { formatPath } from '../../support/json-path';
import type { MessageConsumerOptions, V3Request, V3Response } from './types';

export type Destination = Parties & { file: PactFile };

export function destinationOf(
  options: Omit<MessageConsumerOptions, 'spec'>,
  spec: number | undefined,
  usualSpec: Specification,
): Destination {
  if (spec !== undefined && spec !== 2 && spec !== 3 && spec !== 4)
    throw misused('The option spec must be V2, V3 or V4.');
  const file = {
    dir: resolve(options.dir || 'pacts'),
    spec: spec ?? usualSpec,
    isSpecFixed: spec !== undefined,
    overwrites: options.pactfileWriteMode === 'overwrite',
  };
  return { ...checkParties(options), file };
}

const MAX_DEPTH = 100;

/** A copy, as `JSON.stringify` would see it, which is how pact-js reads a template. Schemas and bytes stay. */
export function asTemplate<T>(given: T, depth = 0): T {
  const hasOwnForm = isObject(given) && !isUint8Array(given) && typeof given.toJSON === 'function';
  const value: unknown = hasOwnForm ? (given.toJSON as () => unknown)() : given;
  if (typeof value === 'function' || typeof value === 'symbol') return undefined as T;
  if (typeof value === 'number' && !Number.isFinite(value)) return null as T;
  const isLeaf = isUint8Array(value) || isSchemaValue(value) || value instanceof ExactNumber;
  if (typeof value !== 'object' || value === null || isLeaf) return value as T;
  if (depth > MAX_DEPTH) throw misused(`An example is nested more than ${MAX_DEPTH} levels deep, or contains itself.`);
  if (Array.isArray(value)) return value.map((item: unknown) => asTemplate(item, depth + 1) ?? null) as T;
  const members = Object.entries(value).map(([key, member]): [string, unknown] => [key, asTemplate(member, depth + 1)]);
  const copy = Object.fromEntries(members);
  return (copy['pact:matcher:type'] === 'regex' ? { ...copy, [MAY_SEARCH]: true } : copy) as T;
}

export function stateOf(name: string, params?: object): ProviderState {
  return compileState(name, reify(asTemplate(params)), undefined);
}

/** What a request and a response have in common. */
export interface PartDraft extends Pick<V3Request, 'headers' | 'body' | 'contentType'> {
  rules?: RawRules[];
  /** Any bytes of the body's type will do. */
  isFile?: boolean;
  uploads?: Part[];
  boundary?: string;
}

export type RequestDraft = PartDraft & Pick<V3Request, 'method' | 'path'> & { query?: V3Request['query'] | string };
export type ResponseDraft = PartDraft & Pick<V3Response, 'status'>;

export interface HttpDraft extends Described {
  request?: RequestDraft;
  response?: ResponseDraft;
}

const ANY_NUMBER = { min: 1, max: Infinity };

export function toPlan({ request, response, ...described }: HttpDraft, destination: Destination): PlannedInteraction {
  const description = checkDescription(described.description);
  if (!request || !response) throw misused(`"${description}" needs both withRequest() and willRespondWith().`);
  try {
    return {
      ...destination,
      ...described,
      expected: toExpected(request),
      answer: toAnswer(response),
      times: ANY_NUMBER,
    };
  } catch (error) {
    throw error instanceof HandfastError ? reworded(error, `"${description}": ${error.message}`) : error;
  }
}

function toExpected(draft: RequestDraft): CompiledRequest {
  const { method, path, query: written } = draft;
  const query = fieldsOf('query', typeof written === 'string' ? toMultiMap(new URLSearchParams(written)) : written);
  const { headers, body, rules, byType } = partOf(draft);
  // Braces are no placeholders here.
  const plainPath = typeof path === 'string' ? path.replace(/[{}]/g, encodeURIComponent) : path;
  const compiled = compileRequest({ method, path: plainPath, query: query.fields, headers, body }, [
    ...rules,
    ...query.rules,
  ]);
  const request = { ...compiled.request, rules: withRawRules(compiled.request.rules, byType) };
  return { ...compiled, request, takesAnyBody: true };
}

function toAnswer(draft: ResponseDraft): CompiledResponse {
  const { status } = draft;
  const { headers, body, rules, byType } = partOf(
    status === 204 || status === 304 ? { headers: draft.headers } : draft,
  );
  const compiled = compileResponse({ status, headers, body }, rules);
  return { ...compiled, response: { ...compiled.response, rules: withRawRules(compiled.response.rules, byType) } };
}

type Fields = NonNullable<RequestTemplate['headers']>;

/** The rules `byType` are kept apart, and are not tried on the example: a test's file is often a stand-in. */
function partOf(draft: PartDraft): { headers: Fields; body: unknown; rules: RawRules[]; byType: RawRules[] } {
  const { fields: headers, rules: inHeaders } = fieldsOf('header', draft.headers);
  const rules = [...(draft.rules ?? []), ...inHeaders];
  const typeName = Object.keys(headers).find((name) => name.toLowerCase() === 'content-type') ?? 'Content-Type';
  const ofType = (path: string, type = ''): RawRules => ({ body: { path, rules: [contentType(type)] } });
  if (draft.uploads) {
    const { bytes, contentType: type } = encodeMultipart(draft.uploads, draft.boundary);
    const byType = draft.uploads.map((upload) => ofType(formatPath([upload.name]), upload.contentType));
    return { headers: { ...headers, [typeName]: regex(ANY_BOUNDARY, type) }, body: bytes, rules, byType };
  }
  const type = headers[typeName] ?? draft.contentType;
  const body = bodyOf(draft.body, [reify<string | string[] | undefined>(type)].flat()[0]);
  return {
    headers: body === undefined ? headers : { ...headers, [typeName]: type },
    body,
    rules,
    byType: draft.isFile && body !== undefined ? [ofType('$', draft.contentType)] : [],
  };
}

/** In pact-js a string is the body as it travels, and anything else is JSON. */
function bodyOf(body: unknown, type: string | undefined): unknown {
  if (body === undefined || body === null || body === '') return undefined;
  if (isUint8Array(body)) return body;
  const kind = kindOf(type);
  const isJson = type === undefined || isJsonType(type);
  if (typeof body !== 'string') {
    const isReadable = isJson || kind === 'form' || kind === 'multipart' || typeof reify(body) === 'string';
    return isReadable ? body : JSON.stringify(reify(body));
  }
  if (kind === 'multipart') return Buffer.from(body);
  const parsed = (isJson || kind === 'form') && builtXmlIn(body) === undefined ? parsedOrNot(body) : undefined;
  if (typeof parsed === 'object' && parsed !== null) return asTemplate(parsed);
  return type !== undefined && isJson ? Buffer.from(body) : body;
}

function parsedOrNot(text: string): Json | undefined {
  try {
    return parseJson(text, 'The body');
  } catch {
    return undefined;
  }
}

/** A list whose values have different matchers gets a rule for each position. */
function fieldsOf(part: 'query' | 'header', given: object | undefined): { fields: Fields; rules: RawRules[] } {
  const rules: RawRules[] = [];
  const entries = Object.entries(given ?? {}).flatMap(([name, value]: [string, unknown]): [string, unknown][] => {
    if (value === undefined || value === null) return [];
    const kinds = Array.isArray(value) && hasMatcher(value) ? (value as unknown[]).map(withoutExample) : [];
    if (new Set(kinds).size < 2) return [[name, value]];
    for (const [index, item] of (value as unknown[]).entries())
      if (isMatcher(item)) rules.push({ [part]: { path: formatPath([name, index]), rules: [item] } });
    return [[name, reify(value)]];
  });
  return { fields: Object.fromEntries(entries) as Fields, rules };
}

function withoutExample(item: unknown): string {
  return isMatcher(item) ? canonicalJson({ ...item, value: null }) : '';
}
