import type { OutgoingHttpHeaders } from 'node:http';
import { headerValues, toPairs, toRequest, type ActualRequest, type ActualResponse } from '../../core/pact/model';
import type { NockReply, WholeRequest } from './nock-hook';

/** The request as a server would have seen it. */
export function fromNock({ method, headers, bytes }: WholeRequest, target: string): ActualRequest {
  // Only `fetch` comes without a Connection header. Nock takes it before it has added its defaults.
  const defaults: OutgoingHttpHeaders =
    headers.connection === undefined
      ? { accept: '*/*', ...(bytes.length > 0 && { 'content-length': bytes.length }) }
      : {};
  const rawHeaders = Object.entries({ ...defaults, ...headers }).flatMap(([name, value]) => [name, String(value)]);
  return toRequest(method, target, rawHeaders, bytes);
}

/** Nock keeps the body of a GET only if its length is given, and never that of a HEAD. */
export function hasLostBody({ method, headers, bytes }: WholeRequest): boolean {
  const hasBody = Number(headers['content-length']) > 0 || headers['transfer-encoding'] !== undefined;
  return (method === 'GET' || method === 'HEAD') && hasBody && bytes.length === 0;
}

/** The response as a server would have sent it. Without a length, a client that keeps connections alive would hang. */
export function toNock({ status, headers, body }: ActualResponse, method: string): NockReply {
  const hasNoBody = method === 'HEAD' || status === 204 || status === 304;
  const bytes = Buffer.from((hasNoBody ? undefined : body?.bytes) ?? []);
  const isFramed = hasNoBody || ['content-length', 'transfer-encoding'].some((name) => headerValues(headers, name));
  return [status, bytes, [...toPairs(headers).flat(), ...(isFramed ? [] : ['Content-Length', String(bytes.length)])]];
}
