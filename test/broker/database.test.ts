import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'libsql';
import { openBroker } from '../../src/broker/open-broker';
import { openSqlite } from '../../src/store/open-sqlite';
import { inBatches } from '../../src/store/store';
import { refusal, scratchFile, Story } from './support';

function runSql(file: string, statements: string): void {
  const connection = new Database(file);
  connection.exec(`${statements}; pragma wal_checkpoint(truncate)`);
  connection.close();
}

async function expectRefusedUntouched(database: string, code: string): Promise<void> {
  const before = readFileSync(database);
  await expect(openBroker({ database }, { create: true })).rejects.toEqual(refusal(code, database));
  expect(readFileSync(database).equals(before)).toBe(true);
}

test('makes no file or folder unless asked to', async () => {
  const database = scratchFile('deep/broker.db');
  await expect(openBroker({ database }, { create: false })).rejects.toEqual(refusal('no-database', database));
  expect(existsSync(dirname(database))).toBe(false);
});

test('an empty file is no database to ask', async () => {
  const database = scratchFile();
  writeFileSync(database, '');
  await expect(openBroker({ database }, { create: false })).rejects.toEqual(refusal('no-database'));
  expect(readFileSync(database)).toHaveLength(0);
});

test.each([1, 5000])('leaves a text file of %i bytes untouched', async (size) => {
  const database = scratchFile();
  writeFileSync(database, 'x'.repeat(size));
  await expectRefusedUntouched(database, 'not-a-database');
});

test("leaves another program's database untouched", async () => {
  const database = scratchFile();
  runSql(database, 'create table orders (id integer)');
  await expectRefusedUntouched(database, 'not-a-database');
});

test("leaves a newer Handfast's database untouched", async () => {
  const { database } = await Story.begin();
  runSql(database, "insert into handfast_migrations values (999, '')");
  await expectRefusedUntouched(database, 'newer-database');
});

test('names a folder, an impossible path and a damaged database', async () => {
  const { database } = await Story.begin();
  runSql(database, 'select 1');
  const damaged = scratchFile();
  writeFileSync(damaged, readFileSync(database).subarray(0, 5000));
  for (const path of [dirname(database), `${database}/inner.db`, damaged]) {
    await expect(openBroker({ database: path }, { create: true })).rejects.toEqual(refusal('unusable-database', path));
  }
});

test.each([
  [{ brokerBaseUrl: 'http://user:secret@localhost' }, 'unsupported-broker'],
  [{ brokerBaseUrl: '' }, 'unsupported-broker'],
  [{ database: 'postgres://user:secret@localhost/pacts' }, 'unsupported-database'],
  [{ database: '' }, 'invalid-name'],
])('refuses the location %j without repeating it', async (location, code) => {
  await expect(openBroker(location, { create: true })).rejects.toEqual(refusal(code, /^(?!.*secret)/));
});

test('connections that create and write one file at once lose nothing', async () => {
  const database = scratchFile();
  const numbers = ['1', '2', '3', '4', '5'];
  await Promise.all(numbers.map(async (number) => (await Story.begin(database)).publish(`web ${number}`, 'shop')));
  const { rows } = await (await Story.begin(database)).ask('web 1', { selectors: [{ application: 'web' }] });
  expect(rows.map(({ consumerVersion }) => consumerVersion).sort()).toEqual(numbers);
});

test('a held lock stops writers with a clear error, and no reader', async () => {
  const story = await Story.begin();
  const store = await openSqlite(story.database, { create: false, patienceMs: 0 });
  const holder = new Database(story.database);
  holder.exec('begin immediate');
  await expect(store.write(() => Promise.resolve())).rejects.toEqual(refusal('database-busy'));
  expect(await story.broker.listEnvironments()).toHaveLength(2);
  holder.exec('rollback');
  await expect(store.write(() => Promise.resolve('done'))).resolves.toBe('done');
  holder.close();
  await store.close();
});

test('long lists of ids are queried in parts, with none left out', async () => {
  const ids = Array.from({ length: 40_001 }, (_, index) => index);
  const batches = await inBatches(ids, (batch) => Promise.resolve([batch]));
  expect(batches.flat().join()).toBe(ids.join());
  expect(Math.max(...batches.map(({ length }) => length))).toBeLessThan(10_000);
});
