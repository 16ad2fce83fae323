import { symlinkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { dirname, join, relative } from 'node:path';
import { runBrokerCommand } from '../../../scripts/conformance/gate/run-broker-command';
import { openBroker } from '../../../src/broker/open-broker';
import { describeBuild } from '../../../src/cli/flags/ci-systems';
import { detectVersionProperties } from '../../../src/cli/flags/detect-version';
import { readPactFiles } from '../../../src/support/files/read-files';
import { startBroker as startFakeBroker } from '../servers';
import { BROKERS, pactOf, refusal, scratchFile, Story } from '../support';

function folderOf(files: Record<string, string>): string {
  const folder = scratchFile('files');
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function runOn({ url, database }: Story, ...args: string[]) {
  return runBrokerCommand([...args, ...(url === undefined ? ['--database', database] : ['-b', url])]);
}

test.each(BROKERS)('lists and downloads pacts and states on %s', async (kind) => {
  const story = await Story.on(kind);
  const json = async (...args: string[]) => JSON.parse((await runOn(story, ...args, '-o', 'json')).stdout).pacts;
  const found = async (...flags: string[]) =>
    (await json('get-pacts', '--provider', 'shop', ...flags))
      .map((pact: { consumerVersion: string }) => pact.consumerVersion)
      .join(' ');
  const states = async (...flags: string[]) =>
    (await runOn(story, 'provider-states', 'list', '-r', 'shop', ...flags)).stdout;
  expect((await runOn(story, 'list-latest-pact-versions')).stdout).toBe('The broker has no pacts.\n');

  const interactions = [
    { providerState: 'b' },
    { providerStates: [{ name: 'a', params: { id: 7 } }, { name: 'b', params: {} }, 1] },
  ];
  const pacts = ['web', 'app'].map((name) => pactOf(name, 'shop', '', { interactions }));
  await story.publish('web 1', 'shop', 'A', { branch: 'main' });
  await story.broker.publish({
    version: '2',
    branch: 'main',
    pacts: pacts.map((pact) => ({ ...pact, text: pact.text.replace('7', '9007199254740993') })),
  });
  await story.publish('web ../3', 'shop', 'B', { branch: 'a/latest' });
  await story.publish('kiosk 4', 'shop');
  await story.deploy('web 1');

  expect((await runOn(story, 'list-latest-pact-versions')).stdout).toMatch(
    /\napp +2 +shop +20.*\nkiosk +4 .*\nweb +\.\.\/3 /,
  );
  expect([
    await found(),
    await found('--latest'),
    await found('--consumer', 'web'),
    await found('--branch', 'none'),
  ]).toEqual(['2 2 1', '2 2', '2 1', '']);
  const folder = scratchFile('fetched');
  const [{ file }] = await json(
    'get-pacts',
    '--provider',
    'shop',
    '--branch',
    'a/latest',
    '--download',
    '--download-dir',
    folder,
  );
  expect([file, readFileSync(file, 'utf8')]).toEqual([
    join(folder, 'web-shop-..%2F3.json'),
    expect.stringContaining('"B"'),
  ]);
  expect((await runOn(story, 'get-pacts', '--provider', 'shp')).exitCode).toBe(2);

  expect(await states()).toMatch(/\na +\{"id":9007199254740993\} +app, web\nb +app, web\n$/);
  expect(await states('--json')).toContain('"id": 9007199254740993');
  expect(await states('--environment', 'production')).toBe('Those pacts need no states.\n');
  expect(await states('--branch', 'a/latest')).toBe('Those pacts need no states.\n');

  await story.publish('web v', 'shop', 'A', { branch: 'latest' });
  await story.publish('web V', 'shop', 'A', { branch: 'latest' });
  const { stderr } = await runOn(
    story,
    'get-pacts',
    '--provider',
    'shop',
    '--branch',
    'latest',
    '--download',
    '--download-dir',
    folder,
  );
  expect(stderr).toContain(kind === 'http' ? 'only the head' : 'Two pacts would be written');
});

describe('publish', () => {
  test('takes what it is not told from CI variables', async () => {
    const story = await Story.begin();
    const folder = folderOf({ 'a/web.json': pactOf('web', 'shop').text });
    const publish = (...flags: string[]) => runOn(story, 'publish', join(folder, '**/*.json'), '-o', 'json', ...flags);
    process.env = { PATH: '', CIRCLE_SHA1: 'abc', CIRCLE_BRANCH: 'main', CIRCLE_BUILD_URL: 'build 1' };
    expect(JSON.parse((await publish('-r', '--branch', 'mine')).stdout)).toMatchObject({
      version: 'abc',
      branch: 'mine',
      buildUrl: 'build 1',
    });
    const { pacts, ...details } = JSON.parse((await publish('-a', '2', '--tag-with-git-branch', '-t', 'x')).stdout);
    expect([details, pacts.length]).toEqual([{ version: '2', tags: ['x', 'main'] }, 1]);
    expect((await publish()).stderr).toContain('Give the version');

    process.env = { PATH: '' };
    expect((await publish('-r')).stderr).toContain('Neither a CI variable nor git');
    expect((await publish('-a', '3', '--tag-with-git-branch')).stderr).toContain('this build is on none');
  });

  test('validates on request', async () => {
    const story = await Story.begin();
    const empty = pactOf('app', 'shop', '', { interactions: [] });
    const folder = folderOf({ odd: pactOf('web', 'shop', '', { interactions: [{}] }).text, empty: empty.text });
    const publish = async (name: string, ...flags: string[]) =>
      (await runOn(story, 'publish', join(folder, name), '-a', '1', ...flags)).exitCode;
    expect([await publish('odd', '--validate'), await publish('odd')]).toEqual([2, 0]);
    expect([await publish('empty', '--strict'), await publish('empty', '--validate')]).toEqual([2, 0]);
  });

  test('says whose pacts a server took before it refused', async () => {
    const story = await Story.on('http');
    await story.publish('web 1', 'shop');
    await expect(
      story.broker.publish({ version: '1', pacts: [pactOf('app', 'shop'), pactOf('web', 'shop', 'B')] }),
    ).rejects.toThrow('the pacts of app were published');
  });

  test("needs a receipt for each pact, but none of our server's extras", async () => {
    const publishAnswered = async (links: object) => {
      const fake = await startFakeBroker();
      fake.intercept(/./, { body: { _links: { 'pb:publish-contracts': { href: '/contracts/publish' }, ...links } } });
      const broker = await openBroker({ brokerBaseUrl: fake.url }, { create: false });
      return broker.publish({ version: '1', pacts: [pactOf('web', 'shop')] });
    };
    await expect(publishAnswered({})).rejects.toEqual(refusal('unexpected-answer', 'pb:contracts'));
    await expect(publishAnswered({ 'pb:contracts': [] })).rejects.toEqual(refusal('unexpected-answer', 'only 0 of'));
    expect(await publishAnswered({ 'pb:contracts': [{ href: '/' }] })).toEqual([{ consumer: 'web', provider: 'shop' }]);
  });
});

test('patterns match as in a shell, and one that matches nothing is an error', () => {
  const names = ['a.json', 'b.json', '.c.json', '[a].json', 'x/a.json', 'x/y/(a).json', '.z/a.json'];
  const folder = folderOf(Object.fromEntries(names.map((name) => [name, '{}'])));
  const matches = (pattern: string) =>
    readPactFiles([join(folder, pattern)])
      .map(({ source }) => relative(folder, source))
      .join(' ');
  const cases = {
    '?.json': 'a.json b.json',
    '[!a].json': 'b.json',
    '[a-b].js*': 'a.json b.json',
    '[a].json': '[a].json',
    '[[]a[]]*': '[a].json',
    '**/a.json': 'a.json x/a.json',
    '*/*/(*': 'x/y/(a).json',
    '.*.json': '.c.json',
    'x/[y]': 'x/y/(a).json',
  };
  expect(Object.fromEntries(Object.keys(cases).map((pattern) => [pattern, matches(pattern)]))).toEqual(cases);
  expect(() => matches('*.yaml')).toThrow(refusal('no-pacts', 'Nothing matches'));
  expect(() => matches('[z-a]')).toThrow(refusal('no-pacts', 'Nothing matches'));
  // A link to itself cannot be read, even by root.
  symlinkSync('loop', join(folder, 'loop'));
  expect(() => matches('loop/*.json')).toThrow(refusal('unreadable-file'));
});

test.each([
  [
    'GITHUB_SHA=c GITHUB_REF=refs/heads/a/b GITHUB_HEAD_REF= GITHUB_SERVER_URL=s GITHUB_REPOSITORY=r GITHUB_RUN_ID=1',
    'c a/b s/r/actions/runs/1',
  ],
  ['GITHUB_SHA=c GITHUB_REF=refs/pull/1/merge GITHUB_HEAD_REF=b GITHUB_BASE_REF=main', 'c b -'],
  ['GITHUB_SHA=c GITHUB_REF=refs/heads/main GITHUB_HEAD_REF=main GITHUB_BASE_REF=main', 'c - -'],
  ['GITHUB_SHA=c GITHUB_REF=refs/tags/v1 BRANCH_NAME=other', 'c - -'],
  ['CI_COMMIT_SHA=c CI_COMMIT_REF_NAME=b CI_PIPELINE_URL=u', 'c b u'],
  ['CI_COMMIT_SHA=c CI_COMMIT_REF_NAME=v1 CI_COMMIT_TAG=v1', 'c - -'],
  ['BUILDKITE_COMMIT=HEAD BUILDKITE_BRANCH=b BUILDKITE_BUILD_URL=u', '- b u'],
  ['BUILD_SOURCEVERSION=c BUILD_SOURCEBRANCH=refs/pull/1/merge SYSTEM_PULLREQUEST_SOURCEBRANCH=refs/heads/b', 'c b -'],
  [
    'BUILD_SOURCEVERSION=c SYSTEM_COLLECTIONURI=s/ SYSTEM_TEAMPROJECT=p BUILD_BUILDID=1',
    'c - s/p/_build/results?buildId=1',
  ],
  [
    'BITBUCKET_COMMIT=c BITBUCKET_BRANCH=b BITBUCKET_GIT_HTTP_ORIGIN=s BITBUCKET_BUILD_NUMBER=1',
    'c b s/pipelines/results/1',
  ],
  ['TRAVIS_COMMIT=c TRAVIS_BRANCH=main TRAVIS_PULL_REQUEST_BRANCH=b TRAVIS_BUILD_WEB_URL=u', 'c b u'],
  ['GIT_COMMIT=c GIT_BRANCH=origin/a/b BUILD_URL=u', 'c a/b u'],
  ['GIT_COMMIT=c BRANCH_NAME=PR-1 CHANGE_BRANCH=b', 'c b -'],
  ['BUILD_URL=u', '- - -'],
])('reads the CI variables %s', (variables, expected) => {
  const build = describeBuild(Object.fromEntries(variables.split(' ').map((pair) => pair.split('='))));
  expect(
    Object.values(build)
      .map((value) => value ?? '-')
      .join(' '),
  ).toBe(expected);
});

test('asks git, where an edited tree is not its commit and a detached HEAD is no branch', () => {
  const folder = folderOf({ code: 'one' });
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: '1' };
  const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
  const git = (...args: string[]) => execFileSync('git', [...author, ...args], { cwd: folder, env, encoding: 'utf8' });
  git('init', '--quiet', '--initial-branch', 'feat/x');
  git('add', 'code');
  git('commit', '--quiet', '--message', 'First');
  const commit = git('rev-parse', 'HEAD').trim();
  const detectWith = (code: string) => {
    writeFileSync(join(folder, 'code'), code);
    return detectVersionProperties(env, folder);
  };
  const edited = detectWith('two');
  expect(edited).toEqual({ version: expect.stringMatching(`^${commit}-dirty\\.\\w{8}$`), branch: 'feat/x' });
  expect(detectWith('three').version).not.toBe(edited.version);
  git('checkout', '--quiet', '--detach');
  expect(detectWith('one')).toEqual({ version: commit });
});
