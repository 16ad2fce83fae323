import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { sql } from 'kysely';
import { ensureApplication, listApplications } from '../../src/broker/registry/queries/applications';
import { inBatches, type Session } from '../../src/broker/database/store';
import { openBroker } from '../../src/broker/open-broker';
import { refusal, scratchFile, Story } from '../broker/support';
import { DATABASES, newDatabase } from '../support/databases';
import { expectReleasedHistory, latch, open, releasedFile, runSql } from './support';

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
  await runSql(database, 'create table orders (id integer)');
  await expectRefusedUntouched(database, 'not-a-database');
});

test("leaves a newer Handfast's database untouched", async () => {
  const { database } = await Story.begin();
  await runSql(database, "insert into handfast_migrations values (999, '')");
  await expectRefusedUntouched(database, 'newer-database');
});

test('names a folder, an impossible path and a damaged database', async () => {
  const { database } = await Story.begin();
  await runSql(database, 'select 1');
  const damaged = scratchFile();
  writeFileSync(damaged, readFileSync(database).subarray(0, 5000));
  for (const path of [dirname(database), `${database}/inner.db`, damaged]) {
    await expect(openBroker({ database: path }, { create: true })).rejects.toEqual(refusal('unusable-database', path));
  }
});

test('a file of the first release opens whole', async () => {
  await expectReleasedHistory(releasedFile());
});

test.each([
  ['mysql://user:secret@127.0.0.1:1/pacts', 'unsupported-database'],
  ['jdbc:postgresql://127.0.0.1:1/pacts?password=secret', 'unsupported-database'],
  ['postgres:user:secret@127.0.0.1:1', 'invalid-url'],
  ['postgres://localhost:1/secret@127.0.0.1:1/pacts', 'invalid-url'],
  ['postgres://localhost:1?secret@127.0.0.1:1/pacts', 'invalid-url'],
  ['postgres://user:secret#@127.0.0.1:1/pacts', 'invalid-url'],
  ['postgres://user:secret@127.0.0.1:1/pacts?sslmode=requir', 'invalid-url'],
  ['', 'invalid-name'],
])('refuses the address %j without repeating it', async (database, code) => {
  await expect(openBroker({ database }, { create: true })).rejects.toEqual(refusal(code, /^(?!.*secret)/));
});

describe.each(DATABASES)('%s', (kind) => {
  const add = (name: string) => (session: Session) => ensureApplication(session, name);
  const names = async (session: Session) => (await listApplications(session)).map(({ name }) => name);

  test('connections that migrate and write at once take turns, and lose nothing', async () => {
    const database = await newDatabase(kind);
    const addNext = async (session: Session) => add(`app ${(await names(session)).length + 1}`)(session);
    const added = await Promise.all([1, 2, 3, 4].map(async () => (await open(database)).write(addNext)));
    expect(added.map(({ id, name }) => `${id}: ${name}`).sort()).toEqual([1, 2, 3, 4].map((id) => `${id}: app ${id}`));
  });

  test('a read sees one moment, and a held lock stops writers with a clear error and no reader', async () => {
    const database = await newDatabase(kind);
    const [store, impatient] = [await open(database), await open(database, 20)];
    const seen = await store.read(async (session) => {
      await impatient.write(add('web'));
      return names(session);
    });
    expect(seen).toEqual([]);

    const [holding, release] = [latch(), latch()];
    const holder = store.write(() => (holding.open(), release.opened));
    await holding.opened;
    const writers = Promise.allSettled([impatient.write(add('shop'))]);
    expect(await impatient.read(names)).toEqual(['web']);
    expect(await writers).toEqual([{ status: 'rejected', reason: refusal('database-busy') }]);
    release.open();
    await holder;
    await expect(impatient.write(add('shop'))).resolves.toMatchObject({ name: 'shop' });
  });

  test('a write that fails leaves nothing, and a store stops when it is closed or outdated', async () => {
    const database = await newDatabase(kind);
    const store = await open(database);
    for (const text of ['a\0b', 'a\ud800b']) {
      const write = store.write(async (session) => [await add('web')(session), await add(text)(session)]);
      await expect(write).rejects.toEqual(refusal('invalid-text'));
    }
    const leaked = await store.write((session) => Promise.resolve({ session }));
    await expect(add('late')(leaked.session)).rejects.toThrow('after its transaction');
    expect(await store.read(names)).toEqual([]);

    await store.write((session) => sql`insert into handfast_migrations values (999, '')`.execute(session));
    await expect(store.read(names)).rejects.toEqual(refusal('newer-database'));
    await expect(store.write(add('web'))).rejects.toEqual(refusal('newer-database'));
    await expect(open(database)).rejects.toEqual(refusal('newer-database'));
    await store.close();
    await expect(store.read(names)).rejects.toMatchObject({ code: expect.stringContaining('database') });
  });
});

test('long lists of ids are queried in parts, with none left out', async () => {
  const ids = Array.from({ length: 40_001 }, (_, index) => index);
  const batches = await inBatches(ids, (batch) => Promise.resolve([batch]));
  expect(batches.flat().join()).toBe(ids.join());
  expect(Math.max(...batches.map(({ length }) => length))).toBeLessThan(10_000);
});
