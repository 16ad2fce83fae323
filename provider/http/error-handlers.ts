import type { ErrorRequestHandler, RequestHandler } from 'express';
import { z } from 'zod';
import { ApiError, ErrorEnvelope, notFound } from './api-error';

export type ErrorLogger = (message: string, error: unknown) => void;

/** How Express's body parser marks a fault of the client's. */
const BodyParserError = z.object({ expose: z.literal(true), status: z.int() });

export const refuseUnknownRoute: RequestHandler = () => notFound('route');

export function answerErrors(logError: ErrorLogger): ErrorRequestHandler {
  return (error: unknown, _request, response, next) => {
    if (response.headersSent) return next(error);

    const { code, message, status, extras } = toApiError(error);
    const { details, retryAfterSeconds } = extras;
    const traceId = response.get('X-Request-ID');
    if (status >= 500) logError(`Request ${traceId} failed:`, error);
    if (retryAfterSeconds !== undefined) response.set('Retry-After', String(retryAfterSeconds));

    const body = { error: { code, message, status, trace_id: traceId, details, retry_after: retryAfterSeconds } };
    response.status(status).json(ErrorEnvelope.parse(body));
  };
}

function toApiError(error: unknown): ApiError {
  if (error instanceof ApiError) return error;
  if (error instanceof URIError) return new ApiError('MALFORMED_REQUEST', 'The path is not properly encoded.');

  const parserError = BodyParserError.safeParse(error).data;
  if (parserError?.status === 413) return new ApiError('PAYLOAD_TOO_LARGE', 'The body is too large.');
  if (parserError) return new ApiError('MALFORMED_REQUEST', 'The body is not valid JSON.');

  return new ApiError('INTERNAL_ERROR', 'Something went wrong on our side.');
}
