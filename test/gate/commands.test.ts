import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import fc from 'fast-check';
import { BROKERS, Story } from '../broker/support';
import { runs, seedOr } from '../support/search';
import { run } from './support';

const ASK = 'can-i-deploy -a web -e 1 --to-environment production';
const variables = { ...process.env };
const servers: Server[] = [];

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/^PACT_BROKER_|_proxy$/i.test(name)) delete process.env[name];
});
afterEach(() => {
  process.env = { ...variables };
  for (const server of servers.splice(0)) server.close();
});

function row(providerVersion: string | null, success?: unknown, extra: object = {}) {
  return {
    consumer: { name: 'web', version: { number: '1' } },
    provider: { name: 'shop', version: providerVersion === null ? null : { number: providerVersion } },
    verificationResult: success === undefined ? null : { success, _links: { self: { href: 'http://broker/result' } } },
    ...extra,
  };
}

function matrixOf(deployable: unknown, ...matrix: object[]) {
  const notices = [
    deployable ? { type: 'success', text: 'All verified' } : { type: 'error', text: 'Not\u001b[2J\nyet' },
  ];
  return { summary: { deployable }, notices, matrix };
}

/** Answers `/matrix` as it is told to, in the Pact Broker's form, and has these versions of shop in production. */
async function pactBroker(
  answer: (query: URLSearchParams, count: number) => object,
  live: string[] | 'broken' = ['10'],
) {
  const queries: string[] = [];
  const link = (href: string) => ({ href: `http://broker${href}` });
  const deployed = '/environments/e/deployed-versions/currently-deployed';
  const released = '/environments/e/released-versions/currently-supported';
  const production = {
    ...{ uuid: 'e', name: 'production', displayName: 'Production', production: true },
    _links: {
      self: link('/environments/e'),
      'pb:currently-deployed-deployed-versions': link(deployed),
      'pb:currently-supported-released-versions': link(released),
    },
  };
  const record = (number: string) => ({
    ...{ uuid: number, createdAt: '2024-01-01T00:00:00Z', _links: { self: link(`/deployed-versions/${number}`) } },
    _embedded: { pacticipant: { name: 'shop' }, version: { number }, environment: production },
  });
  const documents: Record<string, object | undefined> = {
    '/': { _links: { 'pb:environments': link('/environments') } },
    '/environments': { _embedded: { environments: [production] } },
    '/environments/e': production,
    [deployed]: live === 'broken' ? undefined : { _embedded: { deployedVersions: live.map(record) } },
    [released]: { _embedded: { releasedVersions: [] } },
  };
  const server = createServer((request, response) => {
    const { pathname, search, searchParams } = new URL(request.url ?? '', 'http://localhost');
    const body = pathname === '/matrix' ? answer(searchParams, queries.push(search)) : documents[pathname];
    response.writeHead(body ? 200 : 404, { 'Content-Type': 'application/hal+json' }).end(JSON.stringify(body));
  }).listen(0, '127.0.0.1');
  servers.push(server);
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, queries };
}

const ends = (exitCode: number, text: string) => ({
  exitCode,
  [exitCode === 2 ? 'stderr' : 'stdout']: expect.stringContaining(text),
});

describe('against a Pact Broker', () => {
  const pass = row('10', true);

  test.each<[string, object, number, string]>([
    ['a plain yes', matrixOf(true, pass), 0, 'Yes: web 1 to production (1 passed).'],
    ["a yes's notices", matrixOf(true, pass), 0, 'passed\nAll verified\n'],
    [
      'a no, in printable words',
      matrixOf(false, row('10', false)),
      1,
      'Not\\u001b[2J\\nyet\nshop 10 failed the pact of web 1 (http://broker/result)',
    ],
    ['a no that no row explains', matrixOf(false, pass), 1, 'No: web 1'],
    ['an unknown that no row explains', matrixOf(null, pass), 1, 'No: web 1'],
    ['a row that names no provider version', matrixOf(null, row(null)), 1, '--provider-app-version 10 '],
    ['a yes beside a failure', matrixOf(true, row('10', false)), 1, 'The broker said yes, but'],
    ['a yes beside no result', matrixOf(true, row('10')), 1, 'The broker said yes, but'],
    ['a failure that only the broker ignores', matrixOf(true, row('10', false, { ignored: true })), 1, '(1 failed)'],
    ['a yes as text', matrixOf('true', pass), 2, 'summary.deployable'],
    ['no summary', { matrix: [] }, 2, 'summary.deployable'],
    ['no matrix', { summary: { deployable: true } }, 2, 'no list matrix'],
    ['a result as text', matrixOf(true, row('10', 'false')), 2, 'verificationResult.success'],
    ['a result of no version', matrixOf(true, row(null, true)), 2, 'provider.version.number'],
    [
      'rows about others',
      matrixOf(true, { ...pass, consumer: { name: 'app', version: { number: '1' } } }),
      2,
      'not asked about',
    ],
    ['a yes that may be cut short', matrixOf(true, ...Array(10_000).fill(pass)), 2, 'there may be more'],
  ])('reads %s', async (_name, document, exitCode, text) => {
    expect(await run(await pactBroker(() => document), ASK)).toMatchObject(ends(exitCode, text));
  });

  test('a live or named provider version without a result is not passed over', async () => {
    const broker = await pactBroker(() => matrixOf(true, { ...pass, status: 'of another kind' }), ['9', '10']);
    const silent = await run(broker, ASK);
    expect(silent).toMatchObject(ends(1, 'shop 9 has never verified the pact of web 1'));
    expect(silent.stdout).not.toContain('All verified');
    expect(await run(broker, `${ASK} --ignore shop`)).toMatchObject(ends(0, '(2 ignored)'));
    expect(await run(broker, `${ASK} -a shop -e 10`)).toMatchObject(ends(0, '(1 passed)'));
    expect(await run(broker, 'can-i-deploy -a web -e 1 -a shop -e 10 -a shop -e 8')).toMatchObject(
      ends(1, 'shop 8 has never'),
    );
  });

  test('there is no yes without the list of what is live, and an absent provider is called that', async () => {
    expect(await run(await pactBroker(() => matrixOf(true, pass), 'broken'), ASK)).toMatchObject(ends(2, '404'));
    expect(await run(await pactBroker(() => matrixOf(null, row(null)), []), ASK)).toMatchObject(
      ends(1, 'shop is not in production'),
    );
  });

  test('neither thinning nor the default limit hides a failure', async () => {
    const broker = await pactBroker((query) =>
      query.get('latestby') === 'cvpv' && Number(query.get('limit')) > 100
        ? matrixOf(false, pass, row('9', false))
        : matrixOf(true, pass),
    );
    expect(await run(broker, ASK)).toMatchObject(ends(1, 'shop 9 failed'));
  });

  test('an old pass does not speak for the newest version of a branch or tag', async () => {
    const broker = await pactBroker((query) =>
      query.has('q[][latest]') || query.has('latest') ? matrixOf(null, row(null)) : matrixOf(true, pass),
    );
    for (const flags of ['-a shop --branch main', '-a app -e 1 --to prod']) {
      expect(await run(broker, `can-i-deploy -a web -e 1 ${flags}`)).toMatchObject(ends(1, 'The broker said yes, but'));
    }
  });

  test('ignoring the application in question is refused without asking', async () => {
    const broker = await pactBroker(() => matrixOf(true));
    expect([await run(broker, `${ASK} --ignore web`), broker.queries]).toMatchObject([
      ends(2, 'Cannot ignore web'),
      [],
    ]);
  });

  test.each<[string, object[], number, number]>([
    ['until the result is there', [matrixOf(null, row(null)), matrixOf(true, pass)], 0, 2],
    ['as often as it was told', [matrixOf(null, row(null))], 1, 4],
    ['not after a failure', [matrixOf(false, row('10', false))], 1, 1],
    ['not when a failure stands beside the unknown', [matrixOf(null, row('10'), row('9', false))], 1, 1],
  ])('asks again %s', async (_name, answers, exitCode, count) => {
    const broker = await pactBroker((_query, asked) => answers[asked - 1] ?? answers[0] ?? {});
    const ran = await run(broker, `${ASK} --retry-while-unknown 3 --retry-interval 0 --output json`);
    expect([ran.exitCode, broker.queries.length, JSON.parse(ran.stdout).summary.deployable === true]).toEqual([
      exitCode,
      count,
      exitCode === 0,
    ]);
  });

  test('the order and spelling of flags never change the question', async () => {
    const broker = await pactBroker(() => matrixOf(true));
    const groups = [
      ['--pacticipant web'],
      ['--branch main'],
      ['--tag stable'],
      ['--skip-main-branch true'],
      ['--to-environment production'],
      ['--ignore bank', '--version 5'],
      ['--retry-interval 1'],
    ];
    const order = fc.shuffledSubarray(groups, { minLength: groups.length });
    await fc.assert(
      fc.asyncProperty(order, fc.array(fc.boolean(), { minLength: 8, maxLength: 8 }), async (shuffled, joins) => {
        const flags = shuffled.flat().map((flag, index) => (joins[index] ? flag.replace(' ', '=') : flag));
        expect((await run(broker, `can-i-deploy ${flags.join(' ')}`)).exitCode).toBe(0);
      }),
      { seed: seedOr(5), numRuns: runs(25) },
    );
    expect([...new Set(broker.queries)]).toEqual([
      '?q[][pacticipant]=web&q[][tag]=stable&q[][branch]=main&ignore[][pacticipant]=bank&ignore[][version]=5&latestby=cvpv&environment=production&limit=10000',
    ]);
  });

  test('takes the version from CI for the one application that has none', async () => {
    process.env = { GITHUB_ACTIONS: 'true', GITHUB_SHA: 'abc123' };
    const broker = await pactBroker(() => matrixOf(true));
    expect(await run(broker, 'can-i-merge -a shop -e 10 -a web --no-main-branch -r')).toMatchObject(
      ends(0, 'shop 10 and web abc123'),
    );
    expect(await run(broker, 'can-i-merge -a shop -a web -r')).toMatchObject(ends(2, 'could be that of shop or web'));
    process.env = { GIT_DIR: __filename };
    expect(await run(broker, 'can-i-merge -a web -r')).toMatchObject(ends(2, 'Give --version'));
  });
});

test.each(BROKERS)('lists the verifications that a provider owes on %s', async (kind) => {
  const story = await Story.on(kind);
  await story.publish('web 1', 'shop', 'A', { branch: 'main' });
  await story.publish('web 2', 'shop', 'B', { branch: 'main' });
  await story.publish('web 3', 'shop', 'C', { branch: 'main' });
  await story.publish('web 4', 'shop', 'D', { branch: 'topic' });
  await story.publish('web 3', 'bank');
  await story.deploy('web 1');
  await story.verify('web 1', 'shop 10', false, { providerBranch: 'main' });
  await story.verify('web 3', 'shop 11', true, { providerBranch: 'main' });
  await story.deploy('shop 10');
  await story.release('shop 11', 'test');

  const LIST = 'list-owed-verifications --provider shop';
  const owed = async (flags = '') => JSON.parse((await run(story, `${LIST} -o json${flags}`)).stdout).owed;
  expect((await run(story, LIST)).stdout.split('\n').slice(0, 5)).toEqual([
    'PROVIDER                     CONSUMER',
    'shop 10 (production)         web 3 (branch head)',
    'shop 11 (main branch, test)  web 1 (production)',
    'shop owes 2 verifications. For each, start that version and run:',
    expect.stringMatching(
      /^ {2}handfast verify --provider shop --provider-app-version 10 .*"consumerVersion":"3"}' --(database|broker-base-url) /,
    ),
  ]);
  expect(await owed(' --all-branches')).toHaveLength(4);

  for (const { consumerVersion, providerVersion } of await owed())
    await story.verify(`web ${consumerVersion}`, `shop ${providerVersion}`, true);
  expect(await run(story, LIST)).toMatchObject(ends(0, 'No main-branch head or live version of shop owes'));
  expect(await run(story, 'list-owed-verifications --provider shap')).toMatchObject(ends(2, 'The nearest is "shop"'));
});
