import type { ServerResponse } from 'node:http';
import { openStore } from '../../../src/broker/database/open-store';
import { now, type Store } from '../../../src/broker/database/store';
import {
  findDueDeliveries,
  leaseDelivery,
  settleDelivery,
  type EventDetails,
} from '../../../src/broker/webhooks/queries/deliveries';
import {
  startDispatcher,
  type Dispatcher,
  type DispatcherOptions,
} from '../../../src/broker/webhooks/delivery/dispatcher';
import { PARAMETER_NAMES } from '../../../src/broker/webhooks/delivery/parameters';
import { announceResult } from '../../../src/broker/webhooks/service/announce';
import { WEBHOOK_EVENTS } from '../../../src/broker/webhooks/interface';
import { startBroker } from '../../support/broker-server';
import { DATABASES, newDatabase } from '../../support/databases';
import { Story } from '../support';
import { startReceiver, until, UUID, webhookTo } from './support';

const BASE = 'https://broker.example.com/base';
const LONG_AGO = '2000-01-01T00:00:00.000Z';

describe.each(DATABASES)('on %s', (kind) => {
  let story: Story;
  let store: Store;
  const dispatchers: Dispatcher[] = [];
  const logs: string[] = [];

  // One database serves them all, because making one is the slow part.
  let database: string;
  let count = 0;
  let web: string;
  let shop: string;

  beforeAll(async () => {
    database = await newDatabase(kind);
    store = await openStore(database, { create: true });
  });
  afterAll(() => store.close());
  beforeEach(async () => {
    story = await Story.begin(database);
    count += 1;
    [web, shop] = [`web${count}`, `shop${count}`];
    logs.length = 0;
    for (const { uuid } of await story.broker.listWebhooks()) await story.broker.deleteWebhook(uuid);
  });
  afterEach(() => Promise.all(dispatchers.splice(0).map((dispatcher) => dispatcher.stop())));

  function dispatch(allowedHosts: string[], options: Partial<DispatcherOptions> = {}): Dispatcher {
    const log = (_level: string, event: string) => logs.push(event);
    const dispatcher = startDispatcher({ store, baseUrl: BASE, allowedHosts, retrySeconds: [], log, ...options });
    dispatchers.push(dispatcher);
    return dispatcher;
  }

  const rows = () => store.read((session) => session.selectFrom('deliveries').selectAll().orderBy('id').execute());
  const settled = async () => {
    await until(async () => (await rows()).every(({ state }) => state !== 'pending'));
    return rows();
  };
  const queued = async () => (await rows()).map((row) => JSON.parse(row.occasion) as EventDetails);
  const listenFor = (...events: string[]) =>
    story.broker.saveWebhook(webhookTo('https://ci.example.com', {}, { events }));
  const label = (application: string, name: string) =>
    store.write((session) => {
      const application_id = session.selectFrom('applications').select('id').where('name', '=', application);
      return session.insertInto('labels').values({ application_id, name, created_at: now() }).execute();
    });

  describe('events', () => {
    test('every publication is told, and a change is one against each tag or the untagged', async () => {
      await listenFor('contract_published', 'contract_content_changed');
      const history: [string, string, ...string[]][] = [
        ['1', 'A'],
        ['2', 'A', 'x'],
        ['3', 'B', 'y'],
        ['4', 'A'],
        ['5', 'A', 'x'],
        ['6', 'A', 'x', 'y'],
        ['7', 'B'],
      ];
      for (const [version, content, ...tags] of history)
        await story.publish(`${web} ${version}`, shop, content, { tags });
      await story.publish(`${web} 7`, shop, 'B');
      const told = await queued();
      const versions = (name: string) =>
        told.filter(({ event }) => event === name).map(({ consumer }) => consumer.version);
      expect(versions('contract_published').join('')).toBe('12345677');
      expect(versions('contract_content_changed').join('')).toBe('12367');
    });

    test('verification is asked of each main, deployed or released version that has no result', async () => {
      await story.publish(`${web} 1`, shop);
      for (const version of ['idle', 'failed', 'released', 'head'])
        await story.version(`${shop} ${version}`, { branch: 'main' });
      await story.verify(`${web} 1`, `${shop} failed`, false);
      await story.deploy(`${shop} failed`);
      await story.release(`${shop} released`);
      await story.deploy(`${shop} head`, 'test');
      await listenFor('contract_requiring_verification_published');
      await story.publish(`${web} 2`, shop);
      expect((await queued()).map(({ provider, reasons }) => [provider.version, reasons])).toEqual([
        ['head', ['latest from main branch', 'currently in test']],
        ['released', ['currently in production']],
      ]);
    });

    test('a result is told of the versions that it was for, and never of one with other content', async () => {
      for (const [version, content] of ['1A', '2A', '3B']) await story.publish(`${web} ${version}`, shop, content);
      await listenFor(...Object.keys(WEBHOOK_EVENTS));
      await story.verify(`${web} 3`, `${shop} 1`, false);
      await story.verify(`${web} 2`, `${shop} 1`, true);
      await store.write(async (session) => {
        const resultId = (await session.selectFrom('results').select('id').orderBy('id').execute()).at(-1)!.id;
        const versions = await session.selectFrom('versions').select('id').orderBy('id').execute();
        await announceResult(session, { resultId, consumerVersionIds: versions.map(({ id }) => id) });
        await announceResult(session, { resultId, consumerVersionIds: [] });
      });
      const told = (await queued()).map(({ event, consumer }) => `${event.replace(/.*_/, '')} ${consumer.version}`);
      const passes = [2, 1, 2, 2].flatMap((version) => [`published ${version}`, `succeeded ${version}`]);
      expect(told).toEqual(['published 3', 'failed 3', ...passes]);
    });

    test('a webhook hears only of its applications, by name or label, and only while enabled', async () => {
      await story.publish(`${web} 1`, shop);
      await label(shop, 'team');
      const unnamed = webhookTo('https://ci.example.com', {}, { uuid: undefined, enabled: false });
      expect(await story.broker.saveWebhook(unnamed)).toEqual(await story.broker.saveWebhook(unnamed));
      const hearing = [{}, { consumer: { name: web }, provider: { label: 'team' } }, { provider: { name: shop } }];
      const deaf = [{ consumer: { label: 'team' } }, { provider: { name: web } }, { enabled: false }];
      for (const [index, rest] of [...hearing, ...deaf].entries()) {
        await story.broker.saveWebhook(webhookTo('https://ci.example.com', {}, { ...rest, uuid: UUID + index }));
      }
      await story.publish(`${web} 2`, shop);
      expect((await store.read(findDueDeliveries)).map(({ webhook }) => webhook)).toEqual(
        [0, 1, 2].map((i) => UUID + i),
      );
    });

    test('every parameter is filled in', async () => {
      const receiver = await startReceiver();
      await story.publish(`${web} 1`, shop, 'A', { branch: 'feat/x', tags: ['a', 'b'] });
      await story.version(`${shop} 2`, { branch: 'main', tags: ['c'] });
      await Promise.all([label(web, 'front'), label(shop, 'back')]);
      const body = JSON.stringify(Object.fromEntries(PARAMETER_NAMES.map((name) => [name, `\${pactbroker.${name}}`])));
      await story.broker.saveWebhook(webhookTo(receiver.url, { body }, { events: ['provider_verification_failed'] }));
      await story.verify(`${web} 1`, `${shop} 2`, false, { buildUrl: 'https://ci.example.com/7' });
      dispatch([receiver.url]);
      const pactUrl = `^${BASE}/pacts/provider/${shop}/consumer/${web}/pact-version/\\w+`;
      expect(JSON.parse((await receiver.received(1))[0]!.body)).toEqual({
        ...{ consumerName: web, consumerVersionNumber: '1', consumerVersionBranch: 'feat/x' },
        ...{ providerName: shop, providerVersionNumber: '2', providerVersionBranch: 'main' },
        currentlyDeployedProviderVersionNumber: '',
        ...{ consumerVersionTags: 'a, b', providerVersionTags: 'c', consumerLabels: 'front', providerLabels: 'back' },
        providerVersionDescriptions: '',
        pactUrl: expect.stringMatching(`${pactUrl}$`),
        verificationResultUrl: expect.stringMatching(`${pactUrl}/verification-results/\\d+$`),
        eventName: 'provider_verification_failed',
        buildUrl: 'https://ci.example.com/7',
        ...{ githubVerificationStatus: 'failure', gitlabVerificationStatus: 'failed' },
        ...{ bitbucketVerificationStatus: 'FAILED', azureDevOpsVerificationStatus: 'failed' },
      });

      await story.broker.testWebhook(UUID);
      expect(JSON.parse(receiver.requests[1]!.body)).toMatchObject({ eventName: 'test', consumerName: web });
    });
  });

  describe('deliveries', () => {
    // What does not depend on the database runs on one of them.
    const testOnce = (name: string, body: () => Promise<void>) => kind === 'sqlite' && test(name, body);

    async function queueFor(url: string, publications = 1) {
      await story.broker.saveWebhook(webhookTo(url));
      for (let version = 1; version <= publications; version += 1) await story.publish(`${web} ${version}`, shop);
    }

    test.each([
      [3, 'delivered', 'webhook-delivered'],
      [4, 'failed', 'webhook-failed'],
    ])('are retried under one id: if attempt %i would pass, it ends %s', async (passing, state, event) => {
      const receiver = await startReceiver((response, _, nth) => response.writeHead(nth < passing ? 500 : 204).end());
      await queueFor(receiver.url);
      dispatch([receiver.url], { retrySeconds: [0, 0] });
      const [row] = await settled();
      expect(row).toMatchObject({ state, attempts: 3, due_at: null });
      expect(receiver.requests.map(({ headers }) => headers['webhook-id'])).toEqual(Array(3).fill(row!.uuid));
      expect(logs).toEqual(['webhook-will-retry', 'webhook-will-retry', event]);
    });

    testOnce('go nowhere that this server does not allow', async () => {
      const [allowed, other] = [await startReceiver(), await startReceiver()];
      await queueFor(other.url);
      dispatch([allowed.url]);
      expect(await settled()).toMatchObject([{ state: 'failed', outcome: expect.stringContaining('does not allow') }]);
      expect(other.requests).toEqual([]);
    });

    test('are each sent once by two servers on one database', async () => {
      const receiver = await startReceiver();
      await queueFor(receiver.url, 5);
      const servers = await Promise.all([1, 2].map(() => startBroker({ database, webhookHosts: [receiver.url] })));
      const ids = (await settled()).map(({ uuid }) => uuid);
      await Promise.all(servers.map((server) => server.stop()));
      expect(receiver.requests.map(({ headers }) => headers['webhook-id']).sort()).toEqual(ids.sort());
    });

    test('of a server that died are taken over when its lease ends, and its late word is ignored', async () => {
      const receiver = await startReceiver();
      await queueFor(receiver.url);
      const [due] = await store.read(findDueDeliveries);
      await store.write((session) => leaseDelivery(session, due!, '2999-01-01T00:00:00.000Z'));
      expect(await store.read(findDueDeliveries)).toEqual([]);
      const leased = await store.write((session) => leaseDelivery(session, due!, LONG_AGO));
      dispatch([receiver.url]);
      await settled();
      await store.write((session) => settleDelivery(session, leased, { state: 'failed', outcome: 'late' }));
      expect(await rows()).toMatchObject([{ state: 'delivered', attempts: 2 }]);
    });

    testOnce('to a slow receiver hold up no other, however many there are', async () => {
      const held: ServerResponse[] = [];
      let isSlow = true;
      const slow = await startReceiver((response) => (isSlow ? held.push(response) : response.end()));
      const quick = await startReceiver();
      for (let index = 0; index < 9; index += 1)
        await story.broker.saveWebhook(webhookTo(slow.url, {}, { uuid: UUID + index }));
      await queueFor(quick.url, 2);
      dispatch([slow.url, quick.url]);
      await Promise.all([quick.received(2), slow.received(8)]);
      expect(slow.requests).toHaveLength(8);
      isSlow = false;
      for (const response of held) response.end();
    });

    testOnce(
      'outlast an outage of the database without being sent again, and an idle queue takes no lock',
      async () => {
        let [isDown, writes] = [false, 0];
        const down = () => Promise.reject(new Error('down'));
        const flaky: Store = {
          read: (work) => (isDown ? down() : store.read(work)),
          write: (work) => ((writes += 1), isDown ? down() : store.write(work)),
          close: down,
        };
        await dispatch([], { store: flaky }).stop();
        expect(writes).toBe(0);

        const receiver = await startReceiver((response) => ((isDown = true), response.end()));
        await queueFor(receiver.url);
        const dispatcher = dispatch([receiver.url], { store: flaky });
        await until(() => logs.includes('webhook-queue-failed'));
        isDown = false;
        dispatcher.wake();
        expect(await settled()).toMatchObject([{ state: 'delivered', attempts: 1 }]);
      },
    );

    test('are pruned a week after they finish', async () => {
      await queueFor('https://ci.example.com', 2);
      const [old, recent] = await rows();
      await store.write(async (session) => {
        await session.updateTable('deliveries').set({ state: 'failed', due_at: null, finished_at: now() }).execute();
        await session.updateTable('deliveries').set({ finished_at: LONG_AGO }).where('id', '=', old!.id).execute();
      });
      await dispatch([]).stop();
      expect(await rows()).toMatchObject([{ id: recent!.id }]);
    });

    testOnce('that a shutdown breaks off are due again at once, and lose no attempt', async () => {
      const receiver = await startReceiver(() => undefined);
      await queueFor(receiver.url);
      const dispatcher = dispatch([receiver.url]);
      await receiver.received(1);
      await dispatcher.stop();
      expect(await store.read(findDueDeliveries)).toMatchObject([{ attempts: 0 }]);
    });
  });
});
