import { buffer } from 'node:stream/consumers';
import express, { type Express, type NextFunction, type Request, type Response } from 'express';
import type { Store } from '../store/store';
import { callOf } from './call';
import { Refusal, replyTo } from './refusal';
import type { Reply, Route } from './route';
import { ROUTES } from './routes';
import type { ServerSettings } from './settings';

export function createApp(store: Store, settings: ServerSettings): Express {
  const app = express().set('case sensitive routing', true).set('etag', false).disable('x-powered-by');
  app.get('/diagnostic/status/heartbeat', (_request, response) => send(response, { body: { ok: true } }));
  for (const route of ROUTES) {
    app[route.method.toLowerCase() as Lowercase<Route['method']>](route.path, async (request, response) => {
      const baseUrl = settings.baseUrl ?? `http://${request.host}`;
      send(response, await route.answer(callOf(request, await buffer(request), { store, settings, baseUrl })));
    });
  }
  app.use(() => {
    throw new Refusal(404, 'There is nothing at this address.');
  });
  app.use((error: unknown, _request: Request, response: Response, _next: NextFunction) => {
    send(response, replyTo(error) ?? { status: 500, body: { errors: [String((error as Error).stack)] } });
  });
  return app;
}

function send(response: Response, { body, status = body === undefined ? 204 : 200, headers = {} }: Reply): void {
  response.status(status).set(headers);
  if (body === undefined) response.end();
  else response.type('application/hal+json').send(typeof body === 'string' ? body : JSON.stringify(body));
}
