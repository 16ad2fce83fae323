/** Every kind of app that `verify` can start, as a request listener. */
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { messageOf } from '../../support/errors';

type FetchHandler = (request: Request) => Response | Promise<Response>;

/** A request listener or an Express app, an `http.Server`, a fetch handler, or an app of Fastify, Hono, Koa or Nest. */
export type App =
  | RequestListener
  | FetchHandler
  | { fetch(request: Request): Response | Promise<Response> }
  | { routing: unknown; ready: unknown }
  | { callback(): unknown }
  | { getHttpServer(): unknown }
  | { closeAllConnections(): void };

/** The members by which the kinds of app are told apart. */
interface AppMembers {
  fetch?: FetchHandler;
  ready?(): PromiseLike<unknown>;
  routing?: RequestListener;
  callback?(): RequestListener;
  init?(): Promise<unknown>;
  getHttpAdapter?(): { getInstance(): App };
  closeAllConnections?: unknown;
  emit(event: 'request', request: IncomingMessage, response: ServerResponse): boolean;
}

export function isApp(value: unknown): boolean {
  const parts = value as Partial<AppMembers> | null;
  return (
    typeof value === 'function' ||
    [parts?.fetch, parts?.routing, parts?.callback, parts?.getHttpAdapter, parts?.closeAllConnections].some(
      (part) => typeof part === 'function',
    )
  );
}

/** The app's own server is never started or closed, so its owner can go on using it. `misused` gets the cause if the app turns out to be of another kind. */
export async function listenerOf(app: App, misused: (cause: string) => void): Promise<RequestListener> {
  if (typeof app === 'function')
    return app.length === 1
      ? fromFetchHandler(app as FetchHandler)
      : detectingFetchHandler(app as RequestListener, misused);
  const parts = app as AppMembers;
  if (parts.getHttpAdapter) {
    await parts.init?.();
    return listenerOf(parts.getHttpAdapter().getInstance(), misused);
  }
  if (parts.routing) {
    await parts.ready?.();
    return parts.routing.bind(app);
  }
  if (parts.callback) return parts.callback();
  return parts.fetch
    ? fromFetchHandler(parts.fetch.bind(app))
    : (request, response) => parts.emit('request', request, response);
}

/** A fetch handler with more parameters than one looks like a listener, until it returns a `Response`. */
function detectingFetchHandler(
  listener: (...args: Parameters<RequestListener>) => unknown,
  misused: (cause: string) => void,
): RequestListener {
  return (request, response) => {
    void Promise.resolve(listener(request, response)).then((result) => {
      if (response.headersSent || Object.prototype.toString.call(result) !== '[object Response]') return;
      misused('The app returned a Response, so it is a fetch handler. Pass it as app: { fetch: handler }');
      response.destroy();
    });
  };
}

function fromFetchHandler(handler: FetchHandler): RequestListener {
  const answer: (...args: Parameters<RequestListener>) => Promise<void> = async (request, response) => {
    const { method = 'GET', url, headersDistinct } = request;
    const headers = Object.entries(headersDistinct).flatMap(([name, values = []]) =>
      values.map((value): [string, string] => [name, value]),
    );
    const bytes = await buffer(request);
    const body = bytes.length === 0 || ['GET', 'HEAD'].includes(method) ? undefined : new Uint8Array(bytes);
    const result = await handler(new Request(`http://${request.headers.host}${url}`, { method, headers, body }));
    const sent = Buffer.from(await result.arrayBuffer());
    response.writeHead(result.status, [...result.headers].flat()).end(sent);
  };
  // A handler that throws gets a 500, as it would from its usual server.
  return (request, response) =>
    void answer(request, response).catch((error: unknown) =>
      response.writeHead(500, { 'Content-Type': 'text/plain' }).end(messageOf(error)),
    );
}
