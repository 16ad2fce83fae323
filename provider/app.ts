import cors from 'cors';
import express, { type Express } from 'express';
import { guardAccess } from './access/guard';
import type { Database } from './database';
import { answerErrors, refuseUnknownRoute, type ErrorLogger } from './http/error-handlers';
import { assignRequestId } from './http/request-id';
import { orderRoutes } from './orders/routes';
import type { Payments } from './payments/client';
import { productRoutes } from './products/routes';
import { userRoutes } from './users/routes';

export interface AppOptions {
  database: Database;
  payments: Payments;
  /** Told the cause of each 5xx, which the client never sees. */
  logError?: ErrorLogger;
}

const exposedHeaders = [
  'Deprecation',
  'Idempotency-Replayed',
  'Link',
  'Location',
  'Retry-After',
  'Sunset',
  'X-Request-ID',
];

export function createApp({ database, payments, logError = console.error }: AppOptions): Express {
  const app = express();
  app.disable('x-powered-by');

  app.use(assignRequestId);
  // Any origin may call: access rests on the API key, and never on a cookie.
  app.use(cors({ exposedHeaders }));
  app.use(guardAccess(database));
  app.use(express.json({ limit: '16kb' }));

  app.use(productRoutes(database), userRoutes(database), orderRoutes(database, payments));

  app.use(refuseUnknownRoute);
  app.use(answerErrors(logError));
  return app;
}
