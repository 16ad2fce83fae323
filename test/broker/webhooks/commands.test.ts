import { writeFileSync } from 'node:fs';
import { runBrokerCommand } from '../../../scripts/conformance/gate/run-broker-command';
import { openBroker } from '../../../src/broker/open-broker';
import type { NewWebhook, WebhookRequest } from '../../../src/broker/webhooks/interface';
import { startBroker } from '../../support/broker-server';
import { newDatabase } from '../../support/databases';
import { refusal, scratchFile, Story } from '../support';
import { bodyOf, startReceiver, until, UUID, webhookTo } from './support';

const PATH = `/webhooks/${UUID}`;
const HOST = 'https://ci.example.com';

test.each(['sqlite', 'http'] as const)(
  'our commands create, test, replace, list and delete a webhook on %s',
  async (kind) => {
    const receiver = await startReceiver((response, { url }) => response.writeHead(url === '/ok' ? 200 : 503).end());
    const where =
      kind === 'http'
        ? ['--broker-base-url', (await startBroker({ webhookHosts: [receiver.url] })).url]
        : ['--database', await newDatabase(kind)];
    const run = (...args: string[]) => runBrokerCommand([...args, ...where]);
    const file = scratchFile('body.json');
    writeFileSync(file, '{"for":"${pactbroker.providerName}","id":12345678901234567890}');

    const flags = ['--contract-published', '--provider', 'shop', '-d', `@${file}`, '--user', 'ci:a:b', '-o', 'json'];
    const create = () => run('create-webhook', ...flags, '-H', 'A: 1', 'B: 2', `${receiver.url}/ok`);
    const created = await create();
    const { uuid } = JSON.parse(created.stdout);
    expect(created.stderr).toContain('no application "shop" yet');
    expect(JSON.parse((await create()).stdout).uuid).toBe(uuid);
    expect(await run('test-webhook', '--uuid', uuid)).toMatchObject({
      exitCode: 0,
      stdout: `Delivered. ${receiver.url} answered 200 OK\n`,
    });
    expect(receiver.requests).toMatchObject([
      {
        method: 'POST',
        headers: { a: '1', b: '2', authorization: `Basic ${btoa('ci:a:b')}`, 'content-type': 'application/json' },
        body: '{"for":"shop","id":12345678901234567890}',
      },
    ]);

    const update = ['--uuid', uuid, '--provider-verification-failed', '--consumer-label', 'app', '-X', 'put'];
    await run('create-or-update-webhook', `${receiver.url}/no?token=abc`, ...update);
    expect(await run('test-webhook', '--uuid', uuid)).toMatchObject({
      exitCode: 1,
      stdout: expect.stringMatching(/^Not.*503/),
    });
    expect((await run('list-webhooks')).stdout.split('\n')[1]?.split(/ {2,}/)).toEqual([
      ...[uuid, '(label app)', '(any)', 'provider_verification_failed', `PUT ${receiver.url}/no?(hidden)`],
    ]);

    expect((await run('delete-webhook', '--uuid', uuid)).stdout).toContain('Deleted');
    expect((await run('delete-webhook', '--uuid', uuid)).stdout).toContain('nothing was deleted');
    expect(await run('test-webhook', '--uuid', uuid)).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('no webhook'),
    });
  },
);

test('our commands refuse bad flags without quoting them', async () => {
  const event = '--contract-published';
  for (const [cause, ...flags] of [
    ['Give the URL', event],
    ['Say when', HOST],
    ['--header takes', HOST, event, '-H', 'SECRET'],
    ['twice', HOST, event, '-H', 'A: SECRET', 'A: 2'],
    ['--user takes', HOST, event, '--user', 'SECRET'],
  ]) {
    const { exitCode, stderr } = await runBrokerCommand(['create-webhook', ...flags, '--database', scratchFile()]);
    expect([exitCode, stderr, stderr.includes('SECRET')]).toEqual([2, expect.stringContaining(cause!), false]);
  }
  expect((await runBrokerCommand(['generate-uuid'])).stdout).toMatch(/^[\da-f-]{36}\n$/);
});

test('the client says so when a broker ignores the signing secret, and takes no odd answer for a delivery', async () => {
  const _links = { 'pb:webhook': { href: '/webhooks/{uuid}' }, 'pb:execute': { href: `${PATH}/execute` } };
  const answer = JSON.stringify({ ...bodyOf(webhookTo(HOST)), _links, logs: 'POST /SECRET\nfailed' });
  const { url } = await startReceiver((response) => response.end(answer));
  const broker = await openBroker({ brokerBaseUrl: url }, { create: false });
  await expect(broker.saveWebhook(webhookTo(HOST, { signingSecret: UUID }))).rejects.toEqual(refusal('cannot-sign'));
  expect(await broker.testWebhook(UUID)).toEqual({
    success: false,
    outcome: "The broker does not show the receiver's answer",
  });
});

test('the official CLI creates, tests, replaces and deletes a webhook, and a publication fires it', async () => {
  const receiver = await startReceiver();
  const server = await startBroker({ webhookHosts: [receiver.url] });
  const flags = ['-X', 'POST', '--contract-published', '-d', '{"pact":"${pactbroker.pactUrl}"}', '--user', 'ci:pw'];
  const succeeds = async (text: string, ...args: string[]) =>
    expect(await server.official(...args)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining(text) });

  await succeeds(
    '"web"',
    'create-webhook',
    `${receiver.url}/pair`,
    ...flags,
    '--consumer',
    'web',
    '--provider',
    'shop',
  );
  await succeeds('"app"', 'create-webhook', `${receiver.url}/label`, ...flags, '--consumer-label', 'app');
  for (const path of ['/old', '/new']) {
    await succeeds(path, 'create-or-update-webhook', receiver.url + path, '--uuid', UUID, ...flags, '-H', 'A: b c');
  }
  await succeeds('answered 200', 'test-webhook', '--uuid', UUID);
  expect(receiver.requests).toMatchObject([
    { url: '/new', headers: { a: 'b c', authorization: `Basic ${btoa('ci:pw')}` } },
  ]);
  await succeeds('', 'delete-webhook', '--uuid', UUID);
  const links = (await server.call('GET', '/webhooks')).json._links['pb:webhooks'];
  expect(links).toHaveLength(2);
  const { uuid, _links } = (await server.call('GET', links[0].href)).json;
  expect(_links.self.title).toBe(uuid);
  expect((await server.call('GET', '/webhooks/provider/shop/consumer/web')).json._links['pb:webhooks']).toHaveLength(1);

  // Another process publishes, so the server has to find the delivery by itself.
  await (await Story.begin(server.database)).publish('web 1', 'shop');
  const { url, body } = (await receiver.received(2))[1]!;
  expect(url).toBe('/pair');
  expect((await server.call('GET', JSON.parse(body).pact)).json.consumer.name).toBe('web');
});

describe('the server', () => {
  const secrets = {
    headers: { 'X-Anything': 'SECRET-1', Accept: 'text/plain' },
    body: '{"routing":"SECRET-2"}',
    username: 'SECRET-3',
    password: 'SECRET-4',
    signingSecret: 'SECRET-5-that-is-long',
  };

  test('never shows a secret, keeps those that come back hidden, and does not move them', async () => {
    const echo = await startReceiver((response, request) =>
      response.writeHead(400, 'SECRET-1').end(JSON.stringify(request)),
    );
    const other = await startReceiver();
    const { call, logs, url } = await startBroker({ webhookHosts: [echo.url, other.url] });
    const created = await call('PUT', PATH, bodyOf(webhookTo(`${echo.url}/SECRET-6?key=SECRET-7`, secrets)));
    const { json: shown } = await call('GET', PATH);
    const updated = await call('PUT', PATH, { ...shown, description: 'Renamed' });
    const executed = await call('POST', `${PATH}/execute`, {});
    expect([created.status, updated.status, executed.json.success]).toEqual([201, 200, false]);
    expect(echo.requests).toMatchObject([
      { url: '/SECRET-6?key=SECRET-7', body: secrets.body, headers: { 'x-anything': 'SECRET-1' } },
    ]);

    for (const moved of [other.url, `${echo.url}/elsewhere`, `${other.url}/(hidden)`]) {
      const { status, text } = await call('PUT', PATH, { ...shown, request: { ...shown.request, url: moved } });
      expect([status, text]).toEqual([400, expect.stringContaining('do not move')]);
    }
    expect((await call('POST', '/webhooks', shown)).text).toContain('none is stored');

    const client = await openBroker({ brokerBaseUrl: url }, { create: false });
    const pact = { consumer: { name: 'web' }, provider: { name: 'shop' }, interactions: [] };
    await client.publish({ version: '1', pacts: [{ source: 'pact.json', text: JSON.stringify(pact) }] });
    const deliveries = async () => (await call('GET', `${PATH}/deliveries`)).json.deliveries;
    await until(async () => (await deliveries())[0].outcome !== null);
    const [delivery] = await deliveries();
    expect(delivery).toMatchObject({ state: 'pending', attempts: 1, outcome: `${echo.url} answered 400 Bad Request` });
    expect(JSON.stringify([created, shown, updated, executed, delivery, logs])).not.toContain('SECRET');
  });

  test('neither saves nor tests a webhook to a host that is not allowed, but lets it be switched off', async () => {
    const other = await startReceiver();
    const { call, database } = await startBroker();
    const refused = await call('PUT', PATH, bodyOf(webhookTo(other.url)));
    expect([refused.status, refused.text]).toEqual([400, expect.stringContaining(`--webhook-allow-host ${other.url}`)]);
    await (await Story.begin(database)).broker.saveWebhook(webhookTo(other.url));
    expect((await call('POST', `${PATH}/execute`)).json.success).toBe(false);
    expect(other.requests).toEqual([]);
    expect((await call('PUT', PATH, bodyOf(webhookTo(other.url, {}, { enabled: false })))).status).toBe(200);
  });

  test('shows webhooks only to those who may write', async () => {
    const { call } = await startBroker({ users: [{ username: 'reader', password: 'pw', scope: 'read' }] });
    const headers = { Authorization: `Basic ${btoa('reader:pw')}` };
    expect((await call('GET', '/', undefined, headers)).status).toBe(200);
    for (const path of ['/webhooks', PATH, `${PATH}/deliveries`]) {
      expect((await call('GET', path, undefined, headers)).status).toBe(403);
    }
  });

  test('names the field of a bad webhook', async () => {
    const { call } = await startBroker({ webhookHosts: ['ci.example.com'] });
    const cases: [string, Partial<WebhookRequest>, Partial<NewWebhook>?][] = [
      ['request.method', { method: null as never }],
      ['request.method', { method: 'TRACE' }],
      ['request.url must be', { url: 'ftp://ci.example.com' }],
      ['request.url must be', { url: `${HOST}\\x` }],
      ['parameter in its host', { url: `${HOST}\${pactbroker.consumerName}` }],
      ['Give only one', { url: 'https://u:p@ci.example.com', username: 'other' }],
      ['no parameter', { body: '${user.token}' }],
      ['request.headers has a name', { headers: { 'a b': '' } }],
      ['request.headers.Host', { headers: { Host: 'x' } }],
      ['request.headers.A must', { headers: { A: 'x\r\nB: y' } }],
      ['Authorization is set twice', { headers: { Authorization: 'x' }, username: 'u' }],
      ['Content-Type cannot', { headers: { 'Content-Type': '${pactbroker.eventName}' } }],
      ['request.username', { username: 'a:b' }],
      [
        'request.body is not valid JSON',
        { body: '{"v": ${pactbroker.consumerName}', headers: { 'Content-Type': 'application/json' } },
      ],
      ['nearest is "pactUrl"', { body: '${pactbroker.pactURL}' }],
      ['64 kB', { body: 'x'.repeat(66_000) }],
      ['request.signingSecret', { signingSecret: 'short' }],

      ['events', {}, { events: ['constructor'] }],
      ['description', {}, { description: '\0' }],
      ['consumer needs', {}, { consumer: { name: 'a', label: 'b' } }],
      ['provider.name', {}, { provider: { name: '\ud800' } }],
    ];
    for (const [cause, request, rest] of cases) {
      const { status, json } = await call('PUT', PATH, bodyOf(webhookTo(HOST, request, rest)));
      const errors = Array.isArray(json.errors) ? json.errors : Object.keys(json.errors ?? {});
      expect([status, errors.join()]).toEqual([400, expect.stringContaining(cause)]);
    }
    expect((await call('PUT', '/webhooks/short', bodyOf(webhookTo(HOST)))).text).toContain('uuid must be');
    expect((await call('DELETE', PATH)).status).toBe(404);
  });
});
