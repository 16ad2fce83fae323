import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest } from 'node:http';
import { hostInUrl } from '../../support/http-syntax';
import { nock } from './load-nock';
import { urlOf, type NockOptions, type NockRequest } from './nock-hook';

export type Escape = 'unmatched' | 'unseen' | 'double-slash';

export interface EscapeListener {
  /** Gives the error to stop the request with, or nothing if the request is for another base URL. */
  escaped(escape: Escape, method: string, url: URL): Error | undefined;
  /** Some copy of nock took this request from Node's `http`, so an interceptor should hear of it. */
  diverted(method: string, url: URL): void;
}

export interface Watch {
  /** Someone has removed the listeners of `nock.emitter`. */
  wasUnsubscribed(): boolean;
  stop(): void;
}

/** Tells of requests that reach no interceptor, and stops those that can be stopped. */
export function watchEscapes(listener: EscapeListener): Watch {
  const onNoMatch = (request: NockRequest | NockOptions, complete?: NockOptions): void => {
    const options = complete ?? ('options' in request ? request.options : request);
    const error = listener.escaped('unmatched', options.method ?? 'GET', urlOf(options));
    // Nock refuses a complete request itself. It is about to let any other go to the network.
    if (error !== undefined && complete === undefined) throw error;
  };
  const onHttp = (message: unknown): void => {
    const { request } = message as { request: ClientRequest };
    const url = addressOf(request);
    if (url === undefined) return;
    const isDiverted = request.socket !== null && 'respondWith' in request.socket;
    // Nock reads what follows two slashes as a host.
    if (isDiverted && !request.path.startsWith('//')) return listener.diverted(request.method, url);
    const error = listener.escaped(isDiverted ? 'double-slash' : 'unseen', request.method, url);
    if (error !== undefined) request.destroy(error);
  };
  const onFetch = (message: unknown): void => {
    const { method, origin, path } = (message as { request: { method: string; origin: unknown; path: string } })
      .request;
    const url = parse(String(origin), path);
    if (url !== undefined) listener.escaped('unseen', method, url);
  };

  nock.emitter.prependListener('no match', onNoMatch);
  subscribe('http.client.request.start', onHttp);
  subscribe('undici:request:create', onFetch);
  return {
    wasUnsubscribed: () => !nock.emitter.listeners('no match').includes(onNoMatch),
    stop() {
      nock.emitter.off('no match', onNoMatch);
      unsubscribe('http.client.request.start', onHttp);
      unsubscribe('undici:request:create', onFetch);
    },
  };
}

function addressOf(request: ClientRequest): URL | undefined {
  const [port = ''] = /:\d+$/.exec(String(request.getHeader('host'))) ?? [];
  return parse(`${request.protocol}//${hostInUrl(request.host)}${port}`, request.path);
}

/** A request to a proxy has the whole URL for its path. */
function parse(origin: string, path: string): URL | undefined {
  const text = path.startsWith('/') ? origin + path : path;
  return URL.canParse(text) ? new URL(text) : undefined;
}
