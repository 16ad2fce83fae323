/** Requests, responses and messages as the suite's tables give them, built without Handfast's reader. */
import assert from 'node:assert/strict';
import { mapValues, type Json, type JsonObject } from '../../../src/support/json';
import type { WireRequest } from '../loopback';
import { metadataValue, type Fixtures } from './fixtures';
import type { Row } from './scenarios';

export interface Part {
  headers: [name: string, value: string][];
  contentType?: string;
  bytes?: Buffer;
  metadata?: JsonObject;
  matchingRules?: JsonObject;
  generators?: JsonObject;
}

export type RequestPart = Part & { method: string; path: string; query: string };
export type ResponsePart = Part & { status: number };

export interface Exchange {
  request: RequestPart;
  response: ResponsePart;
}

export const PLAIN: Exchange = {
  request: { method: 'GET', path: '/', query: '', headers: [] },
  response: { status: 200, headers: [] },
};

/** The columns that only label a row. */
const LABELS = ['No', 'desc'];

/** What the row leaves out stays as it is. A column that nothing reads is an error. */
export function changedPart<T extends Part>(part: T, row: Row, fixtures: Fixtures): T {
  const { headers, 'raw headers': lines = headers, body, 'content type': type, metadata, ...others } = row;
  const { 'matching rules': rules, generators, ...unread } = others;
  assert.deepEqual(
    Object.keys(unread).filter((name) => !LABELS.includes(name)),
    [],
    'Unknown columns',
  );
  const payload = body === undefined ? undefined : fixtures.payload(body);
  return {
    ...part,
    contentType: type ?? payload?.contentType ?? part.contentType,
    ...(payload && { bytes: payload.bytes }),
    ...(lines && { headers: [...lines.matchAll(/'([^:]+): *([^']*)'/g)].map(([, name, value]) => [name, value]) }),
    ...(metadata && { metadata: metadataIn(metadata) }),
    ...(rules && { matchingRules: fixtures.object(rules) }),
    ...(generators && { generators: fixtures.object(generators) }),
  };
}

export function changedRequest(request: RequestPart, row: Row, fixtures: Fixtures): RequestPart {
  const { method = request.method, path = request.path, query = request.query, ...rest } = row;
  return { ...changedPart(request, rest, fixtures), method, path, query };
}

export function changedResponse(response: ResponsePart, row: Row, fixtures: Fixtures): ResponsePart {
  const { status = response.status, ...rest } = row;
  return { ...changedPart(response, rest, fixtures), status: Number(status) };
}

/** In a row for both sides, the response's columns start with that word. */
export function changedExchange({ request, response }: Exchange, row: Row, fixtures: Fixtures): Exchange {
  const [ofRequest, ofResponse]: [Row, Row] = [{}, {}];
  for (const [heading, cell] of Object.entries(row)) {
    if (heading === 'response') ofResponse.status = cell;
    else if (heading === 'response content') ofResponse['content type'] = cell;
    else if (heading.startsWith('response ')) ofResponse[heading.slice('response '.length)] = cell;
    else ofRequest[heading] = cell;
  }
  return {
    request: changedRequest(request, ofRequest, fixtures),
    response: changedResponse(response, ofResponse, fixtures),
  };
}

/** A JSON object, or `KEY=VALUE; KEY=VALUE`. */
function metadataIn(cell: string): JsonObject {
  if (cell.startsWith('{')) return JSON.parse(cell) as JsonObject;
  const pairs = cell.split('; ').map((pair) => pair.split(/=(.*)/));
  return Object.fromEntries(pairs.map(([key = '', value = '']) => [key, metadataValue(value)]));
}

/** From a table with the columns `key` and `value`. */
export function metadataOf(rows: Row[]): JsonObject {
  return Object.fromEntries(rows.map(({ key = '', value = '' }) => [key, metadataValue(value)]));
}

/** From a table with a column for each parameter. */
export function paramsOf([row = {}]: Row[]): JsonObject {
  return mapValues(row, (cell) => JSON.parse(cell) as Json);
}

export function headersOf({ headers, contentType }: Part): Part['headers'] {
  return contentType === undefined ? headers : [...headers, ['Content-Type', contentType]];
}

export function onTheWire(request: RequestPart): WireRequest {
  const { method, path, query, bytes = Buffer.alloc(0) } = request;
  return { method, target: query ? `${path}?${query}` : path, rawHeaders: headersOf(request).flat(), body: bytes };
}
