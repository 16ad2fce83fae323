import { queryOne, type Database } from '../database';
import type { ApiKey } from './api-keys';

const windowMilliseconds = 60_000;

export interface Allowance {
  allowed: boolean;
  secondsUntilReset: number;
}

/** Counts one request. A key's minute starts with its first request, and not on the clock's minute. */
export function countRequest(database: Database, apiKey: ApiKey, now: number = Date.now()): Allowance {
  // One statement, so that processes which share the database lose no count.
  const { requests, endsAt } = queryOne<{ requests: number; endsAt: number }>(
    database,
    `INSERT INTO rate_limit_windows (api_key_id, ends_at, requests) VALUES (:id, :newEnd, 1)
     ON CONFLICT DO UPDATE SET
       requests = iif(ends_at > :now, requests + 1, 1),
       ends_at  = iif(ends_at > :now, ends_at, :newEnd)
     RETURNING requests, ends_at AS endsAt`,
    { id: apiKey.id, now, newEnd: now + windowMilliseconds },
  );
  return { allowed: requests <= apiKey.requestsPerMinute, secondsUntilReset: Math.ceil((endsAt - now) / 1000) };
}
