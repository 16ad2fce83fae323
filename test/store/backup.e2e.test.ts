import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { insertRows, pagesOf } from '../../src/broker/maintenance/queries/rows';
import { openDatabase } from '../../src/broker/database/open-store';
import { exportDatabase } from '../../src/broker/maintenance/export';
import { toText } from '../../src/broker/maintenance/export-file';
import { restoreDatabase } from '../../src/broker/maintenance/restore';
import { createToken, recogniseToken } from '../../src/broker/access/tokens';
import { documentOf, refusal, scratchFile, Story } from '../broker/support';
import { DATABASE, DATABASES, newDatabase } from '../support/databases';
import { expectReleasedHistory, open, RELEASED_EXPORT, releasedFile, runSql } from './support';

const released = readFileSync(RELEASED_EXPORT, 'utf8');

function fileOf(text: string): string {
  const file = scratchFile('export.jsonl');
  writeFileSync(file, text);
  return file;
}

/** With a checksum that fits. */
async function sealed(text: string): Promise<string> {
  const pages = async function* () {
    yield text
      .trim()
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  };
  let whole = '';
  for await (const piece of toText(pages())) whole += piece;
  return fileOf(whole);
}

/** Every row of every table that the database itself lists, found without the export's help. */
async function everythingIn(address: string): Promise<Record<string, unknown[]>> {
  const { store, dialect } = await openDatabase(address, { create: true });
  const tables: Record<string, unknown[]> = {};
  await store.read(async (session) => {
    for (const table of await dialect.listTables(session)) {
      if (table !== 'handfast_migrations')
        tables[table] = await session
          .selectFrom(table as 'tags')
          .selectAll()
          .execute();
    }
  });
  await store.close();
  return tables;
}

test('everything goes from each kind of database to each, and ids go on where they were', async () => {
  const story = await Story.begin();
  await story.broker.saveWebhook({
    enabled: true,
    events: ['contract_published'],
    request: { method: 'POST', url: 'http://127.0.0.1:1/', headers: { Authorization: 'secret' } },
  });
  await story.publish('web 1', 'shop', 'é 😀 \\u0000 \n \u2028', { branch: 'main', tags: ['__proto__'] });
  await story.verify('web 1', 'shop 1', true);
  await story.deploy('shop 1');
  await story.document('shop 1', documentOf(), { ownTests: { success: true } });
  await story.ask('web 1');
  await story.version('web 2');
  await runSql(
    story.database,
    `delete from versions where number = '2'; insert into labels values (1, '', 1, 'team');
    insert into imports values (1, '', 'https://pacts.example.com/', ''); insert into sign_ins values (1, '', 'digest', 'holder'); insert into cleaned_versions values (1, '', 1, '2');
    insert into unpublished_pacts values (1, '', 1, 1, 'bank'); insert into dropped_providers values (1, '', 1, 1, 'bank')`,
  );
  const { secret } = await createToken(await open(story.database), { scope: 'read' });
  const original = await everythingIn(story.database);
  expect(Object.keys(original).filter((table) => original[table]?.length === 0)).toEqual([]);

  const file = scratchFile('new/export.jsonl');
  let source = story.database;
  const copies = [];
  for (const kind of [DATABASE, DATABASE, 'sqlite', 'sqlite'] as const) {
    await exportDatabase(source, file);
    copies.push((source = await newDatabase(kind)));
    await restoreDatabase(source, file);
    expect(await everythingIn(source)).toEqual(original);
  }
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(readdirSync(dirname(file))).toEqual(['export.jsonl']);

  await story.version('web 3');
  const nextId = async (database: string) => ((await everythingIn(database)).versions!.at(-1) as { id: number }).id;
  for (const copy of copies.slice(1, 3)) {
    await (await Story.begin(copy)).version('web 3');
    expect(await nextId(copy)).toBe(await nextId(story.database));
    expect(await recogniseToken(await open(copy), secret)).toMatchObject({ scope: 'read' });
  }
});

test('exports a file of the first release without migrating it, and says what it did', async () => {
  const [database, file] = [releasedFile(), scratchFile('export.jsonl')];
  const run = (...args: string[]) => runBrokerCommand(args);
  const summary = '2 applications, 3 versions, 2 pacts and 2 results';
  expect((await run('export', file, '--database', database)).stdout).toContain(`Exported ${summary}`);
  expect(readFileSync(file, 'utf8').split('\n').slice(1, -2)).toEqual(released.split('\n').slice(1, -2));
  expect(await everythingIn(database)).not.toHaveProperty('tokens');
  expect((await run('restore', file, '--database', scratchFile())).stdout).toContain(`Restored ${summary}`);
});

test('an export replaces no other file, and names a place that cannot be written', async () => {
  const database = releasedFile();
  await expect(exportDatabase(database, database)).rejects.toEqual(refusal('file-exists'));
  await expect(exportDatabase(database, `${database}/inner`)).rejects.toEqual(refusal('unwritable-file', 'inner'));
  await expect(exportDatabase(scratchFile(), scratchFile())).rejects.toEqual(refusal('no-database'));
});

test('pages are cut by size as well as by count, and leave no row out', async () => {
  const rows = Array.from({ length: 1010 }, (_, id) => ({
    created_at: '',
    digest: `${id}`,
    text: 'x'.repeat(id < 4 ? 1e6 : 1),
  }));
  const sizes = await (
    await open(scratchFile())
  ).write(async (session) => {
    await insertRows(session, 'documents', rows);
    const lengths = [];
    for await (const page of pagesOf(session, 'documents', ['text'])) lengths.push(page.length);
    return lengths;
  });
  expect(sizes).toEqual([2, 2, 996, 10]);
});

test.each([
  ['cut within a line', released.slice(0, 1000), 'damaged-export'],
  ['cut at the end of a line', released.replace(/.*\n$/, ''), 'damaged-export'],
  ['with a failure turned into a pass', released.replace(',0,0,null,', ',1,0,null,'), 'damaged-export'],
  ['with a broken line', released.replace('[1,', '[1'), 'damaged-export'],
  ['followed by another', released + released, 'damaged-export'],
  ['of a newer schema', released.replace('"schema":1', '"schema":999'), 'newer-export'],
  ['of a newer format', released.replace(':1,', ':2,'), 'newer-export'],
  ['that is empty', '', 'not-an-export'],
  ['that is absent', undefined, 'unreadable-file'],
])('refuses a file %s before it touches the database', async (_, text, code) => {
  const [database, file] = [scratchFile(), text === undefined ? scratchFile() : fileOf(text)];
  await expect(restoreDatabase(database, file)).rejects.toEqual(refusal(code, file));
  expect(existsSync(database)).toBe(false);
});

test.each([
  ['"table":"placements"', '"table":"handfast_migrations"', 'unknown or repeated'],
  [/\{"table":"placements".*\n.*\n.*\n/, '', 'lacks the table'],
])('refuses a file in which %s became %j', async (from, to, cause) => {
  const file = await sealed(released.replace(from, to));
  await expect(restoreDatabase(scratchFile(), file)).rejects.toEqual(refusal('damaged-export', cause));
});

test.each(DATABASES)(
  'restores an older export into a new %s database wholly or not at all, and only once',
  async (kind) => {
    const { database, broker } = await Story.on(kind);
    const before = await everythingIn(database);
    const dangling = await sealed(released.replace('"release",2,', '"release",9,'));
    await expect(restoreDatabase(database, dangling)).rejects.toEqual(refusal('unusable-database', /foreign key/i));
    expect(await everythingIn(database)).toEqual(before);

    await restoreDatabase(database, RELEASED_EXPORT);
    expect(await broker.listApplications()).toHaveLength(2);
    await expect(restoreDatabase(database, RELEASED_EXPORT)).rejects.toEqual(refusal('database-not-empty'));
    await expectReleasedHistory(database);
  },
);

test('an environment of its own makes a database not empty', async () => {
  const { database, broker } = await Story.begin();
  await broker.createEnvironment({ name: 'staging' });
  await expect(restoreDatabase(database, RELEASED_EXPORT)).rejects.toEqual(
    refusal('database-not-empty', 'environments'),
  );
});
