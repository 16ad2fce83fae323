import fc from 'fast-check';
import { counterpartScope, olderResultsCount, type GateQuestion } from '../../src/core/gate/question';
import { readMatrixQuery } from '../../src/core/gate/read-query';
import { writeMatrixQuery } from '../../src/core/gate/write-query';
import { Story } from '../broker/support';
import { startBroker, type TestBroker } from '../support/broker-server';
import { runs, seedOr } from '../support/search';

test('a question means the same after being written and read', () => {
  const text = fc.oneof(
    fc.constantFrom('web', 'a&q[][version]=1', '1.0+b c', '%41#'),
    fc.string({ unit: 'grapheme', minLength: 1 }),
  );
  const yes = fc.constant(true);
  const some = { requiredKeys: [] as never[] };
  const conditions = { version: text, tag: text, branch: text, environment: text, latest: yes, mainBranch: yes };
  const question = fc.record(
    {
      selectors: fc.array(fc.record({ application: text, ...conditions }, { requiredKeys: ['application'] }), {
        minLength: 1,
        maxLength: 3,
      }),
      ignore: fc.array(fc.record({ application: text, version: text }, { requiredKeys: ['application'] }), {
        maxLength: 3,
      }),
      target: fc.oneof(
        fc.record({ environment: text }),
        fc.record({ tag: text, latest: fc.boolean() }, some),
        fc.record({ mainBranch: yes, latest: fc.boolean() }, some),
      ),
      olderResultsCount: fc.boolean(),
    },
    { requiredKeys: ['selectors', 'ignore', 'target'] },
  );
  const meaningOf = (each: GateQuestion) => ({
    selectors: each.selectors,
    ignore: each.ignore,
    scope: counterpartScope(each),
    countsOlder: each.target.environment !== undefined || olderResultsCount(each),
  });
  fc.assert(
    fc.property(question, fc.integer({ min: 1 }), (asked, limit) => {
      const read = readMatrixQuery(new URL(`http://localhost/?${writeMatrixQuery(asked, limit)}`).searchParams);
      expect([meaningOf(read.question), read.limit]).toEqual([meaningOf(asked), limit]);
    }),
    { seed: seedOr(1), numRuns: runs(200) },
  );
});

describe('the server', () => {
  const WEB = 'q[][pacticipant]=web&q[][version]=1';
  let server: TestBroker;
  let story: Story;
  const get = async (target: string) => (await server.call('GET', target)).json;
  const official = (line: string) => server.official(...line.split(' '));

  beforeEach(async () => {
    server = await startBroker();
    story = await Story.begin(server.database);
    await story.publish('web 1', 'shop', 'A', { branch: 'main' });
    const interactions = [
      { description: 'a\u001b[2J\nproduct', success: false, mismatches: [{ path: '$.name', message: 'is missing' }] },
    ];
    await story.verify('web 1', 'shop 10', false, { providerBranch: 'main', providerTags: ['prod'], interactions });
    await story.verify('web 1', 'shop 11+b', true, { providerBranch: 'main', providerTags: ['prod'] });
    await story.deploy('shop 10', 'production', 'eu');
    await story.deploy('shop 11+b', 'production', 'us');
    await story.deploy('shop 11+b', 'test');
  });

  test('judges by every parameter, and shows what limit and success[] leave', async () => {
    const cases: [string, boolean | null, string[]][] = [
      [`/matrix?${WEB}&environment=production&latestby=cvpv`, false, ['10', '11+b']],
      [`/matrix?${WEB}&environment=production&latestby=cvp`, false, ['10', '11+b']],
      [`/matrix?${WEB}&environment=production&latestby=cp`, false, ['10', '11+b']],
      [`/matrix?${WEB}&environment=production&limit=1`, false, ['10']],
      [`/matrix?${WEB}&environment=production&success[]=true`, false, ['11+b']],
      [`/matrix?${WEB}&environment=production&success[]=false&success[]=`, false, ['10']],
      [`/matrix?${WEB}&environment=production&ignore[][pacticipant]=shop&ignore[][version]=10`, true, ['11+b', '10']],
      ['/matrix?q%5B%5D%5Bversion%5D=1&q%5B%5D%5Bpacticipant%5D=web&environment=test', true, ['11+b']],
      ['/matrix?q[]pacticipant=web&q[]version=1&q[]pacticipant=shop&q[]version=10', false, ['10']],
      [`/matrix?${WEB}&tag=prod&latest=true&latestby=cvp`, true, ['11+b']],
      [`/matrix?${WEB}&tag=prod&latestby=cvpv`, false, ['10', '11+b']],
      [`/matrix?${WEB}&mainBranch=true&latest=true&latestby=cvp`, true, ['11+b']],
      [`/matrix?${WEB}&q[][pacticipant]=shop&q[][environment]=production&latestby=cvp`, false, ['10', '11+b']],
      [`/matrix?${WEB}&q[][pacticipant]=shop&q[][tag]=prod&latestby=cvp`, true, ['11+b']],
      [`/matrix?${WEB}`, true, ['11+b']],
      ['/matrix?q[][pacticipant]=web&q[][version]=2&environment=test', false, []],
      ['/matrix?q[][pacticipant]=web&environment=test', false, ['11+b']],
      ['/matrix?q[][pacticipant]=web&q[][latest]=false&environment=test', true, ['11+b']],
      ['/can-i-deploy?pacticipant=web&version=1&environment=production', false, ['10', '11+b']],
      ['/can-i-deploy?pacticipant=web&version=1&to=prod', true, ['11+b']],
    ];
    for (const [target, ...expected] of cases) {
      const { summary, matrix } = await get(target);
      const shown = matrix.map((row: { provider: { version: { number: string } } }) => row.provider.version.number);
      expect([target, summary.deployable, shown]).toEqual([target, ...expected]);
    }
  });

  test('refuses what it does not wholly understand', async () => {
    const matrixCases = [
      ['', 'at least one'],
      [`${WEB}&enviroment=production`, '"enviroment" is unknown'],
      [`${WEB}&q[][environment]=`, 'is empty'],
      [`${WEB}&environment=production&environment=test`, 'more than once'],
      [`${WEB}&environment=moon`, 'no environment "moon"'],
      [`${WEB}&environment=test&latest=true`, 'cannot go with one'],
      [`${WEB}&environment=test&tag=prod`, 'one target'],
      [`${WEB}&mainBranch=yes`, 'true or false'],
      [`${WEB}&latestby=c`, 'latestby'],
      [`${WEB}&limit=0`, 'limit'],
      [`${WEB}&limit=1e3`, 'limit'],
      [`${WEB}&success[]=maybe`, 'success[]'],
      [`${WEB}&q[][version]=2`, 'q[][version] belongs to no q[][pacticipant]'],
      [`${WEB}&q[][latest]=true`, 'not both'],
      [`${WEB}&q[][__proto__]=x`, 'is unknown'],
      [`${WEB}&q[0][tag]=x`, 'is unknown'],
      [`${WEB}&ignore[][pacticipant]=shop&ignore[][branch]=x`, '"ignore[][branch]" is unknown'],
      [`${WEB}&ignore[][pacticipant]=shop&ignore[][version]=`, 'is empty'],
      [`${WEB}&not-ignore[][pacticipant]=shop`, 'is unknown'],
      [`${WEB}&ignore[][pacticipant][not]=shop`, 'is unknown'],
      [`${WEB}&ignore[][version]=10`, 'belongs to no ignore[][pacticipant]'],
      ['q[][pacticipant]=web&q[][verison]=1', '"q[][verison]" is unknown'],
      ['q[][pacticipant]=wep&q[][version]=1', 'The nearest is "web"'],
    ];
    for (const [target = '', message = ''] of [
      ...matrixCases.map(([query, text]) => [`/matrix?${query}`, text]),
      ['/can-i-deploy?pacticipant=web&environment=test', '"version" is missing'],
      ['/can-i-deploy?pacticipant=web&version=1', 'exactly one'],
      ['/can-i-deploy?pacticipant=web&version=1&environment=test&to=prod', 'exactly one'],
    ]) {
      const { status, json } = await server.call('GET', target);
      expect([target, status, json]).toEqual([target, 400, { errors: [expect.stringContaining(message)] }]);
    }
  });

  test('explains itself in the reason too, for clients that print no notices', async () => {
    const { summary } = await get(`/matrix?${WEB}&latestby=cvp&environment=production`);
    expect(summary.reason).toMatch(/^shop 10 failed.*is missing.*\nNo: web 1/s);
  });

  test('links each row to its result', async () => {
    const { matrix } = await get(`/matrix?${WEB}&environment=production`);
    const results = [];
    for (const { verificationResult } of matrix) results.push(await get(verificationResult._links.self.href));
    expect(results).toMatchObject([
      { success: false, providerApplicationVersion: '10' },
      { success: true, providerApplicationVersion: '11+b' },
    ]);
  });

  test('explains itself to the official CLI', async () => {
    await story.version('shop 9');
    await story.release('shop 9');
    const no = await official('can-i-deploy --pacticipant web --version 1 --to-environment production');
    expect(no.exitCode).toBe(1);
    expect(no.stdout).toContain('"a\\u001b[2J\\nproduct" at $.name: is missing');
    expect(no.stdout).toContain(
      `--provider-app-version 9 --provider-base-url URL --publish-verification-results --broker-base-url ${server.url}`,
    );
    expect(no.stdout).toContain('/verification-results/');
    for (const line of ['can-i-merge --pacticipant web --version 1', 'can-i-deploy -a web -e 1 -a shop -e 11+b']) {
      expect(await official(line)).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('Yes: web 1') });
    }
  });

  test('gives no yes to a version that the official CLI has dropped', async () => {
    for (const flags of ['--version=2 --to-environment test', '--to-environment test --version 2']) {
      const { exitCode, stdout } = await official(`can-i-deploy --pacticipant web ${flags}`);
      expect([exitCode, stdout]).toEqual([1, expect.stringContaining('No version of web reached the broker')]);
    }
  });
});

test('an empty target and an ignore of the application itself are passed over, the latter with a notice', async () => {
  const { call, database } = await startBroker();
  const story = await Story.begin(database);
  await story.publish('web 1', 'shop');
  await story.verify('web 1', 'shop 1', false);
  const { json } = await call(
    'GET',
    '/matrix?q[][pacticipant]=web&q[][version]=1&tag=&environment=&ignore[][pacticipant]=web',
  );
  expect(json.summary.deployable).toBe(false);
  expect(JSON.stringify(json.notices)).toContain('web is not ignored');
});
