import { jsonBody } from '../../core/pact/body';
import { kindOf } from '../../core/pact/body/media-type';
import type { HttpInteraction, HttpMessage } from '../../core/pact/model';
import { standardExample } from '../../core/schema/standard-rules';
import { HandfastError } from '../../support/errors';
import { canonicalJson, isObject, type Json } from '../../support/json';
import type { ValuePath } from '../../support/json-path';
import { parsePath } from '../../support/json-path';
import { toHttpInteraction } from '../plan';
import { compileRequest, compileResponse, type RequestTemplate } from '../template/compile-http';
import { isSchemaValue } from '../template/compiled';
import { matchersOf, PlainContractError, type PlainInteraction, type PlainMessage } from './format';
import { fieldTemplates, jsonTemplate, textTemplate, type Locations } from './templates';

type Side = 'request' | 'response';

const locationsOf = (side: Side, part: string): Locations => ({
  example: [side, part],
  matchers: [side, 'matchers', part],
});

/** The locations in its errors are relative to the interaction. */
export function compileInteraction(plain: PlainInteraction): HttpInteraction {
  const states = [plain.given ?? []]
    .flat()
    .map((state) => (typeof state === 'string' ? { name: state, params: {} } : { params: {}, ...state }));
  const injected = findKey(plain.response.matchers, ['response', 'matchers'], 'fromState');
  if (injected) throw new PlainContractError(injected, 'is for requests only');
  const withoutState = states.length === 0 && findKey(plain.request.matchers, ['request', 'matchers'], 'fromState');
  if (withoutState) throw new PlainContractError(withoutState, 'needs a state to take its value from. Add "given"');

  const request = requestTemplate(plain.request);
  const response = {
    status: Number(canonicalJson(plain.response.status)),
    ...messageTemplate(plain.response, 'response'),
  };
  const expected = locating('request', () => compileRequest(request));
  const answer = locating('response', () => compileResponse(response));
  if (isSchemaValue(request.body)) respell(expected.request, plain.request.body ?? null);
  if (isSchemaValue(response.body)) respell(answer.response, standardExample(plain.response.body ?? null));
  return toHttpInteraction({ description: plain.interaction, states, expected, answer });
}

function requestTemplate(request: PlainInteraction['request']): RequestTemplate<object, object, object> {
  const matchers = matchersOf(request);
  const fields = (part: 'params' | 'query'): object =>
    fieldTemplates(request[part] ?? {}, matchers[part] ?? {}, locationsOf('request', part));
  const locations = locationsOf('request', 'path');
  if (matchers.path && !['pattern', 'enum', 'fromState'].some((keyword) => keyword in (matchers.path ?? {}))) {
    throw new PlainContractError(
      locations.matchers,
      'would let any path through. Give it a pattern, or use a {placeholder} and "params"',
    );
  }
  const params = fields('params');
  return {
    method: request.method,
    path: (matchers.path ? textTemplate(request.path, matchers.path, locations) : request.path) as string,
    ...(Object.keys(params).length > 0 && { params }),
    query: fields('query'),
    ...messageTemplate(request, 'request'),
  };
}

function messageTemplate(message: PlainMessage, side: Side): { headers: object; body?: unknown } {
  const { body, headers: given = {} } = message;
  const { body: matchers = {}, headers: headerMatchers = {} } = matchersOf(message);
  const headers = fieldTemplates(given, headerMatchers, locationsOf(side, 'headers'));
  const locations = locationsOf(side, 'body');
  const paths = Object.keys(matchers);
  if (body === undefined) {
    if (paths.length > 0) throw new PlainContractError(locations.matchers, `has matchers, but the ${side} has no body`);
    return { headers };
  }
  const embedded = findKey(body, locations.example, 'pact:matcher:type');
  if (embedded)
    throw new PlainContractError(
      embedded,
      'is a matcher of pact-js. Write the plain value, and put its matcher under "matchers"',
    );

  const declared = Object.entries(given).find(([name]) => name.toLowerCase() === 'content-type')?.[1];
  const contentType = [declared].flat().find((value) => typeof value === 'string');
  const isJson = contentType === undefined ? typeof body !== 'string' : kindOf(contentType) === 'json';
  if (isJson) return { headers, body: jsonTemplate(body, matchers, locations) };
  if (isObject(body)) return { headers, body: fieldTemplates(body, matchers, locations) };

  const path = paths.find((key) => key !== '$');
  if (path !== undefined)
    throw new PlainContractError(
      [...locations.matchers, path],
      'names a part of a body that is text. Write "$" for all of it',
    );
  if (matchers.$ === undefined) return { headers, body };
  return {
    headers: { ...(declared === undefined && { 'Content-Type': 'text/plain' }), ...headers },
    body: textTemplate(body, matchers.$, { ...locations, matchers: [...locations.matchers, '$'] }),
  };
}

/** The location of the first text that has this key. */
function findKey(value: Json | undefined, location: ValuePath, wanted: string): ValuePath | undefined {
  if (!Array.isArray(value) && !isObject(value)) return undefined;
  for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const here = [...location, key];
    const found = key === wanted && typeof member === 'string' ? here : findKey(member, here, wanted);
    if (found) return found;
  }
  return undefined;
}

/** Gives a JSON body's numbers back the spelling that they have in the file. */
function respell(message: HttpMessage, example: Json): void {
  const contentType = message.body?.contentType;
  if (contentType !== undefined && kindOf(contentType) === 'json') message.body = jsonBody(example, contentType);
}

/** The builder's errors start with the path that they are about. */
function locating<T>(side: Side, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    const [, path, cause] =
      new RegExp(`^${side}((?:\\.\\w+|\\[\\d+\\]|\\['.*?'\\])*) (.*)$`, 's').exec(error.message) ?? [];
    throw new PlainContractError(
      [side, ...((parsePath(`$${path ?? ''}`) ?? []) as ValuePath)],
      cause ?? `cannot be imported: ${error.message}`,
    );
  }
}
