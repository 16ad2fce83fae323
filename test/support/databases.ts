import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'pg';
import { quickFolder } from '../../scripts/quick-folder';

const POSTGRES = process.env.HANDFAST_TEST_POSTGRES;

export type DatabaseKind = 'sqlite' | 'postgres';

/** PostgreSQL under `npm run test:postgres`, and otherwise SQLite. */
export const DATABASE: DatabaseKind = POSTGRES === undefined ? 'sqlite' : 'postgres';

/** For `each`, which puts the database into the test's name. */
export const DATABASES = [DATABASE];

const folder = quickFolder('handfast-databases-');
let count = 0;
let administrator: Promise<{ url: string; client: Client }> | undefined;

afterAll(async () => {
  rmSync(folder, { recursive: true, force: true });
  await (await administrator)?.client.end();
});

/** The address of a database that nothing has been stored in. On PostgreSQL that is a schema, which is quick to make. */
export async function newDatabase(kind: DatabaseKind = 'sqlite'): Promise<string> {
  if (kind === 'sqlite') return join(folder, `${(count += 1)}.db`);
  const { url, client } = await (administrator ??= connect());
  const schema = `test_${randomUUID().replaceAll('-', '')}`;
  await client.query(`create schema ${schema}`);
  return `${url}?options=-csearch_path%3D${schema}`;
}

async function connect(): Promise<{ url: string; client: Client }> {
  const url = POSTGRES;
  if (url === undefined) throw new Error('This test needs PostgreSQL. Run it with `npm run test:postgres`.');
  const client = new (await import('pg')).Client(url);
  await client.connect();
  return { url, client };
}
