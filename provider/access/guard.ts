import type { RequestHandler, Response } from 'express';
import type { Database } from '../database';
import { ApiError } from '../http/api-error';
import { findApiKey, type ApiKey } from './api-keys';
import { countRequest } from './rate-limit';

const readingMethods = ['GET', 'HEAD'];

/** Lets a request through if its key is known, within its rate limit, and has the scope for the method. */
export function guardAccess(database: Database): RequestHandler {
  return (request, response, next) => {
    const apiKey = findApiKey(database, request.get('X-API-Key') ?? '');
    if (!apiKey) {
      response.set('WWW-Authenticate', 'ApiKey realm="shop"');
      throw new ApiError('UNAUTHENTICATED', 'Send a valid API key in X-API-Key.');
    }

    const { allowed, secondsUntilReset } = countRequest(database, apiKey);
    if (!allowed) throw new ApiError('RATE_LIMITED', 'Too many requests.', { retryAfterSeconds: secondsUntilReset });

    if (apiKey.scope !== 'write' && !readingMethods.includes(request.method)) {
      throw new ApiError('FORBIDDEN', 'This API key may only read.');
    }

    response.locals.apiKey = apiKey;
    next();
  };
}

/** The key that `guardAccess` let through. */
export function callerOf(response: Response): ApiKey {
  return response.locals.apiKey as ApiKey;
}
