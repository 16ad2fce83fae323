/** An interaction from a request and a response that were only observed. The answer is matched by type. */
import { Content } from '../core/match/body/content';
import { formFields } from '../core/match/fields';
import { decodePath } from '../core/match/path';
import { typeOf } from '../core/match/values';
import { digestOf } from '../core/pact/content-identity';
import type { ActualRequest, ActualResponse } from '../core/pact/model';
import { headerValues } from '../core/pact/model';
import { Secrets } from '../core/pact/secrets';
import { writeInteraction } from '../core/pact/write';
import { codedError } from '../support/errors';
import type { Json } from '../support/json';
import { canonicalJson, isObject, mapValues, stringifyJson } from '../support/json';
import { isSecretName } from '../support/secret-names';
import type { PlannedInteraction } from './plan';
import { toHttpInteraction } from './plan';
import { compileRequest, compileResponse } from './template/compile-http';
import { arrayContaining, eachLike, like } from './template/matchers';

const PLACEHOLDER = 'not-recorded';

/** Of the headers, only those that choose a format are kept. The others are the browser's, or credentials. */
export function planOfObserved(
  request: ActualRequest,
  response: ActualResponse,
): Pick<PlannedInteraction, 'description' | 'expected' | 'answer' | 'isObserved'> {
  const [sent, received] = [Content.of(request), Content.of(response)];
  const accept = headerValues(request.headers, 'accept')?.join(', ');
  const query = Object.fromEntries(Object.entries(request.query).filter(([name]) => !isSecretName(name)));
  const expected = compileRequest({
    method: request.method,
    path: decodePath(request.path),
    query,
    headers: { ...typeHeader(sent), Accept: accept === '*/*' ? undefined : accept },
    body: bodyOf(sent, (example) => example),
  });
  const answer = compileResponse({
    status: response.status,
    headers: typeHeader(received),
    body: bodyOf(received, (example) => like(byType(example))),
  });
  // Tests may get different answers to one request, and each needs a description of its own.
  const mark = digestOf(
    stringifyJson(writeInteraction(toHttpInteraction({ description: '', states: [], expected, answer }), 4)),
  ).slice(0, 6);
  return {
    description: `${request.method} ${expected.request.path} answers ${response.status} (${mark})`,
    expected,
    answer,
    isObserved: true,
  };
}

function typeHeader(content: Content | undefined): { 'Content-Type'?: string } {
  return content?.bytes.length && content.type ? { 'Content-Type': content.type } : {};
}

function bodyOf(content: Content | undefined, toTemplate: (example: Json | Buffer) => unknown): unknown {
  if (!content?.bytes.length) return undefined;
  if (/json$/.test(content.type) && content.json) return toTemplate(withoutCredentials(content.json.exact, ''));
  if (content.type === 'application/x-www-form-urlencoded') return withoutCredentials(formFields(content.text), '');
  if (content.type.startsWith('multipart/'))
    throw codedError(
      'invalid-contract',
      'A multipart body cannot be recorded from msw. Write a contract() for it, outside the base URL that is recorded.',
    );
  return toTemplate(
    /^text\/|xml$/.test(content.type) ? new Secrets().hideIn(content.text) : Buffer.from(content.bytes),
  );
}

function withoutCredentials(value: Json, name: string): Json {
  if (typeof value === 'string') return isSecretName(name) ? PLACEHOLDER : value;
  if (Array.isArray(value)) return value.map((item) => withoutCredentials(item, name));
  return isObject(value) ? mapValues(value, withoutCredentials) : value;
}

/** Under `like` alone, an empty list would pass for one with items, and all items would have to be like the first. */
function byType(value: Json | Buffer): unknown {
  if (Buffer.isBuffer(value)) return value;
  if (isObject(value)) return mapValues(value, byType);
  if (!Array.isArray(value) || value.length === 0) return value;
  const shapes = [...new Map(value.toReversed().map((item) => [shapeOf(item), item])).values()];
  return shapes.length === 1
    ? eachLike(byType(shapes[0] ?? null))
    : arrayContaining(...shapes.map((item) => like(byType(item))));
}

function shapeOf(value: Json): string {
  if (Array.isArray(value)) return `[${[...new Set(value.map(shapeOf))].sort().join()}]`;
  return isObject(value) ? canonicalJson(mapValues(value, shapeOf)) : typeOf(value);
}
