import { randomUUID } from 'node:crypto';
import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import { messageOf } from '../errors';
import type { Store } from '../store/store';
import { ANYONE, type Authenticator, type Caller } from './access/authenticator';
import { refuseForeignHost, refuseOtherOrigins } from './access/browsers';
import { checkApplication, checkScope } from './access/permissions';
import { baseUrlOf, beneathBase, rootOf } from './base-url';
import { callOf } from './call';
import type { Log } from './log';
import { readBody, SMALL_BODY_BYTES } from './read-body';
import { Refusal, replyTo } from './refusal';
import type { Route } from './route';
import { ROUTES } from './routes';
import { HEARTBEAT } from './routes/diagnostics';
import { send } from './send';
import type { ServerSettings } from './settings';

export interface Services {
  store: Store;
  settings: ServerSettings;
  authenticator: Authenticator;
  log: Log;
  afterWrite: () => void;
}

/** What has become known of a request. */
type Exchange = Response<unknown, { baseUrl: string; caller: Caller }>;

const ROOTS = new Set(ROUTES.map(({ path }) => rootOf(path)));

/** The order of the steps is the access rule: only the heartbeat stands before the check of credentials. */
export function createApp({ store, settings, authenticator, log, afterWrite }: Services): Express {
  const app = express().set('case sensitive routing', true).disable('x-powered-by');

  app.use((request, response: Exchange, next) => {
    logWhenDone(request, response, log);
    response.locals.baseUrl = settings.baseUrl ?? baseUrlOf(request);
    request.url = beneathBase(request.url, response.locals.baseUrl, ROOTS);
    next();
  });
  app.get(HEARTBEAT, (_request, response) => send(response, { body: { ok: true } }));
  app.use(async (request, response: Exchange, next) => {
    refuseOtherOrigins(request, response.locals.baseUrl);
    response.locals.caller = await authenticator.identify(request.headers.authorization);
    if (response.locals.caller === ANYONE) refuseForeignHost(request, settings.baseUrl);
    if (request.url.includes('%00')) throw new Refusal(400, 'The address holds a NUL character (%00).');
    next();
  });

  for (const route of ROUTES) {
    app[route.method.toLowerCase() as Lowercase<Route['method']>](route.path, async (request, response: Exchange) => {
      const { baseUrl, caller } = response.locals;
      checkScope(caller, route);
      const bytes = await readBody(request, route.takesLargeBody ? settings.maxBodyBytes : SMALL_BODY_BYTES);
      const call = callOf(request, bytes, { store, settings, baseUrl, limitedTo: caller.limitedTo });
      await checkApplication(call, route);
      send(response, await route.answer(call));
      if (route.needs === 'write') afterWrite();
    });
  }
  app.all([HEARTBEAT, ...ROUTES.map(({ path }) => path)], ({ method }) => {
    throw new Refusal(405, `This address does not take ${method}.`);
  });
  app.use(() => {
    throw new Refusal(404, 'There is nothing at this address.');
  });

  app.use((error: unknown, _request: Request, response: Response, _next: NextFunction) => {
    const reply = replyTo(error);
    if (reply?.status === 503) log('error', 'database-unavailable', { cause: messageOf(error) });
    if (reply !== undefined) return send(response, reply);
    const reference = randomUUID();
    log('error', 'crash', { reference, cause: messageOf(error), stack: (error as Error | undefined)?.stack });
    send(response, { status: 500, body: { errors: [`The broker failed. Its log has the cause under ${reference}.`] } });
  });
  return app;
}

/** No header, query or body is logged, because any of them may hold a secret. */
function logWhenDone(request: Request, response: Exchange, log: Log): void {
  const start = performance.now();
  response.once('close', () => {
    const { method, path } = request;
    if (path === HEARTBEAT) return;
    log('info', 'request', {
      method,
      path,
      status: response.writableEnded ? response.statusCode : undefined,
      ms: Math.round(performance.now() - start),
      caller: (response.locals.caller as Caller | undefined)?.name,
    });
  });
}
