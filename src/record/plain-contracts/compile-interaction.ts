import { jsonBody } from '../../core/pact/body';
import { kindOf } from '../../core/pact/body/media-type';
import type { HttpInteraction, HttpMessage } from '../../core/pact/model';
import { standardExample } from '../../core/schema/standard-rules';
import { HandfastError } from '../../support/errors';
import type { Place } from '../../support/files/read-document';
import { canonicalJson, isObject, type Json } from '../../support/json';
import { parsePath } from '../../support/json-path';
import { toHttpInteraction } from '../plan';
import { compileRequest, compileResponse, type RequestTemplate } from '../template/compile-http';
import { isSchemaValue } from '../template/compiled';
import { Fault } from './fault';
import { matchersOf, type PlainInteraction, type PlainMessage } from './format';
import { fieldTemplates, jsonTemplate, textTemplate, type Places } from './templates';

type Side = 'request' | 'response';

const placesOf = (side: Side, part: string): Places => ({ example: [side, part], matchers: [side, 'matchers', part] });

/** Places in its faults are relative to the interaction. */
export function compileInteraction(plain: PlainInteraction): HttpInteraction {
  const states = [plain.given ?? []]
    .flat()
    .map((state) => (typeof state === 'string' ? { name: state, params: {} } : { params: {}, ...state }));
  const injected = findKey(plain.response.matchers, ['response', 'matchers'], 'fromState');
  if (injected) throw new Fault(injected, 'is for requests only');
  const orphan = states.length === 0 && findKey(plain.request.matchers, ['request', 'matchers'], 'fromState');
  if (orphan) throw new Fault(orphan, 'needs a state to take its value from. Add "given"');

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
    fieldTemplates(request[part] ?? {}, matchers[part] ?? {}, placesOf('request', part));
  const places = placesOf('request', 'path');
  if (matchers.path && !['pattern', 'enum', 'fromState'].some((keyword) => keyword in (matchers.path ?? {}))) {
    throw new Fault(
      places.matchers,
      'would let any path through. Give it a pattern, or use a {placeholder} and "params"',
    );
  }
  const params = fields('params');
  return {
    method: request.method,
    path: (matchers.path ? textTemplate(request.path, matchers.path, places) : request.path) as string,
    ...(Object.keys(params).length > 0 && { params }),
    query: fields('query'),
    ...messageTemplate(request, 'request'),
  };
}

function messageTemplate(message: PlainMessage, side: Side): { headers: object; body?: unknown } {
  const { body, headers: given = {} } = message;
  const { body: matchers = {}, headers: headerMatchers = {} } = matchersOf(message);
  const headers = fieldTemplates(given, headerMatchers, placesOf(side, 'headers'));
  const places = placesOf(side, 'body');
  const paths = Object.keys(matchers);
  if (body === undefined) {
    if (paths.length > 0) throw new Fault(places.matchers, `has matchers, but the ${side} has no body`);
    return { headers };
  }
  const embedded = findKey(body, places.example, 'pact:matcher:type');
  if (embedded)
    throw new Fault(embedded, 'is a matcher of pact-js. Write the plain value, and put its matcher under "matchers"');

  const declared = Object.entries(given).find(([name]) => name.toLowerCase() === 'content-type')?.[1];
  const contentType = [declared].flat().find((value) => typeof value === 'string');
  const isJson = contentType === undefined ? typeof body !== 'string' : kindOf(contentType) === 'json';
  if (isJson) return { headers, body: jsonTemplate(body, matchers, places) };
  if (isObject(body)) return { headers, body: fieldTemplates(body, matchers, places) };

  const path = paths.find((key) => key !== '$');
  if (path !== undefined)
    throw new Fault([...places.matchers, path], 'names a part of a body that is text. Write "$" for all of it');
  if (matchers.$ === undefined) return { headers, body };
  return {
    headers: { ...(declared === undefined && { 'Content-Type': 'text/plain' }), ...headers },
    body: textTemplate(body, matchers.$, { ...places, matchers: [...places.matchers, '$'] }),
  };
}

/** The place of the first text that has this key. */
function findKey(value: Json | undefined, place: Place, wanted: string): Place | undefined {
  if (!Array.isArray(value) && !isObject(value)) return undefined;
  for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    const here = [...place, key];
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

/** The builder's errors start with the place that they are about. */
function locating<T>(side: Side, compile: () => T): T {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    const [, path, cause] =
      new RegExp(`^${side}((?:\\.\\w+|\\[\\d+\\]|\\['.*?'\\])*) (.*)$`, 's').exec(error.message) ?? [];
    throw new Fault(
      [side, ...((parsePath(`$${path ?? ''}`) ?? []) as Place)],
      cause ?? `cannot be imported: ${error.message}`,
    );
  }
}
