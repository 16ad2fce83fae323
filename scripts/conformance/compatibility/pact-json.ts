/** Writes parts as a pact of the scenario's own specification has them, for Handfast's reader to read. */
import assert from 'node:assert/strict';
import { isUtf8 } from 'node:buffer';
import type { HttpInteraction } from '../../../src/core/pact/model';
import { readInteraction } from '../../../src/core/pact/read';
import type { Json, JsonObject } from '../../../src/support/json';
import { headersOf, type Exchange, type Part } from './parts';

export function httpJson(description: string, { request, response }: Exchange, version: number): JsonObject {
  const common = (part: Part): JsonObject => ({
    headers: Object.fromEntries(headersOf(part).map(([name, value]) => [name, version === 4 ? [value] : value])),
    ...contentJson('body', part, version),
  });
  const { method, path, query } = request;
  const search = new URLSearchParams(query);
  const byName = Object.fromEntries([...search.keys()].map((name) => [name, search.getAll(name)]));
  return {
    ...(version === 4 && { type: 'Synchronous/HTTP' }),
    description,
    request: { method, path, ...(query !== '' && { query: version < 3 ? query : byName }), ...common(request) },
    response: { status: response.status, ...common(response) },
  };
}

export function messageJson(description: string, message: Part, version: number): JsonObject {
  const { contentType, metadata } = message;
  return {
    ...(version === 4 && { type: 'Asynchronous/Messages' }),
    description,
    metadata: { ...(contentType && { contentType }), ...metadata },
    ...contentJson('contents', message, version),
  };
}

function contentJson(key: string, part: Part, version: number): JsonObject {
  const { bytes, contentType, matchingRules, generators } = part;
  const expectations = { ...(matchingRules && { matchingRules }), ...(generators && { generators }) };
  if (bytes === undefined) return expectations;
  const encoded = isUtf8(bytes) ? false : 'base64';
  const text = bytes.toString(encoded || 'utf8');
  const content = contentType?.endsWith('json') ? (JSON.parse(text) as Json) : text;
  return {
    [key]: version === 4 ? { content, encoded, ...(contentType && { contentType }) } : content,
    ...expectations,
  };
}

export function pactText(consumer: string, provider: string, interaction: JsonObject, version: number): string {
  return JSON.stringify({
    consumer: { name: consumer },
    provider: { name: provider },
    [version === 4 || 'request' in interaction ? 'interactions' : 'messages']: [interaction],
    metadata: { pactSpecification: { version: version === 4 ? '4.0' : `${version}.0.0` } },
  });
}

export function readExchange(description: string, exchange: Exchange, version: number): HttpInteraction {
  const interaction = readInteraction(httpJson(description, exchange, version), version, description);
  assert(interaction.kind === 'http', `Handfast does not read it: ${JSON.stringify(interaction)}`);
  return interaction;
}
