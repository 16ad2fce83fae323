import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { sql } from 'kysely';
import { openDatabase, openStore } from '../../src/broker/database/open-store';
import { ensureApplication, listApplications } from '../../src/broker/registry/queries/applications';
import type { Session } from '../../src/broker/database/store';
import { refusal } from '../broker/support';
import { newDatabase } from '../support/databases';
import { latch, open, runSql } from './support';

const add = (name: string) => (session: Session) => ensureApplication(session, name);
const names = async (session: Session) => (await listApplications(session)).map(({ name }) => name);

function changed(database: string, fields: Partial<URL>): string {
  return Object.assign(new URL(database), fields).href;
}

// A socket that nobody reads never learns that its peer has gone, and would keep the worker alive.
const relayed: Socket[] = [];
afterAll(() => relayed.forEach((socket) => socket.destroy()));

/** A way to the database that `meddle` can break, each time the client has sent something. */
async function relayTo(database: string, meddle: (sent: string, client: Socket, server: Socket) => void) {
  const relay = createServer((client) => {
    const server = connect(Number(new URL(database).port), '127.0.0.1');
    for (const socket of [client, server]) socket.setNoDelay().on('error', () => undefined);
    relayed.push(client, server);
    client.pipe(server).pipe(client);
    client.on('data', (sent) => meddle(sent.toString(), client, server));
  });
  await once(relay.listen(0, '127.0.0.1').unref(), 'listening');
  return changed(database, { port: String((relay.address() as AddressInfo).port) });
}

test('says why a database cannot be used, without the password, and creates nothing', async () => {
  const database = await newDatabase('postgres');
  await runSql(database, `create database latin encoding 'LATIN1' template template0`);
  const cases: [address: string, code: string, cause: string][] = [
    [changed(database, { password: 'wrong-secret' }), 'unusable-database', 'authentication failed'],
    [changed(database, { pathname: 'absent' }), 'unusable-database', 'does not exist'],
    [changed(database, { pathname: 'latin' }), 'unusable-database', 'encoding is LATIN1'],
    [`${database}_absent`, 'unusable-database', 'search_path'],
    [`${database}&sslmode=require`, 'database-unreachable', 'SSL'],
    [`${database}&sslmode=verify-full&sslrootcert=absent.pem`, 'database-unreachable', 'absent.pem'],
    [await relayTo(database, (_, client) => client.destroy()), 'database-unreachable', '127.0.0.1'],
  ];
  for (const [address, code, cause] of cases) {
    await expect(open(address)).rejects.toEqual(refusal(code, new RegExp(`^(?!.*secret).*${cause}`)));
  }
  const silent = await relayTo(database, (_, client, server) => server.unpipe(client));
  await expect(open(`${silent}&connect_timeout=0.02`)).rejects.toEqual(refusal('database-unreachable', 'timeout'));
  await expect(openStore(database, { create: false })).rejects.toEqual(refusal('no-database', /^(?!.*secret)/));
  await runSql(database, 'create table orders (id integer)');
  await expect(open(database)).rejects.toEqual(refusal('not-a-database'));
  await runSql(database, 'drop table orders');

  const { store, schema } = await openDatabase(`${database.replace(':', 'ql:')}&sslmode=prefer`, { create: true });
  await store.close();
  expect(schema).toBe(0);
});

describe('a store', () => {
  let database: string;
  beforeAll(async () => void (database = await newDatabase('postgres')));

  test('commits durably whatever the default, and gives counts as numbers', async () => {
    const store = await open(`${database}%20-csynchronous_commit%3Doff`);
    const query = sql`select current_setting('synchronous_commit') as setting, count(*) from environments`;
    expect((await store.read((session) => query.execute(session))).rows).toEqual([{ setting: 'off', count: 2 }]);
    expect((await store.write((session) => query.execute(session))).rows).toEqual([{ setting: 'on', count: 2 }]);
  });

  test('reports no success after a failed statement, and takes an impossible value for bad input', async () => {
    const store = await open(database);
    const careless = store.write(async (session) => {
      await add('careless')(session);
      const query = session
        .selectFrom('versions')
        .select('id')
        .where('id', '=', 2 ** 40);
      await expect(query.execute()).rejects.toEqual(refusal('invalid-value'));
    });
    await expect(careless).rejects.toEqual(refusal('unusable-database', 'nothing was saved'));
    expect(await store.read(names)).not.toContain('careless');
  });

  test('serves readers while many writers wait', async () => {
    const [store, release] = [await open(database), latch()];
    const writers = Array.from({ length: 20 }, () => store.write(() => release.opened));
    await expect(store.read(names)).resolves.toEqual(expect.any(Array));
    release.open();
    await Promise.all(writers);
  });

  test('neither claims nor repeats a commit whose answer was lost, and replaces a dead connection', async () => {
    let cutAt: string | undefined;
    const address = await relayTo(database, (sent, client, server) => {
      if (cutAt === undefined || !sent.includes(cutAt)) return;
      cutAt = undefined;
      server
        .unpipe(client)
        .once('data', () => [client, server].forEach((socket) => socket.destroy()))
        .resume();
    });
    const store = await open(address);
    const work = jest.fn(add('unsure'));
    cutAt = 'commit\0';
    await expect(store.write(work)).rejects.toEqual(refusal('database-outcome-unknown'));
    expect(work).toHaveBeenCalledTimes(1);

    cutAt = 'insert';
    await expect(store.write(add('halfway'))).rejects.toEqual(refusal('database-unreachable'));
    cutAt = 'begin';
    expect(await store.read(names)).toEqual(['unsure']);
    expect(cutAt).toBeUndefined();
  });
});
