import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { Throttle } from '../../src/broker/access/throttle';
import { HttpClient } from '../../src/broker/client/client';
import { proxyFor } from '../../src/broker/client/proxy';
import { parseDatabaseUrl } from '../../src/broker/database/address';
import { toSettings } from '../../src/cli/server/serve-settings';
import { unusedVariables } from '../../src/cli/server/variables';
import { refusal, scratchFile, Story } from '../broker/support';
import { webhookTo } from '../broker/webhooks/support';
import { open } from '../store/support';
import { startBroker } from '../support/broker-server';
import { makeCertificates } from '../support/certificates';

jest.mock('node:timers/promises', () => {
  const real = jest.requireActual('node:timers/promises');
  return { ...real, setTimeout: jest.fn(real.setTimeout) };
});

const variables = { ...process.env };
afterEach(() => void (process.env = { ...variables }));

function settingsFrom(given: Record<string, string>) {
  for (const [name, value] of Object.entries(given)) process.env[`PACT_BROKER_${name}`] = value;
  return toSettings({ database: '.handfast/broker.db', logLevel: 'info' }, process.env);
}

describe("a Pact Broker's variables", () => {
  test('name the database, the address and who may read', () => {
    const database = {
      DATABASE_HOST: 'db',
      DATABASE_NAME: 'pacts',
      DATABASE_USERNAME: 'me',
      DATABASE_PASSWORD: 'p@ss/',
      DATABASE_PORT: 'tcp://10.0.0.2:5432',
    };
    expect(
      settingsFrom({
        ...database,
        PORT: 'tcp://10.0.0.1:80',
        BASE_URL: 'https://pacts.example.com/',
        ALLOW_PUBLIC_READ: 'true',
      }),
    ).toMatchObject({
      database: 'postgres://me:p%40ss%2F@db/pacts',
      port: 9292,
      baseUrl: 'https://pacts.example.com',
      publicRead: true,
    });
  });

  test.each([
    [{ DATABASE_HOST: 'db' }, 'DATABASE_NAME is missing'],
    [{ DATABASE_NAME: 'x', DATABASE_ADAPTER: 'mysql2' }, 'postgres or sqlite'],
    [{ PORT: 'http' }, 'whole number'],
    [{ ALLOW_PUBLIC_READ: 'maybe' }, 'ALLOW_PUBLIC_READ'],
  ])('%j is refused', (given, cause) => {
    expect(() => settingsFrom(given)).toThrow(cause);
  });

  test('are named where they have no effect', () => {
    expect(
      unusedVariables({ PACT_BROKER_SQL_LOG_LEVEL: 'x', PACT_BROKER_PORT: '1', PACT_BROKER_SERVICE_HOST: 'x' }),
    ).toEqual(['PACT_BROKER_SQL_LOG_LEVEL']);
  });

  test('may hold a sqlite:// URL or the URL of a socket', async () => {
    const file = scratchFile();
    await (await Story.begin(`sqlite://${file}`)).version('web 1');
    expect(await (await Story.begin(file)).broker.listApplications()).toHaveLength(1);
    expect(parseDatabaseUrl('postgres://me:secret@/pacts?host=/run/postgresql')?.searchParams.get('host')).toBe(
      '/run/postgresql',
    );
  });
});

test('a server that anyone may read still asks writers who they are', async () => {
  const { call } = await startBroker({
    publicRead: true,
    users: [{ username: 'ci', password: 'secret', scope: 'write' }],
  });
  expect((await call('GET', '/pacticipants')).status).toBe(200);
  expect((await call('PUT', '/pacticipants/web/versions/1', {})).status).toBe(401);
});

test('guessing slows down every unproven caller of an address, and never one that has been let in', async () => {
  const waits = jest.mocked(pause).mockClear().mockResolvedValue(undefined);
  const [throttle, request] = [new Throttle(), { socket: { remoteAddress: '10.0.0.1' }, headers: {} } as never];
  const attempt = (secret: string) =>
    throttle.attempt(request, secret, async () => (secret.startsWith('right') ? 'user' : undefined));
  await attempt('right');
  for (let guess = 0; guess < 12; guess += 1) await attempt(`guess ${guess}`);
  expect([await attempt('right'), await attempt('right too')]).toEqual(['user', 'user']);
  expect(waits.mock.calls.map(([ms]) => ms)).toEqual([250, 500, 750]);
  waits.mockImplementation(jest.requireActual('node:timers/promises').setTimeout);
});

test("a webhook's secrets are stored encrypted, also those from before the key", async () => {
  const story = await Story.begin();
  await story.broker.saveWebhook(webhookTo('https://me:s3cret@ci.invalid/build'));
  const stored = async () =>
    (
      await (
        await open(story.database)
      ).read((session) => session.selectFrom('webhooks').select('request').executeTakeFirstOrThrow())
    ).request;
  expect(JSON.parse(await stored())).toMatchObject({
    url: 'https://ci.invalid/build',
    username: 'me',
    password: 's3cret',
  });
  process.env.HANDFAST_SECRET_KEY = 'k'.repeat(32);
  await startBroker({ database: story.database });
  expect(await stored()).not.toMatch(/s3cret|ci\.invalid/);
  expect(await story.broker.listWebhooks()).toMatchObject([{ request: { url: 'https://ci.invalid/build' } }]);
  for (const key of ['other'.repeat(8), 'short']) {
    process.env.HANDFAST_SECRET_KEY = key;
    await expect(startBroker({ database: story.database })).rejects.toEqual(refusal('secret-key'));
  }
});

describe('the client', () => {
  test('reaches a proxy that has no scheme, with its password decoded', async () => {
    const proxy = createServer(({ url, headers }, response) =>
      response.end(`${url} ${headers['proxy-authorization']}`),
    );
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const address = `127.0.0.1:${(proxy.address() as AddressInfo).port}`;
    Object.assign(process.env, { http_proxy: `me:p%40ss@${address}`, no_proxy: '' });
    const url = new URL(`http://${address}/index`);
    const { text } = await new HttpClient(url, {}).send({ method: 'GET', url }).finally(() => proxy.close());
    expect(text).toBe(`${url.href} Basic ${btoa('me:p@ss')}`);
    expect(proxyFor(new URL('https://a.example.com'), { HTTPS_PROXY: address, NO_PROXY: '.example.com' })).toBe(false);
  });

  test('shows a certificate, and trusts by SSL_CERT_DIR or not at all', async () => {
    const { ca, server: pair, client } = makeCertificates();
    const server = createSecureServer({ ...pair, ca, requestCert: true }, (_, response) => response.end('in'));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const folder = mkdtempSync(join(tmpdir(), 'handfast-authorities-'));
    writeFileSync(join(folder, 'ca.pem'), ca);
    const url = new URL(`https://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    const get = (access: object, env: object) => {
      process.env = { ...variables, no_proxy: '*', ...env };
      return new HttpClient(url, { attempts: 1, ...access }).send({ method: 'GET', url }).then(
        ({ text }) => text,
        () => 'refused',
      );
    };
    const answers = [
      await get(client, {}),
      await get({}, { SSL_CERT_DIR: folder }),
      await get(client, { SSL_CERT_DIR: folder }),
      await get(client, { PACT_DISABLE_SSL_VERIFICATION: 'true' }),
    ];
    server.close();
    rmSync(folder, { recursive: true });
    expect(answers).toEqual(['refused', 'refused', 'in', 'in']);
    expect(() => new HttpClient(url, { cert: client.cert })).toThrow('go together');
  });
});
