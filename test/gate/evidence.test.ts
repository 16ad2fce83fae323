import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { verify } from 'handfast';
import { BROKERS, pactOf, refusal, scratchFile, Story } from '../broker/support';
import { startBroker } from '../support/broker-server';
import { explain, run } from './support';

const STRICT = { strict: true };
const recorded = (providers: string[], whole = true, more = {}) => ({
  metadata: { handfast: { recording: { providers, whole, ...more } } },
});
const withSchema = (unchecked = []) => {
  const check = {
    at: ['body'],
    schema: { type: 'object', properties: { n: { minimum: 0 } } },
    example: { n: 1 },
    unchecked,
  };
  const response = {
    status: 200,
    body: { content: { n: 1 } },
    matchingRules: { body: { $: { matchers: [{ match: 'type' }] } } },
  };
  const comments = { handfast: { version: 1, response: [check] } };
  return {
    interactions: [
      { type: 'Synchronous/HTTP', description: 'A', request: { method: 'GET', path: '/' }, response, comments },
    ],
  };
};
const answering = (body) => (_request, response) =>
  response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body));
const codesOf = ({ warnings, notes }) => [...warnings, ...notes].map(({ code }) => code);

describe.each(BROKERS)('missing pacts on %s', (kind) => {
  let story: Story;
  const publish = (version: string, providers: string[], extra = {}, branch = 'main') =>
    story.broker.publish({ version, branch, pacts: providers.map((provider) => pactOf('web', provider, 'A', extra)) });
  const verdicts = async (named, question = {}) => [
    (await story.ask(named, question)).deployable,
    (await story.ask(named, { ...question, ...STRICT })).deployable,
  ];

  beforeEach(async () => {
    story = await Story.on(kind);
    await publish('1', ['shop', 'till']);
    for (const provider of ['shop 10', 'till 5'] as const) {
      await story.verify('web 1', provider, true);
      await story.deploy(provider);
    }
    await story.deploy('web 1');
  });

  test('a version without pacts is unknown, also to its provider and to usage, until each provider is dropped', async () => {
    await story.version('web 2', { branch: 'main' });
    expect(await verdicts('web 2')).toEqual([null, null]);
    expect(explain(await story.ask('web 2'))).toMatch(
      /web 2 +shop +pact missing[^]*web 2 has no pacts, although web 1 had one with shop[^]*drop-provider --consumer web --provider shop --version 2/,
    );
    await story.deploy('web 2');
    expect(await verdicts('shop 10')).toEqual([null, null]);
    expect(await verdicts('shop 10', { ignore: [{ application: 'web' }] })).toEqual([true, true]);
    expect(await verdicts('shop 10', { missingPacts: 'warn' })).toEqual([true, null]);
    expect(await run(story, 'usage --provider shop --field price')).toMatchObject({
      exitCode: 2,
      stdout: expect.stringContaining('web 2 has no pacts'),
    });

    expect((await run(story, 'drop-provider --consumer web --provider shop --version 2')).exitCode).toBe(0);
    await story.version('web 3', { branch: 'main' });
    expect(await verdicts('shop 10')).toEqual([true, true]);
    expect((await story.ask('web 3')).rows).toMatchObject([{ provider: 'till', status: 'missing' }]);
  });

  test('a drop on a feature branch does not speak for the main branch', async () => {
    await story.version('web 2', { branch: 'topic' });
    for (const provider of ['shop', 'till'])
      await story.broker.dropProvider({ consumer: 'web', provider, version: '2' });
    await story.version('web 3', { branch: 'main' });
    expect([await verdicts('web 2'), await verdicts('web 3')]).toEqual([
      [true, true],
      [null, null],
    ]);
  });

  test.each([
    ['shop', '1', 'web 1 has a pact with shop'],
    ['shpo', '2', 'It lacks those with shop, till'],
  ])('a drop of %s at %s would change nothing, and is refused', async (provider, version, words) => {
    await story.version('web 2');
    await expect(story.broker.dropProvider({ consumer: 'web', provider, version })).rejects.toThrow(
      refusal(kind === 'http' ? 'broker-refused' : 'nothing-to-drop', words),
    );
  });

  test('a recorded pact is awaited, even by a provider that never had one of this consumer', async () => {
    const note = recorded(['bank', 'shop', 'till']);
    await publish('2', ['shop', 'till'], note);
    await story.version('bank 1');
    await story.deploy('bank 1');
    await story.deploy('web 2');
    for (const named of ['web 2', 'bank 1'])
      expect(await verdicts(named, { missingPacts: 'warn' })).toEqual([null, null]);
    expect(await verdicts('shop 10')).toEqual([true, true]);

    await publish('2', ['bank'], note);
    await story.verify('web 2', 'bank 1', true);
    expect(await verdicts('web 2')).toEqual([true, true]);
  });

  test.each([
    ['a whole recording', recorded(['shop']), true, 'providers-ended'],
    ['a recording that nobody vouches for', recorded(['shop'], false), null, 'providers-gone'],
    ["one package's recording", recorded(['shop'], true, { part: 'packages/cart' }), null, 'providers-gone'],
    ["another tool's pacts", {}, null, 'providers-gone'],
  ])('a provider is gone from %s', async (_name, note, strictly, code) => {
    await publish('2', ['shop'], note);
    expect(await verdicts('web 2')).toEqual([true, strictly]);
    expect(explain(await story.ask('web 2'))).toMatch(
      code === 'providers-ended' ? /^web 2 no longer uses till/m : /Warning: web 2 has no pact with till/,
    );
  });

  test('a feature branch that adds a provider asks nothing of the main branch, and a rollback nothing of later versions', async () => {
    await publish('2', ['shop', 'till', 'bank'], {}, 'topic');
    await publish('3', ['shop', 'till']);
    await story.version('web 4', { branch: 'main' });
    for (const named of ['web 3', 'web 1']) expect(await verdicts(named)).toEqual([true, true]);
  });

  test('a consumer that was never recorded anywhere is named', async () => {
    await story.publish('kiosk 1', 'shop');
    expect(await verdicts('shop 10')).toEqual([true, null]);
    expect(explain(await story.ask('shop 10'))).toContain('The pacts of kiosk were not judged');
    await story.deploy('kiosk 1', 'test');
    await story.broker.recordUndeployment({ application: 'kiosk', environment: 'test' });
    expect(await verdicts('shop 10')).toEqual([true, true]);
  });

  test('publish names what a version loses', async () => {
    const file = scratchFile('web-shop.json');
    writeFileSync(file, pactOf('web', 'shop', 'B', recorded(['bank', 'shop'])).text);
    const { stdout } = await run(story, `publish ${file} --consumer-app-version 2 --branch main`);
    expect(stdout.split('\n').slice(1, 4)).toEqual([
      'Unlike web 1, web 2 no longer asks shop for "A".',
      'Unlike web 1, web 2 has no pact with till.',
      expect.stringContaining('Warning: The recording of web 2 made a pact with bank, which was not published.'),
    ]);
  });

  test.each(['record-deployment', 'record-release'])('%s records a pair that fails, and names it', async (command) => {
    await story.verify('web 1', 'shop 11', false);
    const record = (version: string) =>
      run(story, `${command} --pacticipant shop --version ${version} --environment production`);
    expect((await record('10')).stdout).not.toContain('Warning');
    expect(await record('11')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('now holds web 1 and shop 11, which failed'),
    });
    expect(await story.broker.listLiveVersions({ application: 'shop' })).toContainEqual(
      expect.objectContaining({ version: '11' }),
    );
  });

  test('a hint names the side that changed', async () => {
    await story.verify('web 1', 'shop 11', false);
    expect(explain(await story.ask('shop 11'))).toContain(
      'The change is in shop: shop 10, which is in production, has passed with web 1.',
    );
    await story.publish('web 2', 'shop', 'B');
    await story.verify('web 2', 'shop 10', false);
    expect(explain(await story.ask('web 2'))).toContain('The change is in web: web 1, which');
  });

  test('"no pact applies" says why, and --to suggests the environment', async () => {
    expect(explain(await story.ask('shop 10', { target: { environment: 'test' } }))).toContain(
      'there is no version of web in test.',
    );
    expect(explain(await story.ask('web 1', { target: { tag: 'test' } }))).toContain('use --to-environment test');
  });

  test('a provider with no consumers can ship', async () => {
    const broker = story.url ? { brokerBaseUrl: story.url } : { database: story.database };
    await verify({
      provider: 'fresh',
      app: answering({}),
      broker,
      allowNoPacts: true,
      publishResults: true,
      providerVersion: '1',
      quiet: true,
    });
    expect(explain(await story.ask('fresh 1', STRICT))).toMatch(/no consumer has ever published one for it.\nYes/);
  });
});

describe('weaker passes', () => {
  const start = async (extra: object, settings = {}) => {
    const server = await startBroker(settings);
    const story = await Story.begin(server.database);
    await story.broker.publish({ version: '1', pacts: [pactOf('web', 'shop', 'A', extra)] });
    await story.deploy('web 1');
    const { json } = await server.call('GET', '/pacts/provider/shop/consumer/web/version/1');
    return {
      server,
      story,
      byOther: (success: boolean) =>
        server.call('POST', json._links['pb:publish-verification-results'].href, {
          success,
          providerApplicationVersion: '11',
          verifiedBy: { implementation: 'Pact-JVM' },
        }),
      byUs: (app) =>
        verify({
          provider: 'shop',
          app,
          broker: { brokerBaseUrl: server.url },
          publishResults: true,
          providerVersion: '11',
          quiet: true,
        }).catch((error) => error.report),
      ask: (flags = '') =>
        run(server, `can-i-deploy --pacticipant shop --version 11 --to-environment production ${flags}`.trim()),
    };
  };

  test("another verifier's is marked in the text, the JSON and the pages, and is not enough for --strict", async () => {
    const { server, byOther, byUs, ask } = await start(withSchema());
    await byOther(true);
    expect(await ask()).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('passed (schemas not checked)') });
    expect(JSON.parse((await ask('--output json')).stdout).matrix[0].limits).toEqual({
      schemasNotChecked: 'other-verifier',
    });
    const page = await fetch(`${server.url}/matrix/provider/shop/consumer/web`, { headers: { accept: 'text/html' } });
    expect(await page.text()).toContain('schemas not checked');
    expect(await ask('--strict')).toMatchObject({
      exitCode: 1,
      stdout: expect.stringContaining('handfast verify --provider shop'),
    });

    await byUs(answering({ n: 2 }));
    await byOther(true);
    expect((await ask('--strict')).exitCode).toBe(0);
  });

  test("another verifier's is full evidence for a pact without schemas", async () => {
    const { byOther, ask } = await start({});
    await byOther(true);
    expect(await ask('--strict')).toMatchObject({ exitCode: 0, stdout: expect.not.stringContaining('schemas') });
  });

  test('it replaces no failure that a schema found, even after a failure of its own, but does replace any other', async () => {
    const { byOther, byUs, ask } = await start(withSchema());
    await byUs(answering({ n: -1 }));
    for (const success of [true, false, true]) await byOther(success);
    expect(await ask()).toMatchObject({ exitCode: 1, stdout: expect.stringContaining('at least 0') });

    await byUs((_request, response) => response.writeHead(503).end());
    await byOther(true);
    expect((await ask()).exitCode).toBe(0);
  });

  test.each([
    ['with schemas', recorded(['shop'], true, { lostSchemas: true }), 1],
    ['without schemas', recorded(['shop']), 0],
    ['of an earlier release', { metadata: { handfast: { format: 1 }, pactSpecification: { version: '3.0.0' } } }, 1],
  ])('a V3 recording %s', async (_name, extra, strictExit) => {
    const { byUs, ask } = await start(extra);
    await byUs(answering({}));
    expect([(await ask()).exitCode, (await ask('--strict')).exitCode]).toEqual([0, strictExit]);
  });

  test('unchecked parts are counted in the report, the result and the gate, and --strict lets them through', async () => {
    const { server, byUs, ask } = await start(withSchema([{ at: ['n'], reason: 'a refinement' }]));
    const report = await byUs(answering({ n: 1 }));
    expect([report.interactions[0].uncheckedParts, report.notices[0]]).toEqual([
      1,
      expect.stringContaining('1 unchecked part'),
    ]);
    expect(await ask('--strict')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('(1 passed; 1 unchecked part)'),
    });
    const { href } = JSON.parse((await ask('--output json')).stdout).matrix[0].verificationResult._links.self;
    expect((await server.call('GET', href)).json.testResults[0].checked).toEqual({ schemas: 1, unchecked: 1 });
  });

  test('serve --strict holds for the official CLI, and --missing-pacts warn keeps its yes', async () => {
    const question = (name: string, version: string) => [
      'can-i-deploy',
      '--pacticipant',
      name,
      '--version',
      version,
      '--to-environment',
      'production',
    ];
    const strict = await start(withSchema(), STRICT);
    await strict.byOther(true);
    expect((await strict.server.official(...question('shop', '11'))).exitCode).toBe(1);

    const lenient = await start({}, { missingPacts: 'warn' });
    await lenient.story.version('web 2');
    expect(await lenient.server.official(...question('web', '2'))).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('Were they published?'),
    });
  });

  test("a recording's note survives the official publisher", async () => {
    const { server, story } = await start({});
    const file = join(dirname(scratchFile()), 'pacts/web-till.json');
    mkdirSync(dirname(file));
    const { metadata } = recorded(['bank', 'till']);
    writeFileSync(
      file,
      pactOf('web', 'till', 'A', { metadata: { ...metadata, pactSpecification: { version: '3.0.0' } } }).text,
    );
    await server.official('publish', file, '--consumer-app-version', '2');
    const answer = await story.ask('web 2');
    expect(answer.rows).toContainEqual(expect.objectContaining({ provider: 'bank', status: 'missing' }));
    expect(codesOf(answer)).toEqual(['providers-ended']);
  });

  test.each([
    ['is cut to fit', 2 ** 20, 'more in the provider'],
    ['goes without its details where the broker has less room', 100_000, 'no room for the details'],
  ])('a failure with very many mismatches %s', async (_name, maxBodyBytes, words) => {
    const {
      interactions: [one],
    } = withSchema();
    const rules = { body: { $: { matchers: [{ match: 'type' }] } } };
    const response = { status: 200, body: { content: [1] }, matchingRules: rules };
    const interactions = Array.from({ length: 60 }, (_, index) => ({
      ...one,
      comments: undefined,
      description: `n${index}`,
      response,
    }));
    const { byUs, ask } = await start({ interactions }, { maxBodyBytes });
    await byUs(answering([2]));
    expect((await byUs(answering(Array(200).fill('x'.repeat(500))))).errors).toEqual([]);
    expect(await ask('--output json')).toMatchObject({ exitCode: 1, stdout: expect.stringContaining(words) });
  });
});
