import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'pg';
import { quickFolder } from '../../scripts/quick-folder';

export const DATABASES = ['sqlite', 'postgres'] as const;
export type DatabaseKind = (typeof DATABASES)[number];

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
  const response = await fetch(process.env.HANDFAST_TEST_POSTGRES_DESK ?? '');
  const url = await response.text();
  if (!response.ok) throw new Error(url);
  const client = new (await import('pg')).Client(url);
  await client.connect();
  return { url, client };
}
