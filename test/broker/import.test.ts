import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { importBroker } from '../../src/broker/import';
import { open } from '../store/support';
import { DATABASE, newDatabase } from '../support/databases';
import { pactOf, refusal, Story } from './support';

type Meddle = (path: string, body) => unknown;

const relays: Server[] = [];
afterEach(() => relays.splice(0).forEach((relay) => relay.close().closeAllConnections()));

/** A broker with a history, behind a relay that can change its answers. A number from `meddle` is a status. */
async function setUp() {
  const there = await Story.on('http');
  await there.publish('web 1', 'shop', 'A', { branch: 'main', tags: ['stable'] });
  await there.publish('web 2', 'shop', 'B', { branch: 'main' });
  await there.publish('web 3', 'shop', 'B', { branch: 'feat/x' });
  await there.verify('web 1', 'shop 10', true, { providerBranch: 'main' });
  await there.verify('web 2', 'shop 10', true);
  await there.verify('web 2', 'shop 10', false);
  await there.deploy('web 2');
  await there.deploy('web 1');
  await there.deploy('shop 10');
  const relay = { meddle: (() => undefined) as Meddle, asked: [] as string[] };
  const server = createServer(async ({ method, url = '' }, response) => {
    relay.asked.push(`${method} ${url}`);
    const answer = await fetch(there.url + url);
    const body = await answer.json();
    const changed = relay.meddle(decodeURIComponent(url), body);
    response.writeHead(typeof changed === 'number' ? changed : answer.status).end(JSON.stringify(body));
  });
  relays.push(server.listen(0, '127.0.0.1'));
  await once(server, 'listening');
  const from = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const database = await newDatabase(DATABASE);
  const store = await open(database);
  return {
    there,
    here: await Story.begin(database),
    relay,
    from,
    copy: () => importBroker(store, from, { attempts: 1 }),
  };
}

const verdicts = (story: Story, ...versions: `${string} ${string}`[]) =>
  Promise.all(versions.map(async (version) => (await story.ask(version)).deployable));

test('copies a history by reading alone, and a later run brings only what is new', async () => {
  const { there, here, relay, copy } = await setUp();
  expect(await copy()).toMatchObject({
    added: { application: 2, version: 4, pact: 3, result: 2, deployment: 3 },
    warnings: [],
    comparisons: [
      { here: true, there: true },
      { here: true, there: true },
    ],
  });
  expect(relay.asked.filter((request) => !request.startsWith('GET '))).toEqual([]);
  expect(await verdicts(here, 'web 1', 'web 2', 'web 3')).toEqual([true, false, false]);
  expect(await here.broker.describeVersion({ application: 'web' })).toMatchObject({
    version: '3',
    branches: ['feat/x'],
  });
  expect(await here.broker.describeVersion({ application: 'web', tag: 'stable' })).toMatchObject({ version: '1' });
  expect(await here.ask('web 1', { selectors: [{ application: 'web', branch: 'main', latest: true }] })).toMatchObject({
    rows: [{ consumerVersion: '2' }],
  });

  await there.verify('web 2', 'shop 11', true);
  await there.deploy('shop 11');
  relay.asked.length = 0;
  expect((await copy()).added).toMatchObject({ application: 0, version: 1, pact: 0, result: 1, deployment: 1 });
  expect(relay.asked.filter((request) => /consumer\/web\/version\//.test(request))).toEqual([]);
  expect(await verdicts(here, 'web 1', 'web 2')).toEqual([null, true]);
  // The `_id`s of a served pact are no part of its content.
  expect(await here.publish('web 4', 'shop', 'B')).toMatchObject([{ status: 'known-content' }]);
});

test.each([
  '/pacticipants/web/versions?',
  '/consumer/web/version/2',
  '/currently-deployed',
  '/matrix',
  '/verification-results/',
])('the gate is closed after a first run breaks off at %s, until another ends', async (path) => {
  const { here, relay, copy } = await setUp();
  relay.meddle = (asked) => (asked.includes(path) ? 500 : undefined);
  await expect(copy()).rejects.toEqual(refusal('broker-refused'));
  await expect(here.ask('shop 10')).rejects.toEqual(refusal('import-unfinished', 'import-broker'));
  relay.meddle = () => undefined;
  await copy();
  expect(await verdicts(here, 'web 1', 'web 2', 'shop 10')).toEqual([true, false, true]);
});

test('what happened here after the move outranks what a later run brings', async () => {
  const { there, here, copy } = await setUp();
  await copy();
  await there.verify('web 1', 'shop 10', true);
  await there.publish('web 4', 'shop', 'A', { branch: 'main' });
  await there.deploy('web 4');
  await here.verify('web 1', 'shop 10', false);
  await here.publish('web 5', 'shop', 'A', { branch: 'main' });
  await here.deploy('web 5');
  await here.broker.delete({ application: 'web', version: '2' }, {});
  await copy();
  const selectors = [{ application: 'web', branch: 'main', latest: true }];
  expect(await here.ask('web 5', { selectors })).toMatchObject({ deployable: false, rows: [{ consumerVersion: '5' }] });
  expect(await here.broker.listLiveVersions({ application: 'web' })).toMatchObject([{ version: '5' }]);
  await expect(here.broker.describeVersion({ application: 'web', version: '2' })).rejects.toEqual(
    refusal('unknown-version'),
  );
});

test('a pact that was overwritten there is replaced, and loses the results of the old one', async () => {
  const { there, here, copy } = await setUp();
  await copy();
  await there.broker.delete({ application: 'web', version: '1', provider: 'shop' }, { force: true });
  await there.publish('web 1', 'shop', 'B');
  await copy();
  expect(await verdicts(here, 'web 1')).toEqual([false]);
});

test('a pact that cannot be read is no pact that is absent', async () => {
  const { here, relay, copy } = await setUp();
  relay.meddle = (path, body) => path.endsWith('/consumer/web/version/1') && void (body.interactions = 'none');
  const { warnings, comparisons } = await copy();
  expect(warnings).toEqual([expect.stringContaining('The pact of web 1 with shop was not copied')]);
  expect(await verdicts(here, 'web 1', 'shop 10')).toEqual([null, null]);
  expect(comparisons[0]).toMatchObject({
    here: false,
    there: true,
    reasons: [expect.stringContaining('pact missing')],
  });
});

test('a pass of a part of a pact is not copied', async () => {
  const { there, here, relay, copy } = await setUp();
  const interactions = ['A', 'B'].flatMap((name) => JSON.parse(pactOf('app', 'shop', name).text).interactions);
  await there.broker.publish({ version: '1', pacts: [pactOf('app', 'shop', '', { interactions })] });
  await there.verify('app 1', 'shop 10', true);
  relay.meddle = (path, body) => {
    if (path.endsWith('/consumer/app/version/1')) body.interactions[0]._id = 'first';
    if (/consumer\/app\/.*verification-results/.test(path))
      body.testResults = [{ interactionId: 'first', success: true }];
  };
  expect((await copy()).warnings).toEqual([expect.stringContaining('covers only 1 of 2 interactions')]);
  expect(await verdicts(here, 'app 1')).toEqual([null]);
});

test('two deployments that are live in one place both count', async () => {
  const { there, here, relay, copy } = await setUp();
  await there.deploy('web 2', 'production', 'other');
  relay.meddle = (_, body) =>
    body._embedded?.deployedVersions?.forEach((record) =>
      Object.assign(record, { applicationInstance: undefined, target: undefined }),
    );
  expect((await copy()).warnings).toEqual([expect.stringContaining('web 1 and 2 are both deployed to production')]);
  expect(await verdicts(here, 'shop 10')).toEqual([false]);
});

test('pages that lead in a circle are refused', async () => {
  const { relay, copy, from } = await setUp();
  relay.meddle = (path, body) =>
    path.startsWith('/pacticipants?') && void (body._links.next = { href: `${from}/pacticipants?page=1` });
  await expect(copy()).rejects.toEqual(refusal('unexpected-answer', 'in a circle'));
});

test('the command lists masked secrets, and fails where only this broker says yes', async () => {
  const { there, here, relay, from } = await setUp();
  const request = { method: 'POST', url: 'https://ci.invalid/build', headers: { Authorization: 'Bearer s3cret' } };
  const direct = await Story.begin(there.database);
  await direct.broker.saveWebhook({
    uuid: 'a-webhook-of-the-tests',
    enabled: true,
    events: ['contract_published'],
    request,
  });
  relay.meddle = (path, body) => {
    if (body.request) body.request.headers.Authorization = '**********';
    if (path.includes('latestby=cvp&')) body.summary = { deployable: false, reason: 'A check of its own failed' };
  };
  const { stdout, stderr, exitCode } = await runBrokerCommand([
    'import-broker',
    '--from',
    from,
    '--database',
    here.database,
  ]);
  expect(stderr).toContain('Versions and pacts 2/2');
  expect(stdout).toContain('needs the header Authorization again');
  expect(stdout).toContain('web 1 in production: yes here, no there.\n  A check of its own failed');
  expect(exitCode).toBe(1);
  expect(await here.broker.listWebhooks()).toMatchObject([{ enabled: false, request: { headers: {} } }]);
});
