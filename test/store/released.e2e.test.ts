import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { verify, withMetadata, type VerificationError } from 'handfast';
import Connection from 'libsql';
import { withShop } from '../../scripts/package/shop';
import { MIGRATIONS_FOLDER, sampleToken, storedFolder } from '../../scripts/package/stored';
import { restoreDatabase } from '../../src/broker/maintenance/restore';
import { recogniseToken } from '../../src/broker/access/tokens';
import { digestOf } from '../../src/core/pact/content-identity';
import { findHolder } from '../../src/broker/access/queries/sign-ins';
import { findDueDeliveries } from '../../src/broker/webhooks/queries/deliveries';
import { scratchFile, Story } from '../broker/support';
import { DATABASES, newDatabase } from '../support/databases';
import { open } from './support';

/** `npm run store-data` wrote these. */
const RELEASED_SCHEMAS = [8, 11];

function query(file: string, statement: string): unknown[] {
  const connection = new Connection(file);
  const rows = connection.prepare(statement).raw().all();
  connection.close();
  return rows;
}

describe.each(RELEASED_SCHEMAS)('what the release with schema %i wrote', (schema) => {
  const stored = (path: string) => join(storedFolder(schema), path);
  const read = (path: string) => readFileSync(stored(path), 'utf8');

  function copyOfDatabase(): string {
    const file = scratchFile();
    copyFileSync(stored('broker.sqlite'), file);
    return file;
  }

  async function expectHistory(database: string): Promise<void> {
    const story = await Story.begin(database);
    const { broker } = story;
    const staging = { target: { environment: 'staging' } };
    const failures = [{ description: 'a product by id', mismatches: [{ path: '$.price' }] }];
    expect(await story.ask('storefront 1')).toMatchObject({ deployable: true, rows: [{ providerVersion: '7' }] });
    expect(await story.ask('storefront 1', staging)).toMatchObject({ deployable: false, rows: [{ failures }] });
    expect(await story.ask('fulfilment 1', staging)).toMatchObject({ deployable: true });
    expect(await story.ask('shop 8')).toMatchObject({ deployable: false, rows: [{ consumer: 'mobile' }] });
    expect(await story.ask('shop 9')).toMatchObject({ deployable: true, rows: [{ consumer: 'mobile' }] });

    const pacts = await broker.pactsToVerify({ provider: 'shop', selectors: [{ tag: 'stable', latest: true }] });
    const published = ['imported/mobile-shop.json', 'v4/fulfilment-shop.json', 'v4/storefront-shop.json'];
    expect(pacts.map(({ text }) => text).sort()).toEqual(published.map((file) => read(`pacts/${file}`)).sort());

    expect(await broker.listLiveVersions({ environment: 'production' })).toMatchObject([
      { kind: 'release', application: 'mobile', version: '1' },
      { kind: 'deployment', application: 'shop', version: '7', instance: 'eu' },
    ]);
    expect(await broker.describeApplication('shop')).toMatchObject({ mainBranch: 'main', labels: ['backend'] });
    expect(await broker.listWebhooks()).toMatchObject([
      { events: ['contract_published'], request: { url: 'https://ci.example/builds' } },
    ]);
    await expect(story.version('storefront 0', { tags: ['old'] })).rejects.toThrow(/clean/);

    if (schema > 8) {
      const { rows } = await story.ask('kiosk 1');
      expect(rows.filter(({ status }) => status === 'missing')).toMatchObject([{ provider: 'mail' }]);
    }

    const store = await open(database);
    expect(await recogniseToken(store, sampleToken())).toMatchObject({ scope: 'read', application: 'mobile' });
    expect(await store.read((session) => findHolder(session, digestOf('sample'), ''))).toBe('00000000');
    expect(await store.read(findDueDeliveries)).toMatchObject([{ attempts: 0 }]);

    // A result belongs to a pact's content, so the same pact must still have the same identity.
    const again = { source: 'again.json', text: read('pacts/v4/storefront-shop.json') };
    expect(await broker.publish({ version: '2', pacts: [again] })).toMatchObject([{ status: 'known-content' }]);
    expect(await story.ask('storefront 2')).toMatchObject({ deployable: true });
  }

  test('its database has a row in each table', () => {
    const file = copyOfDatabase();
    const tables = query(file, "select name from sqlite_master where type = 'table'").flat();

    expect(tables.length).toBeGreaterThan(20);
    expect(tables.filter((table) => query(file, `select 1 from ${String(table)}`).length === 0)).toEqual([]);
  });

  test('its database gives the same answers', () => expectHistory(copyOfDatabase()));

  test.each(DATABASES)('its export gives the same answers on %s', async (kind) => {
    const database = await newDatabase(kind);
    await restoreDatabase(database, stored('export.jsonl'));
    await expectHistory(database);
  });

  test('its database migrates to the tables and indexes of a new one', async () => {
    const [migrated, fresh] = [copyOfDatabase(), scratchFile()];
    for (const file of [migrated, fresh]) await open(file);
    const definitions = (file: string) => query(file, 'select name, sql from sqlite_master order by name');

    expect(definitions(migrated)).toEqual(definitions(fresh));
  });

  test('its migrations are not edited: a change belongs in a new one', () => {
    const released: Record<string, string> = JSON.parse(read('migrations.json'));
    const isEdited = (file: string) => digestOf(readFileSync(join(MIGRATIONS_FOLDER, file), 'utf8')) !== released[file];

    expect(Object.keys(released)).toHaveLength(schema);
    expect(Object.keys(released).filter(isEdited)).toEqual([]);
  });

  test('its pacts pass a provider that keeps them, and the schema layer fails one that does not', async () => {
    const options = {
      pacts: readdirSync(stored('pacts')).map((folder) => stored(`pacts/${folder}`)),
      states: { 'a product exists': () => ({ id: 7 }) },
      messages: { 'a product was restocked': () => withMetadata({ productId: 7, count: 40 }, { topic: 'stock' }) },
    };
    await withShop(async (url) => {
      const { interactions } = await verify({ ...options, providerBaseUrl: url });
      expect(interactions.map(({ status }) => status)).toEqual(Array(7).fill('passed'));

      const { report }: VerificationError = await verify({ ...options, providerBaseUrl: `${url}/broken` }).catch(
        (error) => error,
      );
      const broken = report.interactions.filter(({ status }) => status !== 'passed');
      expect(broken).toMatchObject(
        ['imported/mobile-shop.json', 'v4/storefront-shop.json'].map((file) => ({
          source: expect.stringContaining(file),
          status: 'failed',
          mismatches: [{ path: '$.price' }],
        })),
      );
    });
  });
});

test('schema 8 keeps its yes for a stored version without pacts, and gets back a failure that a weaker pass replaced', async () => {
  const file = scratchFile();
  copyFileSync(join(storedFolder(8), 'broker.sqlite'), file);
  const connection = new Connection(file);
  connection.exec(`
    insert into versions (application_id, number, created_at) select id, 'silent', '' from applications where name = 'storefront';
    insert into results (content_id, provider_version_id, success, interactions, details, created_at)
      select content_id, provider_version_id, 1, '[]', '{"verifiedBy":{"implementation":"Pact-JVM"}}', '' from results where success = 0;
    update latest_results set result_id = (select max(id) from results
      where content_id = latest_results.content_id and provider_version_id = latest_results.provider_version_id)`);
  connection.close();

  const story = await Story.begin(file);
  expect(await story.ask('storefront silent')).toMatchObject({
    deployable: true,
    warnings: [{ code: 'missing-pacts' }],
  });
  expect(await story.ask('storefront silent', { strict: true })).toMatchObject({ deployable: null });
  expect(await story.ask('storefront 1', { target: { environment: 'staging' } })).toMatchObject({ deployable: false });
  await story.version('storefront later');
  expect(await story.ask('storefront later')).toMatchObject({ deployable: null });
});
