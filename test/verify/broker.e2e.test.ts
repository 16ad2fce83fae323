import type { VerifyOptions } from 'handfast';
import { join } from 'node:path';
import { openBroker } from '../../src/broker/open-broker';
import type { FakeBroker, FakePact } from '../support/fake-broker';
import * as s from './support';

function held(consumer: string, descriptions: string[], more: Partial<FakePact> = {}): FakePact {
  return {
    text: s.pactText(
      descriptions.map((name) => s.interaction(name)),
      { consumer },
    ),
    ...more,
  };
}

function publishing(broker: FakeBroker, { broker: access, ...options }: VerifyOptions = {}) {
  const version = { provider: 'shop', providerVersion: '9', providerBranch: 'main', publishResults: true };
  return s.reportOf({ app: s.plainApp, ...version, broker: { brokerBaseUrl: broker.url, ...access }, ...options });
}

const outcomes = ({ results }: FakeBroker): string[] =>
  results.map(({ consumer, body }) => `${consumer} ${body.success}`);

const flagsFor = (broker: FakeBroker, url: string): string[] => [
  ...['verify', '--provider', 'shop', '--provider-base-url', url, '--broker-base-url', broker.url],
  ...['--publish-verification-results', '--provider-app-version', '9'],
];

test('each pact gets its own result, and a failure says where the consumer is deployed', async () => {
  const pacts = [held('app', ['a']), held('web', ['a', 'broken'], { version: '2.1', deployedTo: ['production'] })];
  const broker = await s.startBroker({ pacts });
  const { code, stdout } = await s.handfast(flagsFor(broker, await s.serve()));
  expect(stdout).toContain('FAILED web 2.1 (in production): broken');
  expect(stdout).toContain('Published 2 results for version 9.');
  expect([code, outcomes(broker)]).toEqual([1, ['app true', 'web false']]);
});

test('a result that could not be published exits with 2', async () => {
  const broker = await s.startBroker({ pacts: [held('web', ['a'])] });
  broker.refuseResults();
  const { code, stderr } = await s.handfast(flagsFor(broker, await s.serve()));
  expect(stderr).toMatch(/was not published: .*\[result-not-published\]/);
  expect(code).toBe(2);
});

test('a broker with no pact for the provider is no pass, unless that is allowed', async () => {
  const broker = await s.startBroker({ pacts: [held('web', ['a'])] });
  const selecting = { broker: { consumerVersionSelectors: [{ branch: 'other' }] } };
  expect((await publishing(broker, selecting)).errors).toMatchObject([{ code: 'no-pacts' }]);
  expect((await publishing(broker, { ...selecting, allowNoPacts: true })).success).toBe(true);
  expect(broker.results).toEqual([]);
});

test('a filtered run publishes a failure, and never a success', async () => {
  const broker = await s.startBroker({ pacts: [held('app', ['a']), held('web', ['a', 'broken'])] });
  const passing = await publishing(broker, { filter: { description: /^a$/ } });
  expect([passing.success, s.statusesOf(passing)]).toEqual([true, ['passed', 'passed', 'skipped']]);
  expect(passing.notices).toContainEqual(expect.stringContaining('Published no result for 2 pacts'));
  await publishing(broker, { filter: { consumers: ['app'] } });
  expect(outcomes(broker)).toEqual([]);
  await publishing(broker, { filter: { state: '' } });
  expect(outcomes(broker)).toEqual(['web false']);
});

test('a published failure says which interactions passed and which failed, and leaves out the skipped', async () => {
  const broker = await s.startBroker({ pacts: [held('web', ['a', 'skipped', 'broken'])] });
  await publishing(broker, { filter: { description: /^(a|broken)$/ } });
  expect(broker.results[0]?.body).toMatchObject({
    testResults: [
      { interactionDescription: 'a', success: true },
      { interactionDescription: 'broken', success: false },
    ],
  });
});

test('an interrupted run publishes no success, although all has passed', async () => {
  const broker = await s.startBroker({ pacts: [held('web', ['a'])] });
  const controller = new AbortController();
  const report = await publishing(broker, { signal: controller.signal, afterAll: () => controller.abort() });
  expect([report.success, s.statusesOf(report), outcomes(broker)]).toEqual([false, ['passed'], []]);
});

test('an interrupted run still publishes the failure that it has seen', async () => {
  const broker = await s.startBroker({ pacts: [held('web', ['broken'])] });
  const controller = new AbortController();
  await publishing(broker, { signal: controller.signal, afterEach: () => controller.abort() });
  expect(outcomes(broker)).toEqual(['web false']);
});

test('what could not be judged is published as a failure', async () => {
  const broker = await s.startBroker({ pacts: [{ text: s.pactText([s.interaction('a', { given: 'unknown' })]) }] });
  await publishing(broker, { states: {} });
  expect(outcomes(broker)).toEqual(['web false']);
});

test.each(['SIGINT', 'SIGTERM'] as const)('%s to the whole group tears down, and publishes nothing', async (signal) => {
  const request = { generators: { path: { type: 'Regex', regex: '/stuck' } } };
  const stuck = { text: s.pactText([s.interaction('stuck', { given: 'ready', request }), s.interaction('b')]) };
  const broker = await s.startBroker({ pacts: [held('app', ['a']), stuck] });
  const waiting = s.signal();
  const url = await s.serve(({ url }, response) => (url === '/stuck' ? waiting.fire() : response.end()));
  const states = s.statesFile(`module.exports = { ready: { async teardown() { console.log('torn down') } } }`);
  const { child, ended } = s.launch(process.execPath, [s.MAIN, ...flagsFor(broker, url), '--states', states], {
    detached: true,
  });
  await waiting.happened;
  process.kill(-child.pid!, signal);
  const { code, stdout, stderr } = await ended;
  expect(stdout).toMatch(/^torn down\n[^]*1 passed, 0 failed, 2 skipped/);
  expect([code, stderr, broker.results]).toEqual([
    2,
    expect.stringMatching(/^handfast: The run was interrupted\. \[interrupted\]\nSee \S+errors\.md#interrupted\n$/),
    [],
  ]);
});

test('a teardown that fails during an interruption is reported', async () => {
  const controller = new AbortController();
  const { errors } = await s.reportOf({
    pacts: [s.pactFile([s.interaction('a', { given: 'a' })])],
    app: () => controller.abort(),
    signal: controller.signal,
    states: { a: { teardown: () => Promise.reject(new Error('locked')) } },
  });
  expect(errors.map(({ code }) => code)).toEqual(['teardown-failed', 'interrupted']);
});

describe('pending and work in progress', () => {
  const enabled = { broker: { enablePending: true, includeWipPactsSince: '2020-01-01' } };

  test('are reported and published, and do not fail the build, whatever is wrong with them', async () => {
    const pending = (consumer: string, interactions: object[]) => ({
      text: s.pactText(interactions, { consumer }),
      pending: true,
    });
    const broker = await s.startBroker({
      pacts: [
        held('good', ['a'], { pending: true }),
        held('draft', ['broken'], { wip: true, notices: ['This pact is work in progress.'] }),
        pending('new-state', [s.interaction('a', { given: 'unwritten' })]),
        pending('malformed', [{ description: 'no request' }]),
        pending('empty', []),
      ],
    });
    const report = await publishing(broker, { ...enabled, states: {} });
    expect([report.success, s.statusesOf(report)]).toEqual([
      true,
      ['passed', 'pending', 'pending', 'pending', 'pending'],
    ]);
    expect(report.notices).toContain('This pact is work in progress.');
    expect(report.interactions[3]?.error?.message).toContain('interactions[0].request must be an object');
    expect(outcomes(broker)).toEqual(['good true', 'draft false', 'new-state false', 'malformed false', 'empty false']);
  });

  test('do not excuse the same interaction in a pact that is not pending', async () => {
    const broker = await s.startBroker({
      pacts: [held('app', ['broken'], { pending: true }), held('web', ['broken'])],
    });
    const report = await publishing(broker, enabled);
    expect([report.success, s.statusesOf(report)]).toEqual([false, ['pending', 'failed']]);
  });

  test('count only when they are asked for', async () => {
    const broker = await s.startBroker({ pacts: [held('web', ['broken'], { pending: true })] });
    expect(s.statusesOf(await publishing(broker))).toEqual(['failed']);
  });

  test('an interaction that the consumer marked as pending is no success for the broker', async () => {
    const text = s.pactText([s.interaction('broken', { pending: true })], { version: '4.0' });
    const broker = await s.startBroker({ pacts: [{ text }] });
    expect([(await publishing(broker)).success, outcomes(broker)]).toEqual([true, ['web false']]);
  });
});

test("a pact's URL is verified, and its result goes to the broker that served it", async () => {
  const broker = await s.startBroker({ pacts: [held('web', ['a'])] });
  const plain = await s.serve((_, response) => response.end(`\uFEFF${held('app', ['a']).text}`));
  expect((await s.reportOf({ pacts: [plain], app: s.plainApp })).success).toBe(true);
  await publishing(broker, { pacts: [broker.pactUrl()] });
  expect(outcomes(broker)).toEqual(['web true']);
});

test("the embedded broker's gate says yes only after a whole, passing run", async () => {
  const database = join(s.folderWith(), 'broker.db');
  const broker = await openBroker({ database }, { create: true });
  try {
    await broker.publish({
      version: '1',
      branch: 'main',
      pacts: [{ source: 'web', text: held('web', ['a', 'b']).text }],
    });
    await broker.recordDeployment({ application: 'web', version: '1', environment: 'production' });
    await broker.saveVersion({ application: 'shop', version: '9' });
    const isDeployableAfter = async (more: VerifyOptions): Promise<number | null> => {
      const options = { provider: 'shop', providerVersion: '9', publishResults: true, broker: { database } };
      expect((await s.reportOf({ app: s.plainApp, ...options, ...more })).success).toBe(true);
      const question = ['-a', 'shop', '-e', '9', '--to-environment', 'production', '--database', database];
      return (await s.handfast(['can-i-deploy', ...question])).code;
    };
    expect(await isDeployableAfter({ filter: { description: 'a' } })).toBe(1);
    expect(await isDeployableAfter({})).toBe(0);
  } finally {
    await broker.close();
  }
});
