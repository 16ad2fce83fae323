import { createToken } from '../../src/broker/access/tokens';
import { sql } from 'kysely';
import { onStore } from '../support/on-store';
import { Story } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { DATABASES, newDatabase } from '../support/databases';
import { signIn, visit } from './site-support';

const [ONE, TWIN, OTHER] = ['abc1234def', 'abc1234fed', '0123456789'].map((start) => start.padEnd(40, '0'));

describe.each(DATABASES)('short versions on %s', (kind) => {
  let server;
  beforeEach(async () => {
    server = await startBroker({ database: await newDatabase(kind) });
    const story = await Story.begin(server.database);
    for (const version of [ONE, TWIN, OTHER, 'abc1', '20240102']) await story.publish(`web ${version}`, 'shop');
  });
  const ledTo = async (target: string) =>
    (await visit(server, target)).headers.get('location')?.slice(server.url.length);

  test('a unique prefix leads to the version, in a path and in the form', async () => {
    expect(await ledTo('/pacticipants/web/versions/abc1234d')).toBe(`/pacticipants/web/versions/${ONE}`);
    expect(await ledTo('/pacts/provider/shop/consumer/web/version/0123456789')).toBe(
      `/pacts/provider/shop/consumer/web/version/${OTHER}`,
    );
    expect(await ledTo('/can-i-deploy?version=ABC1234F&pacticipant=web&environment=test')).toBe(
      `/can-i-deploy?version=${TWIN}&pacticipant=web&environment=test`,
    );
    expect(await ledTo('/pacts/provider/shop/consumer/web/diff?from=abc1234d&to=abc1234f')).toContain(
      `from=${ONE}&to=${TWIN}`,
    );
    expect(await ledTo('/matrix?q[][pacticipant]=web&q[][version]=abc1234d')).toContain(ONE);
  });

  test('pasted spaces are dropped', async () => {
    expect(await ledTo('/can-i-deploy?pacticipant=+web&version=abc1%0A')).toBe(
      '/can-i-deploy?pacticipant=web&version=abc1',
    );
    expect(await ledTo('/pacticipants/web/versions/%20abc1%20')).toBe('/pacticipants/web/versions/abc1');
  });

  test('a prefix is never guessed at', async () => {
    const statusOf = async (version: string) => (await visit(server, `/pacticipants/web/versions/${version}`)).status;
    expect([await statusOf('abc1'), await statusOf('2024'), await statusOf('abc')]).toEqual([200, 404, 404]);
    expect(await visit(server, '/pacticipants/web/versions/abc1234')).toMatchObject({
      status: 400,
      words: expect.stringContaining(`${ONE}, ${TWIN}`),
    });
    expect((await server.call('GET', '/pacticipants/web/versions/abc1234d')).status).toBe(404);
  });
});

test('a browser gets a page at the addresses of collections, and a client still gets JSON', async () => {
  const server = await startBroker();
  await (await Story.begin(server.database)).publish('web 1', 'shop', 'A', { branch: 'main' });
  expect((await visit(server, '/environments')).words).toContain('production Production Yes');
  for (const path of ['versions', 'branches', 'branches/main', 'branches/main/versions']) {
    const { headers } = await visit(server, `/pacticipants/web/${path}`);
    expect(headers.get('location')).toBe(
      `${server.url}/pacticipants/web${path.includes('main') ? '?branch=main' : ''}`,
    );
    expect((await server.call('GET', `/pacticipants/web/${path}`)).json._links).toBeDefined();
  }
});

test('a pasted token signs in, and a sign-out that the database refuses gives a page', async () => {
  const server = await startBroker();
  const { secret } = await onStore(server.database, (store) => createToken(store, { scope: 'read' }));
  const cookie = await signIn(server, ` ${secret}\n`);
  expect((await visit(server, '/', cookie)).status).toBe(200);
  await onStore(server.database, (store) =>
    store.write((session) =>
      sql`create trigger busy before delete on sign_ins begin select raise(abort, 'locked'); end`.execute(session),
    ),
  );
  const { status, headers } = await visit(server, '/sign-out', cookie, {});
  expect([status, headers.get('content-type')]).toEqual([503, 'text/html; charset=utf-8']);
});
