import { Client } from '../../scripts/bench/broker/client';
import { startPostgres } from '../../scripts/postgres';
import { startBroker } from '../support/broker-server';
import { newDatabase } from '../support/databases';
import { expectKept, pactCounts, PROVIDERS, writeUntil } from './load';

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
