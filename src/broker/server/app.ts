import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import { randomUUID } from 'node:crypto';
import { messageOf } from '../../support/errors';
import { ANYONE, type Authenticator, type Caller } from '../access/authenticator';
import { refuseForeignHost, refuseOtherOrigins } from '../access/browsers';
import { signInCookiesOf } from '../access/cookie';
import { checkApplication, checkScope, withoutOtherNames } from '../access/permissions';
import { SIGN_IN_ROUTES } from '../access/sign-in';
import type { Store } from '../database/store';
import { BADGES } from '../gate/pages/badges';
import { HEARTBEAT } from '../maintenance/routes';
import { baseUrlOf, beneathBase, rootOf } from './base-url';
import { callOf } from './call';
import type { Log } from './log';
import { PAGES } from './pages';
import { PAGES_ELSEWHERE, withFullVersions, withoutSpaces } from './pages/addresses';
import { errorPage } from './pages/error';
import { pageReply, redirect, wantsPage } from './pages/frame';
import { readBody, SMALL_BODY_BYTES } from './read-body';
import { Refusal, replyTo, type ErrorReply } from './refusal';
import type { Call, Route } from './route';
import { send } from './route';
import { ROUTES } from './routes';
import type { ServerSettings } from './settings';

export interface Services {
  store: Store;
  settings: ServerSettings;
  authenticator: Authenticator;
  log: Log;
  afterWrite: () => void;
}

/** A response whose `locals` hold what the earlier steps have found out about the request. */
type AppResponse = Response<unknown, { baseUrl: string; caller: Caller }>;

const ROOTS = new Set([...ROUTES, ...PAGES, ...BADGES, ...SIGN_IN_ROUTES].map(({ path }) => rootOf(path)));

/**
 * The order of the steps is the access rule: only the heartbeat, public badges and the routes for signing in and out
 * stand before the check of credentials.
 */
export function createApp({ store, settings, authenticator, log, afterWrite }: Services): Express {
  const app = express().set('case sensitive routing', true).disable('x-powered-by');
  const callFor = (request: Request, { locals }: AppResponse, bytes: Buffer = Buffer.alloc(0)): Call =>
    callOf(request, bytes, {
      store,
      settings,
      baseUrl: locals.baseUrl,
      limitedTo: (locals.caller as Caller | undefined)?.limitedTo,
    });

  app.use((request, response: AppResponse, next) => {
    logWhenDone(request, response, log);
    const other = settings.otherBaseUrls?.find((one) => new URL(one).host === new URL(baseUrlOf(request)).host);
    response.locals.baseUrl = other ?? settings.baseUrl ?? baseUrlOf(request);
    request.url = beneathBase(request.url, response.locals.baseUrl, ROOTS);
    next();
  });
  app.get(HEARTBEAT, (_request, response) => send(response, { body: { ok: true } }));
  for (const badge of settings.publicBadges ? BADGES : []) {
    app.get(badge.path, async (request, response: AppResponse) => {
      send(response, await badge.answer(callFor(request, response)));
    });
  }
  app.use((request, response: AppResponse, next) => {
    refuseOtherOrigins(request, response.locals.baseUrl);
    next();
  });
  for (const route of SIGN_IN_ROUTES) {
    app[route.method](route.path, async (request, response: AppResponse) => {
      send(response, await route.answer(request, response.locals.baseUrl, authenticator));
    });
  }
  app.use(async (request, response: AppResponse, next) => {
    const cookies = isReading(request) ? signInCookiesOf(request) : [];
    response.locals.caller = await authenticator.identify(request, cookies);
    if (response.locals.caller === ANYONE) refuseForeignHost(request, settings.baseUrl && response.locals.baseUrl);
    if (request.url.includes('%00')) throw new Refusal(400, 'The address holds a NUL character (%00).');
    next();
  });

  const addRoute = (route: Route): void => {
    app[route.method.toLowerCase() as Lowercase<Route['method']>](
      route.path,
      async (request, response: AppResponse) => {
        checkScope(response.locals.caller, route);
        const limit = route.takesLargeBody ? settings.maxBodyBytes : SMALL_BODY_BYTES;
        const bytes = await readBody(request, limit + (route.extraBodyBytes ?? 0));
        const call = callFor(request, response, bytes);
        await checkApplication(call, route);
        send(response, await route.answer(call));
        if (route.needs === 'write') afterWrite();
      },
    );
  };
  // A badge's address would also fit the latest pact with a tag.
  BADGES.forEach(addRoute);
  for (const page of PAGES) {
    app.get(page.path, async (request, response: AppResponse, next) => {
      if (!wantsPage(request)) return next();
      const call = callFor(request, response);
      const trimmed = withoutSpaces(call.target);
      if (trimmed !== call.target) return send(response, redirect(call.baseUrl + trimmed));
      await checkApplication(call, page);
      const full = await withFullVersions(call);
      if (full !== call.target) return send(response, redirect(call.baseUrl + full));
      send(response, pageReply({ ...response.locals, target: request.url }, await page.render(call)));
    });
  }
  for (const [path, pageOf] of PAGES_ELSEWHERE) {
    app.get(path, (request, response: AppResponse, next) => {
      if (!wantsPage(request)) return next();
      send(response, redirect(response.locals.baseUrl + pageOf(callFor(request, response))));
    });
  }
  ROUTES.forEach(addRoute);
  app.all([HEARTBEAT, ...ROUTES.map(({ path }) => path)], ({ method }) => {
    throw new Refusal(405, `This address does not take ${method}.`);
  });
  app.use(() => {
    throw new Refusal(404, 'There is nothing at this address.');
  });

  app.use((error: unknown, request: Request, response: AppResponse, _next: NextFunction) => {
    const isLimited = (response.locals.caller as Caller | undefined)?.limitedTo !== undefined;
    const reply = replyTo(isLimited ? withoutOtherNames(error) : error) ?? crashReply(error, log);
    if (reply.status === 503) log('error', 'database-unavailable', { cause: messageOf(error) });
    // Without a base URL, a page could have no links.
    const isForm = SIGN_IN_ROUTES.some(({ path }) => path === request.path);
    const isForPage = (isReading(request) || isForm) && wantsPage(request) && 'baseUrl' in response.locals;
    send(response, isForPage ? errorPage({ ...response.locals, target: request.url }, reply) : reply);
  });
  return app;
}

function isReading({ method }: Request): boolean {
  return method === 'GET' || method === 'HEAD';
}

function crashReply(error: unknown, log: Log): ErrorReply {
  const reference = randomUUID();
  log('error', 'crash', { reference, cause: messageOf(error), stack: (error as Error | undefined)?.stack });
  return { status: 500, body: { errors: [`The broker failed. Its log has the cause under ${reference}.`] } };
}

/** No header, query or body is logged, because any of them may hold a secret. */
function logWhenDone(request: Request, response: AppResponse, log: Log): void {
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
