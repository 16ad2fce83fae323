import { createHash, randomBytes } from 'node:crypto';
import { query, queryOne, type Database } from '../database';

export interface ApiKey {
  id: number;
  /** A key that may write may also read. */
  scope: 'read' | 'write';
  requestsPerMinute: number;
}

const columns = 'id, scope, requests_per_minute AS requestsPerMinute';

/** The secret is given out here, once. Only its hash is stored. */
export function createApiKey(database: Database, settings: Omit<ApiKey, 'id'>): ApiKey & { secret: string } {
  const secret = `shop_${randomBytes(24).toString('base64url')}`;
  const apiKey = queryOne<ApiKey>(
    database,
    `INSERT INTO api_keys (secret_hash, scope, requests_per_minute)
     VALUES (:hash, :scope, :requestsPerMinute) RETURNING ${columns}`,
    { ...settings, hash: hashOf(secret) },
  );
  return { ...apiKey, secret };
}

export function findApiKey(database: Database, secret: string): ApiKey | undefined {
  return query<ApiKey>(database, `SELECT ${columns} FROM api_keys WHERE secret_hash = :hash`, {
    hash: hashOf(secret),
  })[0];
}

// Unlike a password, a long random secret cannot be guessed, so a fast hash will do.
function hashOf(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}
