import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { serve, type ServerProcess } from '../../scripts/bench/broker/server-process';
import { HANDFAST } from '../../scripts/bench/measure';
import { pactOf, scratchFile } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { DATABASES, newDatabase } from '../support/databases';
import { expectKept, pactCounts, PROVIDERS, writeUntil } from './load';

const servers: ServerProcess[] = [];

afterEach(async () => {
  for (const server of servers.splice(0)) await server.stop('SIGKILL');
});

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
