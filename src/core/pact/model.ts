import { fromText, toText } from '../../support/bytes';
import type { ErrorCode } from '../../support/error-codes';
import { HandfastError } from '../../support/errors';
import type { JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';

/** A pact of any specification version, in the terms of V4. */
export interface Pact {
  consumer: string;
  provider: string;
  interactions: Interaction[];
  /** Its tests had schemas for the provider's answers, which it does not hold. */
  lostSchemas?: boolean;
  /** It has schemas from a release that wrote a loose object like any other. */
  hidesLooseObjects?: boolean;
}

/** Where the specifications, and the tools before them, put an interaction's states. */
export const STATE_KEYS = ['providerStates', 'provider_states', 'providerState', 'provider_state'] as const;

export interface ProviderState {
  name: string;
  params: JsonObject;
}

interface Described {
  description: string;
  states: ProviderState[];
  /** The consumer marked it as not yet expected to pass. */
  pending?: boolean;
  /** The broker's name for it, which a result refers to. */
  id?: string;
  /** The specification in which Handfast wrote its pact, if Handfast did. V2 counts as 3. */
  recordedAs?: 3 | 4;
}

export interface HttpInteraction extends Described {
  kind: 'http';
  request: HttpRequest;
  response: HttpResponse;
  comments?: JsonObject;
}

export interface MessageInteraction extends Described {
  kind: 'message';
  /** What the consumer sends first, in request-and-reply. */
  request?: ExpectedMessage;
  /** What the provider sends: one message, or each of the replies. */
  messages: [ExpectedMessage, ...ExpectedMessage[]];
  comments?: JsonObject;
}

/** An interaction that Handfast can name but not judge. It is never a pass. */
export interface UnsupportedInteraction extends Described {
  kind: 'unsupported';
  reason: string;
}

export type Interaction = HttpInteraction | MessageInteraction | UnsupportedInteraction;

export type MultiMap = Record<string, string[]>;

export interface Body {
  bytes: Uint8Array;
  contentType?: string;
}

/** What travels, whether it is expected or was seen. */
export interface HttpMessage {
  headers: MultiMap;
  /** In a contract, no body means that it is not looked at, and an empty one that there must be none. */
  body?: Body;
}

export interface ActualRequest extends HttpMessage {
  method: string;
  /** Percent-encoded, as on the wire. */
  path: string;
  query: MultiMap;
  /** The query as the pact spells it, where `query` alone would not give the same text. */
  search?: string;
}

export interface ActualResponse extends HttpMessage {
  status: number;
}

/** By category (`body`, `header`, `query`, `path`, `status`, `metadata`), each as a V4 file has it. */
export type ByCategory = Record<string, JsonObject>;

export interface Expectations {
  rules: ByCategory;
  generators: ByCategory;
}

export type HttpRequest = ActualRequest & Expectations;
export type HttpResponse = ActualResponse & Expectations;

export interface Message {
  /** In a contract, none means that they are not looked at. */
  contents?: Body;
  metadata: JsonObject;
}

/** The rules and generators of its contents are under `body`. */
export type ExpectedMessage = Message & Expectations;

export function headerValues(headers: MultiMap, name: string): string[] | undefined {
  const wanted = name.toLowerCase();
  const key = Object.hasOwn(headers, wanted)
    ? wanted
    : Object.keys(headers).find((one) => one.toLowerCase() === wanted);
  return key === undefined ? undefined : headers[key];
}

export function toMultiMap(pairs: Iterable<readonly [string, string]>): MultiMap {
  const byName = [...groupBy(pairs, ([name]) => name)];
  return Object.fromEntries(byName.map(([name, group]) => [name, group.map(([, value]) => value)]));
}

export function toPairs(map: MultiMap): [string, string][] {
  return Object.entries(map).flatMap(([name, values]) => values.map((value): [string, string] => [name, value]));
}

/** Headers as Node lists them, name and value in turn. Names become lower case. */
export function fromRawHeaders(raw: readonly string[]): MultiMap {
  return toMultiMap(raw.flatMap((name, i) => (i % 2 === 0 ? [[name.toLowerCase(), raw[i + 1] ?? ''] as const] : [])));
}

/** A request from the parts in which a server gets it. */
export function toRequest(
  method: string,
  target: string,
  rawHeaders: readonly string[],
  bytes: Uint8Array,
): ActualRequest {
  const [path = '', ...afterPath] = target.split('?');
  const search = afterPath.join('?');
  return {
    method,
    path,
    query: toMultiMap(new URLSearchParams(search)),
    ...(search !== '' && { search }),
    headers: fromRawHeaders(rawHeaders),
    body: bytes.length > 0 ? { bytes } : undefined,
  };
}

/** Escapes what cannot stand in a path, and leaves slashes and existing escapes alone. */
export function encodePath(path: string): string {
  return path.replace(/[^\w\-.~!$&'()*+,;=:@/%[\]|^]+/gu, (text) =>
    Array.from(fromText(text), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );
}

/** The path and query of a request, as they go on the wire. */
export function targetOf({ path, query, search }: ActualRequest): string {
  if (search) return `${encodePath(path)}?${search.split('?').map(encodePath).join('?')}`;
  const pairs = toPairs(query).map((pair) => pair.map(encodeComponent).join('='));
  return encodePath(path) + (pairs.length === 0 ? '' : `?${pairs.join('&')}`);
}

/** In one spelling, so that a credential's name is recognised however the client escaped it. */
export function shownTargetOf(request: ActualRequest): string {
  return targetOf({ ...request, search: undefined });
}

/** `encodeURIComponent` throws on half a surrogate pair. The trip through UTF-8 replaces it. */
export function encodeComponent(text: string): string {
  return encodeURIComponent(/[\ud800-\udfff]/.test(text) ? toText(fromText(text)) : text);
}

/** The pact is well-formed, but this interaction needs something that Handfast cannot judge. */
export class Unsupported extends HandfastError {
  constructor(reason: string) {
    super('unsupported' satisfies ErrorCode, reason);
  }
}

/** The query of a request as it goes on the wire, without its `?`. */
export function queryTextOf(request: ActualRequest): string {
  return targetOf({ ...request, path: '' }).slice(1);
}
