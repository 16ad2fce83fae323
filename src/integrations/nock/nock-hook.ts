/** Handfast's interceptors, made with nock's public API. */
import type { Interceptor, ReplyFnContext } from 'nock';
import { METHODS, type ClientRequest, type OutgoingHttpHeaders } from 'node:http';
import { BaseUrl } from '../../stub/base-url';
import { codedError } from '../../support/errors';
import { hostInUrl } from '../../support/http-syntax';
import { nock } from './load-nock';

/** How nock describes where a request goes. */
export interface NockOptions {
  method?: string;
  proto: string;
  hostname: string;
  port: number | string;
  path?: string;
}

/** The request that nock makes of each one that it intercepts. */
export interface NockRequest extends ClientRequest {
  options: NockOptions;
  headers: object;
  /** Read because the body that nock offers is text or hex, with no sign of which. */
  requestBodyBuffers: Buffer[];
}

export type NockReply = [status: number, body: Buffer, rawHeaders: string[]];

export interface WholeRequest {
  method: string;
  url: URL;
  headers: OutgoingHttpHeaders;
  bytes: Buffer;
}

export interface HookListener {
  wants(url: URL): boolean;
  /** This copy of nock has a request to the origin, which the user's own interceptors may yet take. */
  consulted(): void;
  /** Nock does not say the method until the request is complete. */
  begun(url: URL): void;
  ended(method: string, url: URL): void;
  /** For an ended request that none of the user's own interceptors takes. */
  answer(request: WholeRequest): Promise<NockReply>;
}

export interface Hook {
  /** By `nock.cleanAll()`. */
  wasCleaned(): boolean;
  remove(): void;
}

/**
 * Nock tries interceptors in their order, for one method each. So for each method, one comes early to hear of a request,
 * and moves another to the end, where it answers what the user's have left.
 */
export function hookInto({ origin, port }: BaseUrl, listener: HookListener): Hook {
  if (process.env.NOCK_OFF === 'true')
    throw codedError('nock-off', `nock does not intercept ${origin}. Is NOCK_OFF set?`);
  const { protocol, hostname } = new URL(origin);
  const basePath = `${protocol}//${hostname}:${port}`;
  // Nock consults this filter just before it starts each request. It takes no other host.
  const filteringScope = (asked: string): boolean => {
    if (asked === basePath) listener.consulted();
    return false;
  };
  const earlierPaths = pathPatternsAt(basePath);
  const scope = nock(patternFor(basePath) ?? origin, { filteringScope }).persist();
  // If nock saw a JSON content type, it would parse the body, and throw where nothing can catch it.
  scope.on('request', (request: NockRequest) => (request.headers = {}));

  const interceptors = new Map<string, Interceptor>();
  const put = (name: string, method: string, takes: (url: URL) => boolean): void => {
    const earlier = interceptors.get(name);
    if (earlier) nock.removeInterceptor(earlier);
    const isTaken = (path: string): boolean => listener.wants(new URL(origin + path)) && takes(new URL(origin + path));
    // Optional, so that it is never among the user's pending mocks.
    const interceptor = scope
      .intercept(isTaken, method)
      .matchHeader('host', (host = '') => host.toLowerCase().replace(/:\d+$/, '') === hostname)
      .optionally();
    interceptor.reply(function (this: ReplyFnContext) {
      const request = this.req as unknown as NockRequest;
      return listener.answer({
        method,
        url: urlOf(request.options),
        headers: request.getHeaders(),
        bytes: Buffer.concat(request.requestBodyBuffers),
      });
    });
    interceptors.set(name, interceptor);
  };

  // No request has this method, so it is asked only when a head has arrived, and spares the others that question.
  put('head', 'UNHEARD-OF', (url) => {
    // At this point nock tries a pattern with the query, and later without. We would never hear that request end.
    if (!earlierPaths.some((pattern) => pattern.test(url.pathname))) listener.begun(url);
    return true;
  });
  for (const method of METHODS) {
    put(`hear ${method}`, method, (url) => {
      listener.ended(method, url);
      put(`answer ${method}`, method, () => true);
      return false;
    });
  }
  for (const method of METHODS) put(`answer ${method}`, method, () => true);
  return {
    wasCleaned: () => scope.activeMocks().length === 0,
    remove: () => interceptors.forEach((interceptor) => nock.removeInterceptor(interceptor)),
  };
}

/** Nock keeps one list for each host or pattern, and uses only the first that fits. So ours join a user's pattern. */
function patternFor(basePath: string): RegExp | undefined {
  const patterns = nock.activeMocks().flatMap((mock) => {
    const [, source, flags] = /^\S+ \/((?:\\.|\[(?:\\.|[^\]])*\]|[^/\\])+)\/([imsu]*)/.exec(mock) ?? [];
    return source === undefined ? [] : new RegExp(source, flags);
  });
  return patterns.find((pattern) => pattern.test(basePath));
}

/** The patterns that the user's interceptors have for their paths. */
function pathPatternsAt(basePath: string): RegExp[] {
  return nock.activeMocks().flatMap((mock) => {
    const [, base, source, flags] = /^\S+ (\S+?:\d+)\/\/(.+)\/([imsu]*)$/.exec(mock) ?? [];
    return base === basePath && source !== undefined ? new RegExp(source, flags) : [];
  });
}

export function urlOf({ proto, hostname, port, path = '/' }: NockOptions): URL {
  return new URL(`${proto}://${hostInUrl(hostname)}:${port}${path}`);
}
