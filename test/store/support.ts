import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Connection from 'libsql';
import { Client } from 'pg';
import { isDatabaseUrl } from '../../src/broker/database/address';
import { openStore } from '../../src/broker/database/open-store';
import type { Store } from '../../src/broker/database/store';
import { scratchFile, Story } from '../broker/support';

const stores: Store[] = [];

afterEach(async () => {
  for (const store of stores.splice(0)) await store.close();
});

/** It is closed after the test. */
export async function open(database: string, lockTimeoutMs?: number): Promise<Store> {
  const store = await openStore(database, { create: true, lockTimeoutMs });
  stores.push(store);
  return store;
}

/** As another program would. */
export async function runSql(database: string, statements: string): Promise<void> {
  if (!isDatabaseUrl(database)) return runOnFile(database, statements);
  const client = new Client(database);
  await client.connect();
  await client.query(statements).finally(() => client.end());
}

function runOnFile(file: string, statements: string): void {
  const connection = new Connection(file);
  connection.exec(`${statements}; pragma wal_checkpoint(truncate)`);
  connection.close();
}

export function latch(): { open: () => void; opened: Promise<void> } {
  let open = (): void => undefined;
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export const RELEASED_EXPORT = join(__dirname, 'released/schema-1.jsonl');

/** A SQLite file as the first release left it. */
export function releasedFile(): string {
  const file = scratchFile();
  runOnFile(file, `pragma foreign_keys = off; ${readFileSync(join(__dirname, 'released/schema-1.sql'), 'utf8')}`);
  return file;
}

/** What both the released file and the released export hold. */
export async function expectReleasedHistory(database: string): Promise<void> {
  const story = await Story.begin(database);
  expect(await story.ask('web 1')).toMatchObject({ deployable: true, rows: [{ providerVersion: '7' }] });
  const failures = [{ description: 'B', mismatches: [{ path: '$.id', message: 'is missing' }] }];
  expect(await story.ask('web 2')).toMatchObject({ deployable: false, rows: [{ failures }] });
  expect(await story.broker.pactsToVerify({ provider: 'shop', selectors: [], includePending: true })).toMatchObject([
    { consumerVersions: [{ number: '1', environments: ['production'] }], pending: false },
    { consumerVersions: [{ number: '2' }], pending: true, text: expect.stringContaining('9007199254740993') },
  ]);
  await story.publish('web 3', 'shop');
  const describe = (tag?: string) => story.broker.describeVersion({ application: 'web', tag });
  expect(await describe('stable')).toMatchObject({ version: '1', branches: ['main'] });
  expect(await describe()).toMatchObject({ version: '3' });
}
