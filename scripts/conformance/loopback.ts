import { once } from 'node:events';
import { request, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import { buffer } from 'node:stream/consumers';

export interface WireRequest {
  method: string;
  /** The path and the query. */
  target: string;
  /** Name and value in turn, so that a name can be repeated. */
  rawHeaders: string[];
  body: Buffer;
}

export interface WireResponse {
  status: number;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

/** Sends the request as it is. `fetch` would add headers of its own, and join repeated ones. */
export async function send(baseUrl: string, { method, target, rawHeaders, body }: WireRequest): Promise<WireResponse> {
  const headers = ['Host', new URL(baseUrl).host, 'Content-Length', String(body.length), ...rawHeaders];
  const outgoing = request(baseUrl, { method, path: target, headers, agent: false, signal: AbortSignal.timeout(5000) });
  const [response] = (await once(outgoing.end(body), 'response')) as [IncomingMessage];
  return { status: response.statusCode ?? 0, headers: response.headers, body: await buffer(response) };
}
