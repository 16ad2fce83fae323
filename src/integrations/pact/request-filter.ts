/** `requestFilter` is Express middleware, so each request goes through a real Express app on its way to the provider. */
import express, { type NextFunction, type Request, type Response } from 'express';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { parse, stringify, type ParsedUrlQueryInput } from 'node:querystring';
import { isJsonType, kindOf } from '../../core/pact/body/media-type';
import type { ActualResponse } from '../../core/pact/model';
import { codedError, HandfastError, messageOf } from '../../support/errors';
import { FRAMING_HEADERS } from '../../support/http-syntax';
import type { OutgoingRequest, Relay } from '../../verify/options';
import { Sender } from '../../verify/provider/send';
import type { RequestFilter } from './verifier';

/** One request on its way through. They come one at a time. */
interface FilteredRequest {
  request: OutgoingRequest;
  send: Parameters<Relay>[1];
  /** The body as the filter got it, to tell whether it changed that. */
  parsed?: string;
  answer?: ActualResponse;
  failure?: { error: unknown };
}

/** The provider's answer is decoded already, so these would be untrue on the way back. */
const TRANSPORT_HEADERS = [...FRAMING_HEADERS, 'content-encoding'];

export async function startFilter(filter: RequestFilter, timeoutMs: number): Promise<{ relay: Relay; stop(): void }> {
  let current: FilteredRequest;
  const app = express()
    .disable('x-powered-by')
    .use((request, _response, next) => {
      request.resume();
      request.body = parsedBody(current.request);
      current.parsed = JSON.stringify(request.body);
      next();
    })
    .use(filter)
    .use((request: Request, response: Response) => forward(current, request, response))
    .use((error: unknown, _request: Request, response: Response, _next: NextFunction) => {
      current.failure = { error };
      response.status(500).end();
    });
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = new URL(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  const sender = new Sender();

  const relay: Relay = async (request, send) => {
    const filtering: FilteredRequest = (current = { request, send });
    const response = await sender.send(origin, request, timeoutMs).catch((error: Error) => {
      throw codedError('hook-failed', `The requestFilter did not pass the request on: ${error.message}. Call next().`);
    });
    const { failure, answer } = filtering;
    if (failure?.error instanceof HandfastError) throw failure.error;
    if (failure) throw codedError('hook-failed', `The requestFilter failed: ${messageOf(failure.error)}.`);
    const wire = Object.entries(answer?.headers ?? {}).filter(([name]) => TRANSPORT_HEADERS.includes(name));
    return { ...response, headers: { ...response.headers, ...Object.fromEntries(wire) } };
  };
  return {
    relay,
    stop() {
      sender.close();
      server.close().closeAllConnections();
    },
  };
}

function parsedBody({ headers, body }: OutgoingRequest): unknown {
  const type = String(headers['content-type']);
  try {
    if (body && kindOf(type) === 'form') return parse(body.toString());
    return body && isJsonType(type) ? JSON.parse(body.toString()) : body;
  } catch {
    // A contract may send broken JSON on purpose.
    return body;
  }
}

async function forward(filtering: FilteredRequest, filtered: Request, response: Response): Promise<void> {
  const { request, send, parsed } = filtering;
  const isOwnHost = filtered.headers.host === `127.0.0.1:${filtered.socket.localPort}`;
  const all = { ...filtered.headers, ...(isOwnHost && { host: undefined }) };
  const headers = Object.entries(all).flatMap(([name, value]) =>
    value === undefined || FRAMING_HEADERS.includes(name) ? [] : [[name.toLowerCase(), value] as const],
  );
  // Unless the filter has changed it, the body keeps its bytes, and so the spelling of its numbers.
  const body =
    JSON.stringify(filtered.body) === parsed ? request.body : bytesOf(filtered.body, filtered.get('content-type'));
  const answer = (filtering.answer = await send({
    method: filtered.method,
    path: filtered.url,
    headers: Object.fromEntries(headers),
    body,
  }));
  response.status(answer.status);
  for (const [name, values] of Object.entries(answer.headers))
    if (!TRANSPORT_HEADERS.includes(name)) response.setHeader(name, values);
  response.end(answer.body?.bytes);
}

function bytesOf(body: unknown, type: string | undefined): Buffer | undefined {
  if (body === undefined || Buffer.isBuffer(body)) return body;
  if (typeof body === 'string') return Buffer.from(body);
  return Buffer.from(kindOf(type) === 'form' ? stringify(body as ParsedUrlQueryInput) : JSON.stringify(body));
}
