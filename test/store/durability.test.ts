import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { Client } from '../../scripts/bench/broker/client';
import { serve, type ServerProcess } from '../../scripts/bench/broker/server-process';
import { HANDFAST } from '../../scripts/bench/measure';
import { startPostgres } from '../../scripts/postgres';
import { pactOf, scratchFile } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { DATABASES, newDatabase } from '../support/databases';
import { open } from './support';

const PROVIDERS = ['shop', 'stock', 'billing'];
const servers: ServerProcess[] = [];

afterEach(async () => {
  for (const server of servers.splice(0)) await server.stop('SIGKILL');
});

/** For each version of web, how many pacts it has. */
async function pactCounts(database: string): Promise<Record<string, number>> {
  const rows = await (
    await open(database)
  ).read((session) =>
    session
      .selectFrom('versions')
      .innerJoin('applications', 'applications.id', 'application_id')
      .leftJoin('publications', 'version_id', 'versions.id')
      .select(({ fn }) => ['number', fn.count<number>('publications.id').as('pacts')])
      .where('name', '=', 'web')
      .groupBy('number')
      .execute(),
  );
  return Object.fromEntries(rows.map(({ number, pacts }) => [number, pacts]));
}

/** Four clients publish and report passes. `disaster` strikes in their midst, and each stops at its first error. */
async function writeUntil(url: string, disaster: () => Promise<unknown>) {
  const client = new Client(url);
  const [published, passed]: [string[], string[]] = [[], []];
  let struck: Promise<unknown> | undefined;
  const write = async (writer: number): Promise<never> => {
    for (let build = 0; ; build += 1) {
      const version = `${writer}.${build}`;
      await client.publish('web', version, PROVIDERS);
      if (published.push(version) === 7) struck = disaster();
      await client.pass('web', version, 'shop');
      passed.push(version);
    }
  };
  const errors = await Promise.all([1, 2, 3, 4].map((writer) => write(writer).catch(String)));
  if (struck === undefined) throw new Error(errors.join('\n'));
  await struck;
  return { published, passed, errors };
}

async function expectKept(database: string, url: string, { published, passed }: Record<string, string[]>) {
  const counts = await pactCounts(database);
  expect(Object.keys(counts)).toEqual(expect.arrayContaining(published!));
  expect(new Set(Object.values(counts))).toEqual(new Set([PROVIDERS.length]));
  const found = await Promise.all(passed!.map((version) => new Client(url).hasPassed('web', version, 'shop')));
  expect(new Set(found)).toEqual(new Set([true]));
}

test.each(DATABASES)(
  'a server on %s that is killed under load has kept what it acknowledged, and no part',
  async (kind) => {
    const database = kind === 'sqlite' ? scratchFile() : await newDatabase(kind);
    const server = await serve(database);
    servers.push(server);
    const acknowledged = await writeUntil(server.url, () => server.stop('SIGKILL'));
    await expectKept(database, (await startBroker({ database })).url, acknowledged);
  },
);

test('a server answers 503 while PostgreSQL is away, and has lost nothing when it is back', async () => {
  // It crashes with commits in memory unless Handfast overrides this default.
  const postgres = await startPostgres([
    'fsync=off',
    'synchronous_commit=off',
    'wal_writer_delay=10s',
    'shared_buffers=8MB',
  ]);
  try {
    const server = await startBroker({ database: postgres.url });
    const acknowledged = await writeUntil(server.url, () => postgres.crash());
    expect(acknowledged.errors).toEqual(Array(4).fill(expect.stringContaining('answered 503')));
    expect((await server.call('GET', '/environments')).status).toBe(503);
    await postgres.restart();
    await new Client(server.url).publish('web', 'afterwards', PROVIDERS);
    await expectKept(postgres.url, server.url, acknowledged);
    expect(JSON.stringify([server.logs, acknowledged.errors])).not.toContain(new URL(postgres.url).password);
  } finally {
    await postgres.end();
  }
});

test('two servers on one PostgreSQL store a repeated publication once, and one of two that conflict', async () => {
  const database = await newDatabase('postgres');
  const both = await Promise.all([startBroker({ database }), startBroker({ database })]);
  const clients = both.map(({ url }) => new Client(url));
  await Promise.all(
    ['1', '2', '1', '2'].flatMap((version) => clients.map((one) => one.publish('web', version, PROVIDERS))),
  );
  const rivals = await Promise.allSettled(
    clients.map((one, index) => one.publish('web', '3', PROVIDERS, `rival${index}`)),
  );
  expect(rivals.flatMap((rival) => (rival.status === 'rejected' ? [String(rival.reason)] : []))).toEqual([
    expect.stringContaining('answered 409'),
  ]);
  expect(await pactCounts(database)).toEqual({ 1: 3, 2: 3, 3: 3 });
});

test('command line processes that create and write one SQLite file at once lose nothing', async () => {
  const database = scratchFile();
  const files = PROVIDERS.map((provider) => {
    const file = scratchFile('pact.json');
    writeFileSync(file, pactOf('web', provider).text);
    return file;
  });
  const publish = (version: string) =>
    promisify(execFile)(process.execPath, [HANDFAST, 'publish', ...files, '-a', version, '--database', database]);
  await Promise.all(['1', '2', '2'].map(publish));
  expect(await pactCounts(database)).toEqual({ 1: 3, 2: 3 });
});
