import { existsSync } from 'node:fs';
import { openBroker } from '../../../src/broker/open-broker';
import type { PactQuery, PactToVerify } from '../../../src/broker/pacts/verification';
import type { Reply } from '../../support/fake-broker';
import { pactsFrom, PASS, startBroker } from '../servers';
import { pactOf, refusal, scratchFile, Story } from '../support';

const WEB_1 = { consumer: 'web', consumerVersion: '1' };
const versionsOf = (pacts: PactToVerify[]) => pacts.map(({ consumerVersions }) => consumerVersions[0]?.number);

describe.each(['embedded', 'server'])('the %s supplier', (kind) => {
  async function ask(query: Partial<PactQuery>): Promise<PactToVerify[]> {
    const history = [
      { consumer: 'app', version: 'a1', branch: 'main' },
      { consumer: 'web', version: '1', branch: 'main' },
      { consumer: 'web', version: '2/b', branch: 'topic' },
    ];
    const pacts = history.map((entry) => ({ ...entry, ...pactOf(entry.consumer, 'shop', entry.version) }));
    if (kind === 'server') return pactsFrom(await startBroker({ pacts }), query);
    const story = await Story.begin();
    for (const pact of pacts) await story.broker.publish({ ...pact, pacts: [pact] });
    const supplier = await openBroker({ database: story.database }, { create: false });
    return supplier.pactsToVerify({ provider: 'shop', selectors: [], ...query }).finally(() => supplier.close());
  }

  test('has no pacts for an unknown provider', async () => {
    expect([await ask({ provider: 'shp' }), await ask({ provider: 'shp', selectors: [WEB_1] })]).toEqual([[], []]);
  });

  test('picks one version, alone or beside other selectors', async () => {
    const named = { consumer: 'web', consumerVersion: '2/b' };
    expect(versionsOf(await ask({ selectors: [named] }))).toEqual(['2/b']);
    expect(versionsOf(await ask({ selectors: [named, { branch: 'main' }] }))).toEqual(['a1', '1', '2/b']);
  });

  test('falls back to another branch for each consumer that needs it', async () => {
    expect(versionsOf(await ask({ selectors: [{ branch: 'topic', fallbackBranch: 'main' }] }))).toEqual(['a1', '2/b']);
  });

  test.each<[Partial<PactQuery>, string]>([
    [{ selectors: [{ branch: 'main' }, { ...WEB_1, consumerVersion: '9' }] }, 'unknown-pact'],
    [{ selectors: [{ consumer: 'web' }] }, 'invalid-selector'],
    [{ includeWipSince: 'soon' }, 'invalid-date'],
    [{ providerTags: [''] }, 'invalid-name'],
    [{ providerBranch: '' }, 'invalid-name'],
  ])('refuses %j', (query, code) => expect(ask(query)).rejects.toEqual(refusal(code)));
});

test('never creates the embedded database', async () => {
  const database = scratchFile();
  await expect(openBroker({ database }, { create: false })).rejects.toEqual(refusal('no-database'));
  expect(existsSync(database)).toBe(false);
});

describe('listing', () => {
  test('sends the query, and brings numbers, notices and whereabouts back', async () => {
    const text = pactOf('web', 'shop').text.replace('200', '200,"body":[9007199254740993,1.0]');
    const pacts = [
      { text, notices: ['Mind this'], deployedTo: ['test', 'production'], releasedTo: ['test', 'beta'] },
      { ...pactOf('app', 'shop'), pending: true },
      { ...pactOf('web', 'shop'), version: '2', wip: true },
    ];
    const broker = await startBroker({ pacts });
    const query = { providerBranch: 'main', providerTags: ['dev'], includeWipSince: '2024-01-01' };
    expect(
      await pactsFrom(broker, { ...query, selectors: [{ mainBranch: true }], includePending: true }),
    ).toMatchObject([
      {
        text: expect.stringContaining('[9007199254740993,1.0]'),
        pending: false,
        notices: ['Mind this'],
        consumerVersions: [{ number: '1', environments: ['beta', 'production', 'test'] }],
      },
      { pending: true, consumerVersions: [{ number: '1', environments: [] }] },
      { pending: true, consumerVersions: [{ number: '2', environments: [] }] },
    ]);
    expect(broker.requests[1]?.body).toEqual({
      consumerVersionSelectors: [{ mainBranch: true }],
      providerVersionBranch: 'main',
      providerVersionTags: ['dev'],
      includePendingStatus: true,
      includeWipPactsSince: '2024-01-01T00:00:00.000Z',
    });
    expect((await pactsFrom(broker, query)).map(({ pending }) => pending)).toEqual([false, false, true]);
  });

  test('excuses no failure that the user did not ask to have excused', async () => {
    const broker = await startBroker();
    const entry = {
      verificationProperties: { pending: true, wip: true },
      _links: { self: { href: broker.pactUrl() } },
    };
    broker.intercept(/for-verification/, { body: { _embedded: { pacts: [entry] } } });
    expect(await pactsFrom(broker)).toMatchObject([{ pending: false }]);
  });

  test.each([
    ['2', ['2', '1']],
    ['3', ['1', '2']],
  ])('names the selected versions when the newest with the content is %s', async (name, numbers) => {
    const broker = await startBroker();
    const _links = { 'pb:consumer-version': { name }, 'pb:consumer-versions': [{ name: '1' }, { name: '2' }] };
    broker.intercept(/pact-version/, { body: { _links } });
    expect((await pactsFrom(broker))[0]?.consumerVersions.map(({ number }) => number)).toEqual(numbers);
  });

  test.each([/environments$/, /currently-deployed$/])('goes on at once when %s fails', async (route) => {
    const broker = await startBroker({ pacts: [{ ...pactOf('web', 'shop'), deployedTo: ['test'] }] });
    broker.intercept(route, { status: 500 });
    expect(await pactsFrom(broker)).toMatchObject([{ consumerVersions: [{ number: '1', environments: [] }] }]);
    expect(broker.calls().filter((call) => route.test(call))).toHaveLength(1);
  });

  test.each<[RegExp, Reply, string, string]>([
    [/^GET \/$/, { status: 404 }, 'not-a-broker', 'Check the base URL'],
    [/^GET \/$/, { body: '<html>' }, 'not-a-broker', 'not valid JSON'],
    [/^GET \/$/, { body: { status: 'up' } }, 'unexpected-answer', 'pb:provider-pacts-for-verification'],
    [/for-verification/, { status: 404 }, 'not-found', 'The broker knows "shop"'],
    [/for-verification|pacticipants/, { status: 404 }, 'not-found', '/pacticipants'],
    [/for-verification/, { body: {} }, 'unexpected-answer', '_embedded.pacts'],
    [/for-verification/, { body: { _embedded: { pacts: [{}] } } }, 'unexpected-answer', '"self"'],
    [/for-verification/, { status: 400, body: { errors: { tag: ['is odd'] } } }, 'broker-refused', 'tag: is odd'],
    [/pact-version/, { status: 404 }, 'not-found', 'pact-version'],
    [/pact-version/, { body: [] }, 'unexpected-answer', 'not a JSON object'],
  ])('fails when %s answers %j', async (route, reply, code, message) => {
    const broker = await startBroker();
    broker.intercept(route, reply);
    await expect(pactsFrom(broker)).rejects.toEqual(refusal(code, message));
  });

  test('refuses what it cannot put to a server', async () => {
    const broker = await startBroker();
    const wip = { selectors: [WEB_1], includeWipSince: '2024-01-01' };
    await expect(pactsFrom(broker, wip)).rejects.toEqual(refusal('invalid-selector', 'work-in-progress'));
    await expect(pactsFrom(broker, { provider: '..' })).rejects.toEqual(refusal('invalid-name'));
  });
});

describe('publishing', () => {
  const labelled = { ...PASS, providerVersion: '1+2', providerBranch: 'feat/x', providerTags: ['a b'] };

  test('puts the branch and tags, and then posts the result', async () => {
    const broker = await startBroker();
    const interactions = [{ id: 'i', description: 'A', success: false, mismatches: [], error: 'No handler' }];
    await (await pactsFrom(broker))[0]?.publishResult({ ...labelled, success: false, interactions });
    expect(broker.calls().slice(-3)).toEqual([
      'PUT /pacticipants/shop/branches/feat%2Fx/versions/1%2B2',
      'PUT /pacticipants/shop/versions/1%2B2/tags/a%20b',
      expect.stringMatching(/^POST .*verification-results$/),
    ]);
    expect(broker.results[0]?.body.testResults).toEqual([
      { interactionId: 'i', interactionDescription: 'A', success: false, exceptions: [{ message: 'No handler' }] },
    ]);
  });

  test.each<[RegExp, Reply, string]>([
    [/^GET \/pacticipants\/shop$/, { body: {} }, 'unexpected-answer'],
    [/^PUT .*branches/, { status: 404 }, 'not-found'],
    [/^PUT .*tags/, { status: 403 }, 'broker-unauthorized'],
    [/^GET .*pact-version/, { body: {} }, 'unexpected-answer'],
    [/results$/, { status: 409 }, 'broker-refused'],
    [/results$/, { body: '<html>Sign in</html>' }, 'invalid-json'],
    [/results$/, { status: 302, headers: { Location: '/' } }, 'bad-redirect'],
  ])('rejects when %s answers %j', async (route, reply, code) => {
    const broker = await startBroker();
    broker.intercept(route, reply);
    await expect((await pactsFrom(broker))[0]?.publishResult(labelled)).rejects.toEqual(refusal(code));
    expect(broker.results).toEqual([]);
  });

  test('refuses a success that holds a failure', async () => {
    const [pact] = await pactsFrom(await startBroker());
    const interactions = [{ description: 'A', success: false, mismatches: [] }];
    await expect(pact?.publishResult({ ...PASS, interactions })).rejects.toEqual(refusal('invalid-result'));
  });
});

test('talking to a server loads no database driver', async () => {
  const broker = await startBroker();
  await jest.isolateModulesAsync(async () => {
    for (const driver of ['libsql', 'kysely']) {
      jest.doMock(driver, () => {
        throw new Error('A driver was loaded');
      });
    }
    const { openBroker: open } = await import('../../../src/broker/open-broker');
    const supplier = await open({ brokerBaseUrl: broker.url }, { create: false });
    expect(await supplier.pactsToVerify({ provider: 'shop', selectors: [] })).toHaveLength(1);
    await expect(open({ database: scratchFile() }, { create: false })).rejects.toThrow('A driver was loaded');
  });
});
