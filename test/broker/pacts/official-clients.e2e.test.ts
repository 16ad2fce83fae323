import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { NO_CERTIFICATES, runOfficialCli } from '../../../scripts/conformance/gate/official-cli';
import { startBroker, type TestBroker } from '../../support/broker-server';
import { folderWith, handfast, interaction, launch, pactFile, pactText, ROOT, serve } from '../../verify/support';
import { Story } from '../support';

const RUN_PACT_JS = `
  const { Verifier } = require('@pact-foundation/pact');
  const outcomes = [];
  (async () => {
    for (const options of JSON.parse(process.argv[1])) {
      outcomes.push(await new Verifier(options).verifyProvider().then(() => 'passed', () => 'failed'));
    }
    console.log('Outcomes:', outcomes.join(' '));
  })();`;

const good = interaction('good', { providerStates: [{ name: 'a product', params: { id: 1 } }] });
const broken = interaction('broken', { request: { method: 'GET', path: '/broken' } });

let server: TestBroker;
let story: Story;
beforeEach(async () => {
  server = await startBroker();
  story = await Story.begin(server.database);
});

async function publish(version: string, branch: string, ...interactions: object[]): Promise<void> {
  await story.broker.publish({ version, branch, pacts: [{ source: 'web.json', text: pactText(interactions) }] });
}

async function verdict(version: string, providerVersion: string) {
  const selectors = [
    { application: 'web', version },
    { application: 'shop', version: providerVersion },
  ];
  return story.ask('web 1', { selectors, target: {} });
}

test('the official CLI publishes, and shows why it could not', async () => {
  const flags = ['-a', '1', '--branch', 'feat/x', '--build-url', 'build 1', '--tag', 'a,b'];
  expect(await server.official('publish', pactFile([good]), ...flags)).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('Published the pact of web 1 with shop: new content'),
  });
  const selectors = [{ tag: 'b' }, { branch: 'feat/x' }];
  for (const selector of selectors) {
    expect(await story.broker.pactsToVerify({ provider: 'shop', selectors: [selector] })).toHaveLength(1);
  }
  const refused = await server.official('publish', pactFile([broken]), '-a', '1', '--merge');
  expect([refused.exitCode, refused.stdout + refused.stderr]).toEqual([
    1,
    expect.stringContaining('already has a pact'),
  ]);
});

test('the official CLI lists and downloads pacts and states', async () => {
  await publish('m1', 'main', broken);
  await publish('m2', 'main', good);
  await publish('f1', 'feat/x', broken);
  await publish('f2', 'feat/x', broken);
  await story.deploy('web m2');
  const forms: [string[], string][] = [
    [[], 'm2 m1'],
    [['--latest'], 'm2'],
    [['--branch', 'feat/x'], 'f2 f1'],
    [['--branch', 'feat/x', '--latest'], 'f2'],
  ];
  for (const [flags, versions] of forms) {
    for (const consumer of [[], ['--consumer', 'web']]) {
      const { stdout } = await server.official('get-pacts', '--provider', 'shop', ...consumer, ...flags);
      expect([flags, consumer, stdout.match(/(?<=version\/)\w+/g)?.join(' ')]).toEqual([flags, consumer, versions]);
    }
  }
  const folder = folderWith();
  await server.official('get-pacts', '--provider', 'shop', '--download', '--download-dir', folder);
  expect(readdirSync(folder).sort()).toEqual(['web-shop-m1.json', 'web-shop-m2.json']);
  expect((await server.official('list-latest-pact-versions')).stdout).toMatch(/"web".*"f2".*"shop"/);

  const states = async (...flags: string[]) => {
    const { stdout } = await server.official('provider-states', 'list', '--provider', 'shop', '--json', ...flags);
    return JSON.parse(stdout).providerStates;
  };
  const used = [{ name: 'a product', params: { id: 1 }, consumers: ['web'] }];
  expect([await states(), await states('--environment', 'production'), await states('--branch', 'feat/x')]).toEqual([
    used,
    used,
    [],
  ]);
});

test('pact-js verifies by selectors and by URL, with pending and work in progress', async () => {
  await publish('1', 'main', good);
  await publish('2', 'feat/x', good, broken);
  const common = {
    provider: 'shop',
    providerBaseUrl: await serve(),
    publishVerificationResult: true,
    logLevel: 'error',
  };
  const fromBroker = { ...common, pactBrokerUrl: server.url, consumerVersionSelectors: [{ branch: 'feat/x' }] };
  const runs = [
    {
      ...{ ...fromBroker, consumerVersionSelectors: [{ mainBranch: true }], providerVersion: '10' },
      ...{ enablePending: true, includeWipPactsSince: '2020-01-01' },
      ...{ providerVersionBranch: 'feat/y', providerVersionTags: ['dev'] },
    },
    { ...fromBroker, providerVersion: '11', enablePending: true },
    { ...fromBroker, providerVersion: '12' },
    { ...common, providerVersion: '13', pactUrls: [`${server.url}/pacts/provider/shop/consumer/web/version/1`] },
  ];
  const { stdout } = await launch(process.execPath, ['-e', RUN_PACT_JS, JSON.stringify(runs)], {
    cwd: ROOT,
    env: { PACT_DO_NOT_TRACK: 'true', ...NO_CERTIFICATES },
  }).ended;
  expect(stdout).toContain('Outcomes: passed passed failed passed');

  const verdicts = [
    await verdict('1', '10'),
    await verdict('2', '10'),
    await verdict('2', '11'),
    await verdict('1', '13'),
  ];
  expect(verdicts.map(({ deployable }) => deployable)).toEqual([true, false, false, true]);
  expect(JSON.stringify(verdicts[1])).toMatch(/"broken".*"status"/);
  const labelled = [
    { application: 'shop', branch: 'feat/y', tag: 'dev' },
    { application: 'web', version: '1' },
  ];
  expect((await story.ask('web 1', { selectors: labelled, target: {} })).rows).toMatchObject([
    { providerVersion: '10' },
  ]);
});

test('a filtered run of the official verifier is no pass', async () => {
  await publish('1', 'main', good, broken);
  const { hostname, port } = new URL(await serve());
  const flags = ['-n', 'shop', '-h', hostname, '-p', port, '-b', server.url, '--publish', '--provider-version', '10'];
  for (const [filter, count] of [
    ['good', 1],
    ['none', 2],
  ] as const) {
    const { stdout } = await runOfficialCli(['verifier', ...flags, '--filter-description', filter]);
    expect(stdout).toContain(`leaves out ${count} of`);
  }
  expect((await verdict('1', '10')).deployable).toBe(false);
});

test("a recorded pact keeps its content, and so its schemas, through the official publish and Handfast's verify", async () => {
  const file = join(ROOT, 'pacts/fulfilment-shop.json');
  await server.official('publish', file, '-a', '1');
  const pacts = [{ source: file, text: readFileSync(file, 'utf8') }];
  expect(await story.broker.publish({ version: '1', pacts })).toMatchObject([{ status: 'repeated' }]);

  // The standard layer has no rule for the field, so only the schema can fail it.
  const schema = { type: 'object', properties: { stock: { type: 'integer' } } };
  const product = interaction('a product', {
    type: 'Synchronous/HTTP',
    response: { status: 200, body: { content: {}, contentType: 'application/json' } },
    comments: { handfast: { version: 1, response: [{ at: ['body'], example: {}, schema }] } },
  });
  await server.official('publish', pactFile([product], { version: '4.0' }), '-a', '1', '--branch', 'main');
  const provider = await serve((_, response) =>
    response.setHeader('Content-Type', 'application/json').end('{"stock":"none"}'),
  );
  const flags = ['--provider', 'shop', '--provider-base-url', provider, '--publish-verification-results', '-r'];
  const env = { PACT_BROKER_BASE_URL: server.url, GITHUB_SHA: '10', GITHUB_HEAD_REF: 'main', GITHUB_BASE_REF: 'old' };
  const { code, stdout } = await handfast(
    ['verify', ...flags, '--consumer-version-selectors', '{"matchingBranch":true}'],
    { env },
  );
  expect([code, stdout]).toEqual([1, expect.stringContaining('$.stock')]);
  expect(JSON.stringify(await verdict('1', '10'))).toMatch(/"a product".*"\$\.stock"/);
});
