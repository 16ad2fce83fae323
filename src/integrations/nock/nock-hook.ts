// All that Handfast knows of nock's insides. Its public API gives bodies parsed or as hex, takes one method at a
// time, and says nothing of a request until it is complete.
import http from 'node:http';
import type { Interceptor, ReplyFnContext } from 'nock';
import { codedError } from '../../support/errors';
import { hostForSocket, hostInUrl } from '../../support/http-syntax';
import { realProcess } from '../../support/real-process';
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
export interface NockRequest extends http.ClientRequest {
  options: NockOptions;
  headers: object;
  requestBodyBuffers: Buffer[];
  /** Nock's own list for the host, which it searches from the start. */
  interceptors: Matcher[];
}

interface Matcher {
  basePath: string;
  /** Asked when a request's head has arrived. */
  matchOrigin(options: NockOptions): boolean;
  /** Asked when its body has. */
  match(request: NockRequest, options: NockOptions, body: string): boolean;
}

export type NockReply = [status: number, body: Buffer, rawHeaders: string[]];

export interface WholeRequest {
  method: string;
  url: URL;
  headers: http.OutgoingHttpHeaders;
  bytes: Buffer;
}

export interface HookListener {
  wants(url: URL): boolean;
  begun(method: string, url: URL): void;
  ended(method: string, url: URL): void;
  /** For an ended request that none of the user's own interceptors takes. */
  answer(request: WholeRequest): Promise<NockReply>;
}

export interface Hook {
  /** By `nock.cleanAll()`. */
  wasCleaned(): boolean;
  remove(): void;
}

const ours = new WeakSet<Matcher>();

/** One interceptor that sees each request to the origin first, and is the last to answer it. */
export function hookInto(origin: string, listener: HookListener): Hook {
  const replies = new WeakMap<object, Promise<NockReply>>();
  // Nock consults this filter just before it starts each request. It takes no other host.
  const filteringScope = (basePath: string): boolean => {
    if (basePath === interceptor.basePath) lendRealNextTick();
    return false;
  };
  const scope = nock(origin, { filteringScope }).persist();
  // Optional, so that it is never among the user's pending mocks.
  const interceptor: Interceptor & Matcher = scope.intercept(/.*/, 'ANY').optionally() as Interceptor & Matcher;
  ours.add(interceptor);

  interceptor.matchOrigin = (options) => {
    const url = urlOf(options);
    if (!listener.wants(url)) return false;
    listener.begun(options.method ?? 'GET', url);
    return true;
  };
  interceptor.match = (request, options, body) => {
    const [method, url] = [options.method ?? 'GET', urlOf(options)];
    if (!listener.wants(url)) return false;
    listener.ended(method, url);
    if (request.interceptors.some((other) => !ours.has(other) && other.match(request, options, body))) return false;
    const bytes = Buffer.concat(request.requestBodyBuffers);
    replies.set(request, listener.answer({ method, url, headers: request.getHeaders(), bytes }));
    return true;
  };
  // If nock saw a JSON content type, it would parse the body, and throw where nothing can catch it.
  scope.on('request', (request: NockRequest) => (request.headers = {}));
  interceptor.reply(function (this: ReplyFnContext) {
    return replies.get(this.req) as Promise<NockReply>;
  });

  // A scope of the user's with a pattern for a host may hide the list that nock put it in.
  const list = listFor(new URL(origin));
  const takeOut = (): void => void (list?.includes(interceptor) && list.splice(list.indexOf(interceptor), 1));
  const remove = (): void => {
    nock.removeInterceptor(interceptor);
    takeOut();
  };
  if (list === undefined) {
    remove();
    throw codedError('nock-off', `nock does not intercept ${origin}. Is NOCK_OFF set?`);
  }
  takeOut();
  list.unshift(interceptor);
  return { wasCleaned: () => scope.activeMocks().length === 0, remove };
}

/** A request that is never written is the only way to nock's list. */
function listFor({ protocol, hostname, port }: URL): Matcher[] | undefined {
  if (process.env.NOCK_OFF === 'true') return undefined;
  const options = { protocol, proto: protocol.slice(0, -1), hostname: hostForSocket(hostname), port };
  const probe = new http.ClientRequest(options).on('error', () => undefined) as Partial<NockRequest>;
  return probe.interceptors;
}

export function urlOf({ proto, hostname, port, path = '/' }: NockOptions): URL {
  return new URL(`${proto}://${hostInUrl(hostname)}:${port}${path}`);
}

const realNextTick = realProcess.nextTick.bind(realProcess);

/** Nock is about to start a request with `process.nextTick`, which Jest's fake timers would never run. */
function lendRealNextTick(): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { nextTick } = process;
  if (nextTick === realNextTick) return;
  process.nextTick = realNextTick;
  void Promise.resolve().then(() => {
    if (process.nextTick === realNextTick) process.nextTick = nextTick;
  });
}
