import { randomUUID } from 'node:crypto';
import type { RequestHandler } from 'express';

const safeToLog = /^[\w-]{1,64}$/;

/** Keeps the caller's id where it can, so that one id follows a request across services. */
export const assignRequestId: RequestHandler = (request, response, next) => {
  const given = request.get('X-Request-ID') ?? '';
  response.set('X-Request-ID', safeToLog.test(given) ? given : randomUUID());
  next();
};
