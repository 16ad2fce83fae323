import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { runOfficialCli } from '../../scripts/conformance/gate/official-cli';
import { isLoopback } from '../../src/broker/access/browsers';
import { PAGES } from '../../src/broker/server/pages';
import { BADGES } from '../../src/broker/gate/pages/badges';
import { ROUTES } from '../../src/broker/server/routes';
import { createToken, revokeToken, type Grant } from '../../src/broker/access/tokens';
import { pactOf, refusal, Story } from '../broker/support';
import { onStore } from '../support/on-store';
import { signIn, visit } from '../pages/site-support';
import { startBroker, type TestBroker } from '../support/broker-server';
import { DATABASES, newDatabase } from '../support/databases';
import { publicationOf, targetOf } from './support';

const tokenFor = async (database: string, grant: Grant) =>
  (await onStore(database, (store) => createToken(store, grant))).secret;
const bearer = (token: string) => ({ Authorization: `Bearer ${token}` });
const basic = (pair: string) => ({ Authorization: `Basic ${Buffer.from(pair).toString('base64')}` });

async function routesThatAnswer(server: TestBroker, refusedWith: number[], headers = {}, routes = ROUTES) {
  const open = [];
  for (const route of routes) {
    const { status } = await server.call(route.method, targetOf(route), undefined, headers);
    if (!refusedWith.includes(status)) open.push(`${route.method} ${route.path}`);
  }
  return open;
}

describe.each(DATABASES)('tokens on %s', (kind) => {
  test('the first locks a running server, and revoking the last does not open it', async () => {
    const server = await startBroker({ database: await newDatabase(kind) });
    expect((await server.call('GET', '/')).status).toBe(200);
    const token = await tokenFor(server.database, { scope: 'write' });
    expect((await server.call('GET', '/')).status).toBe(401);
    expect((await server.call('GET', '/', undefined, bearer(token))).status).toBe(200);
    expect((await server.call('GET', '/', undefined, basic(`anybody:${token}`))).status).toBe(200);

    const cookie = await signIn(server, token);
    expect((await visit(server, '/', cookie)).status).toBe(200);

    await onStore(server.database, (store) => revokeToken(store, token));
    expect((await visit(server, '/', cookie)).status).toBe(303);
    expect((await server.call('GET', '/', undefined, bearer(token))).status).toBe(401);
    const restarted = await startBroker({ database: server.database });
    expect((await restarted.call('GET', '/')).status).toBe(401);
  });
});

describe('with authentication', () => {
  let server: TestBroker;
  beforeEach(async () => {
    server = await startBroker({
      users: [
        { username: 'ci', password: 'wrïte:secret', scope: 'write' },
        { username: 'viewer', password: 'read-secret', scope: 'read' },
      ],
    });
  });

  test('only the heartbeat answers a stranger', async () => {
    expect(await routesThatAnswer(server, [401])).toEqual([]);
    expect((await server.call('GET', '/no/such/route')).headers.get('www-authenticate')).toMatch(/^Basic /);
    expect(await server.call('GET', '/diagnostic/status/heartbeat')).toMatchObject({ status: 200, json: { ok: true } });
  });

  test('every page and badge sends a stranger to sign in', async () => {
    for (const target of [...PAGES, ...BADGES].map((page) => targetOf(page))) {
      const { headers, text } = await visit(server, target, { Cookie: `handfast-sign-in=${'0'.repeat(64)}` });
      expect([headers.get('location'), text]).toEqual([`${server.url}/sign-in?next=${encodeURIComponent(target)}`, '']);
    }
  });

  test('a cookie only reads, on any server with the same password, until it is signed out', async () => {
    expect(await signIn(server, 'read-secret', 'ci')).toEqual({ Cookie: '' });
    const cookie = await signIn(server, 'wrïte:secret', 'ci');
    expect(cookie.Cookie).toMatch(/^handfast-sign-in-[\da-f]{8}=[\da-f]{64}$/);
    const writes = ROUTES.filter(({ method, needs }) => method !== 'GET' || needs === 'write');
    expect(await routesThatAnswer(server, [401, 403], cookie, writes)).toEqual([]);

    const withPassword = (password: string) =>
      startBroker({ database: server.database, users: [{ username: 'ci', password, scope: 'write' }] });
    const [same, changed] = [await withPassword('wrïte:secret'), await withPassword('new')];
    expect([(await visit(same, '/', cookie)).status, (await visit(changed, '/', cookie)).status]).toEqual([200, 303]);
    await visit(same, '/sign-out', cookie, {});
    expect((await visit(server, '/', cookie)).status).toBe(303);
  });

  test('signing in again ends the earlier sign-in, in the same cookie', async () => {
    const first = await signIn(server, 'read-secret', ' viewer ');
    const { headers } = await visit(server, '/sign-in', first, { username: 'viewer', password: 'read-secret' });
    const second = { Cookie: headers.get('set-cookie').split(';')[0] };
    expect(second.Cookie.split('=')[0]).toBe(first.Cookie.split('=')[0]);
    expect([(await visit(server, '/', first)).status, (await visit(server, '/', second)).status]).toEqual([303, 200]);
  });

  test('a cookie with the name that the first release gave it still works', async () => {
    const { Cookie } = await signIn(server, 'read-secret', 'viewer');
    expect((await visit(server, '/', { Cookie: Cookie.replace(/-[\da-f]{8}=/, '=') })).status).toBe(200);
  });

  test('a cookie ends after a week', async () => {
    const cookie = await signIn(server, 'read-secret', 'viewer');
    const created_at = new Date(Date.now() - 7 * 24 * 3600_000 - 1000).toISOString();
    await onStore(server.database, (store) =>
      store.write((session) => session.updateTable('sign_ins').set({ created_at }).execute()),
    );
    expect((await visit(server, '/', cookie)).status).toBe(303);
  });

  test('signing in leads only to the broker, and only from its own pages', async () => {
    const proxy = { 'X-Forwarded-Proto': 'https', 'X-Forwarded-Host': 'ci.example', 'X-Forwarded-Prefix': '/broker' };
    const form = { username: 'viewer', password: 'read-secret' };
    for (const next of ['//a.example', 'https://a.example', '@a.example', '/\\a', '/../a', '/%2E%2e/a', '/\r\na: b']) {
      const { headers } = await visit(server, '/sign-in', proxy, { ...form, next });
      expect([next, headers.get('location')]).toEqual([next, 'https://ci.example/broker/']);
      expect(headers.get('set-cookie')).toMatch(/; Path=\/broker; .*HttpOnly; SameSite=Lax; Secure$/);
    }
    expect((await visit(server, '/sign-in', { Origin: 'https://a.example' }, form)).status).toBe(403);
  });

  test('public badges open nothing else, and do not tell which names exist', async () => {
    const users = [{ username: 'ci', password: 'secret', scope: 'write' as const }];
    const open = await startBroker({ users, publicBadges: true });
    const badges = () =>
      Promise.all(BADGES.map(async (badge) => (await visit(open, `${targetOf(badge)}?label=<%00`)).text));
    const before = await badges();
    await (await Story.begin(open.database)).publish('web 1', 'shop');
    expect(await badges()).toEqual(before);
    for (const badge of before) expect(badge).toContain('<title>&lt; : unknown</title>');
    expect(
      await routesThatAnswer(
        open,
        [401],
        {},
        ROUTES.filter(({ path }) => path.includes('latest')),
      ),
    ).toEqual([]);
  });

  test('near misses are refused', async () => {
    const token = await tokenFor(server.database, { scope: 'write' });
    const guess = token.slice(0, -1) + (token.endsWith('0') ? '1' : '0');
    const wrong = [basic('ci:'), basic('ci:read-secret'), basic(':'), bearer(guess), { Authorization: token }];
    for (const headers of wrong) expect((await server.call('GET', '/', undefined, headers)).status).toBe(401);
    expect((await server.call('GET', '/', undefined, basic('ci:wrïte:secret'))).status).toBe(200);
  });

  test('readers can ask for pacts to verify, and change nothing', async () => {
    const writes = ROUTES.filter(({ method }) => method !== 'GET');
    for (const headers of [basic('viewer:read-secret'), bearer(await tokenFor(server.database, { scope: 'read' }))]) {
      expect(await routesThatAnswer(server, [403], headers, writes)).toEqual([
        expect.stringMatching(/^POST .*for-verification$/),
      ]);
    }
  });

  test('neither the database nor the log holds a secret', async () => {
    const token = await tokenFor(server.database, { scope: 'read' });
    await server.call('GET', `/?token=${token}`, undefined, bearer(token));
    await server.call('GET', '/', undefined, basic('viewer:read-secret'));
    const key = (await signIn(server, 'read-secret', 'viewer')).Cookie.slice(-64);
    await server.stop();
    const requests = server.logs.filter(({ event }) => event === 'request');
    expect(requests.map(({ caller }) => caller)).toEqual([`token ${token.split('_')[1]}`, 'user viewer', undefined]);
    expect(JSON.stringify(server.logs) + readFileSync(server.database, 'latin1')).not.toMatch(
      new RegExp(`${token.slice(-48)}|read-secret|${key}`),
    );
  });

  test('the official CLI gets in with either kind of credential', async () => {
    const exitCodeWith = async (...flags: string[]) =>
      (await runOfficialCli(['broker', 'list-environments', '-b', server.url, ...flags])).exitCode;
    expect(await exitCodeWith('--broker-token', await tokenFor(server.database, { scope: 'read' }))).toBe(0);
    expect(await exitCodeWith('--broker-username', 'viewer', '--broker-password', 'read-secret')).toBe(0);
    expect(await exitCodeWith()).toBe(1);
  });
});

describe('a token that is limited to one application', () => {
  let server: TestBroker;
  beforeEach(async () => {
    server = await startBroker();
    const story = await Story.begin(server.database);
    await story.publish('web 1', 'shop', 'A', { branch: 'main', tags: ['main'] });
    await story.verify('web 1', 'shop 1', false, { providerBranch: 'main' });
    await story.deploy('web 1');
    await story.deploy('shop 1');
  });
  const limitedTo = async (application: string) =>
    bearer(await tokenFor(server.database, { scope: 'write', application }));

  test('writes nothing for others, and reads nothing of them', async () => {
    const headers = await limitedTo('bank');
    const writes = ROUTES.filter(({ method }) => method !== 'GET');
    expect(await routesThatAnswer(server, [400, 403, 404], headers, writes)).toEqual([]);
    for (const route of ROUTES.filter(({ method }) => method === 'GET')) {
      const { status, text } = await server.call('GET', targetOf(route), undefined, headers);
      if (status === 200) expect([route.path, text]).not.toEqual([route.path, expect.stringMatching(/\b(web|shop)\b/)]);
    }
  });

  test('sees no page or badge of others', async () => {
    await (await Story.begin(server.database)).publish('bank 1', 'ledger');
    const cookie = await signIn(server, await tokenFor(server.database, { scope: 'read', application: 'bank' }));
    const shown = [];
    for (const page of [...PAGES, ...BADGES]) {
      const { status, text } = await visit(server, targetOf(page), cookie);
      expect([page.path, text]).not.toEqual([page.path, expect.stringMatching(/\b(web|shop)\b/)]);
      if (status !== 403) shown.push(page.path);
    }
    expect(shown).toEqual(['/', '/environments', '/pacticipants', '/matrix', '/can-i-deploy']);
    expect((await visit(server, '/', cookie)).words).toContain('bank 1 ledger');
    expect((await visit(server, '/can-i-deploy?pacticipant=web&version=1&to=main', cookie)).status).toBe(403);
  });

  test('learns only the verdict on the pacts of others that it names beside itself', async () => {
    const story = await Story.begin(server.database);
    const interactions = [{ description: 'private', success: false, mismatches: [] }];
    await story.verify('web 1', 'shop 1', false, { interactions, buildUrl: 'private' });
    await story.version('bank 1');
    const target =
      '/matrix?q[][pacticipant]=bank&q[][version]=1&q[][pacticipant]=web&q[][version]=1&environment=production';
    const { json, text } = await server.call('GET', target, undefined, await limitedTo('bank'));
    expect([json.summary.deployable, /private|pact-version/.test(text)]).toEqual([false, false]);
    expect((await visit(server, target, await limitedTo('bank'))).text).not.toMatch(/private|pact-version/);
    expect((await server.call('GET', target, undefined, await limitedTo('web'))).text).toContain('private');
  });

  test('a consumer publishes and asks for itself, and cannot give itself a pass', async () => {
    const headers = await limitedTo('web');
    const statusOf = async (method: string, target: string, body?: object) =>
      (await server.call(method, target, body, headers)).status;
    expect(await statusOf('POST', '/contracts/publish', publicationOf('web', '2', pactOf('web', 'shop')))).toBe(200);
    expect(await statusOf('POST', '/contracts/publish', publicationOf('app', '2', pactOf('app', 'shop')))).toBe(403);
    expect(await statusOf('POST', '/contracts/publish', publicationOf('web', '3', pactOf('app', 'shop')))).toBe(400);
    expect(await statusOf('GET', '/matrix?q[][pacticipant]=web&q[][version]=1&environment=production')).toBe(200);

    const pact = await server.call('GET', '/pacts/provider/shop/consumer/web/version/1', undefined, headers);
    const results = pact.json._links['pb:publish-verification-results'].href;
    const pass = { success: true, providerApplicationVersion: '1' };
    expect(await statusOf('POST', results, pass)).toBe(403);
    expect((await server.call('POST', results, pass, await limitedTo('shop'))).status).toBe(201);
  });
});

describe('without authentication', () => {
  test('the server listens on loopback only', async () => {
    await expect(startBroker({ host: '0.0.0.0' })).rejects.toEqual(refusal('authentication-needed', 'token create'));
    const hosts = ['127.0.0.1', '127.8.0.1', '::1', '[::1]', 'localhost', 'broker.localhost'];
    const others = ['0.0.0.0', '::', '', '10.0.0.1', '127.0.0.1.example.com', 'localhost.example.com', 'notlocalhost'];
    expect([...hosts, ...others].filter(isLoopback)).toEqual(hosts);
  });

  /** `fetch` would not send these headers as they are given. */
  function statusOf({ url }: TestBroker, method: string, headers: Record<string, string>) {
    const target = method === 'GET' ? '/environments' : '/pacticipants/web/versions/1';
    return new Promise((resolve, reject) => {
      request(url + target, { method, headers, agent: false }, (response) => {
        const allows = response.resume().headers['access-control-allow-origin'];
        resolve(allows ?? response.statusCode);
      })
        .on('error', reject)
        .end();
    });
  }

  test('a page from another origin can neither read nor write', async () => {
    const server = await startBroker();
    const foreign: Record<string, string>[] = [
      { Origin: 'https://elsewhere.example' },
      { Origin: 'null' },
      { Origin: 'http://127.0.0.1:1' },
      { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': 'script' },
      { 'Sec-Fetch-Site': 'same-site' },
      { Host: 'rebound.example', Origin: 'http://rebound.example', 'Sec-Fetch-Site': 'same-origin' },
      { Host: 'rebound.example', 'X-Forwarded-Host': 'localhost' },
    ];
    for (const method of ['GET', 'PUT', 'OPTIONS']) {
      for (const headers of foreign) expect([headers, await statusOf(server, method, headers)]).toEqual([headers, 403]);
    }
    const link = { 'Sec-Fetch-Site': 'cross-site', 'Sec-Fetch-Dest': 'document' };
    expect([await statusOf(server, 'GET', link), await statusOf(server, 'PUT', link)]).toEqual([200, 403]);
    expect(await statusOf(server, 'PUT', { Origin: server.url })).toBe(201);
  });

  test('it answers under the name in its base URL', async () => {
    const server = await startBroker({ baseUrl: 'https://ci.example/broker' });
    expect(await statusOf(server, 'GET', { Host: 'ci.example' })).toBe(200);
    expect(await statusOf(server, 'GET', { Host: 'other.example' })).toBe(403);
  });
});
