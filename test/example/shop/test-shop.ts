import { createApiKey } from '../../../provider/access/api-keys';
import { createApp } from '../../../provider/app';
import { openDatabase, type Database } from '../../../provider/database';
import { seedDemoData } from '../../../provider/demo-data';
import type { Payments } from '../../../provider/payments/client';
import { serve } from './serve';

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body: unknown;
}

interface Call {
  /** Sent as JSON. A string is sent as it is. */
  body?: unknown;
  headers?: Record<string, string>;
}

export interface TestShop {
  url: string;
  database: Database;
  logError: jest.Mock;
  /** Sends a request such as 'GET /products/1', with a key that may write unless the headers hold another. */
  send(request: string, call?: Call): Promise<Answer>;
  newKey(scope: 'read' | 'write', requestsPerMinute?: number): { 'X-API-Key': string };
  stop(): Promise<void>;
}

const acceptEveryCharge: Payments = { charge: () => Promise.resolve('succeeded') };

/** A shop with the demo data, on a free loopback port. */
export async function startTestShop(payments = acceptEveryCharge): Promise<TestShop> {
  const database = openDatabase(':memory:');
  const { apiKey } = seedDemoData(database);
  const logError = jest.fn();
  const server = await serve(createApp({ database, payments, logError }));

  return {
    url: server.url,
    database,
    logError,
    async send(request, { body, headers } = {}) {
      const [method, path] = request.split(' ');
      const response = await fetch(server.url + path, {
        method,
        headers: { 'X-API-Key': apiKey, 'Content-Type': 'application/json', ...headers },
        body: typeof body === 'string' ? body : JSON.stringify(body),
      });
      const text = await response.text();
      return {
        status: response.status,
        headers: Object.fromEntries(response.headers),
        body: text === '' ? undefined : (JSON.parse(text) as unknown),
      };
    },
    newKey: (scope, requestsPerMinute = 100) => ({
      'X-API-Key': createApiKey(database, { scope, requestsPerMinute }).secret,
    }),
    async stop() {
      await server.stop();
      database.close();
    },
  };
}

/** What `toMatchObject` should find in a refusal, with the fields that it names, if any. */
export function refusal(status: number, code: string, fields?: string[]): object {
  const details = fields && { details: fields.map((field) => ({ field })) };
  return { status, body: { error: { status, code, ...details } } };
}
