import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { verifyEachInteraction, type VerifyOptions } from 'handfast';
import * as s from './support';

const PACT = s.pactText([s.interaction('a', { given: { name: 'ready', params: { id: 1 } } }), s.interaction('broken')]);

/** Runs one test file for files and one for a broker, in a project that has Handfast installed. */
async function runTests(command: string[], extension: string, head: string, runner: string) {
  const passing = s.pactText([s.interaction('b'), s.interaction('c')], { consumer: 'app' });
  const broker = await s.startBroker({ pacts: [{ text: passing, version: '3' }] });
  const common = { providerBaseUrl: await s.serve(), provider: 'shop' };
  const call = (options: VerifyOptions): string =>
    `${head}\nverifyEachInteraction({ ...${JSON.stringify({ ...common, ...options })}, states: { ready() {} } }${runner});`;
  const cwd = s.folderWith({
    'package.json': '{ "jest": { "transform": {}, "fakeTimers": { "enableGlobally": true } } }',
    'node_modules/.keep': '',
    'pacts/web.json': PACT,
    [`files.test.${extension}`]: call({ pacts: ['pacts'] }),
    [`broker.test.${extension}`]: call({
      broker: { brokerBaseUrl: broker.url },
      publishResults: true,
      providerVersion: '9',
    }),
  });
  symlinkSync(s.ROOT, join(cwd, 'node_modules/handfast'));
  symlinkSync(join(s.ROOT, 'node_modules/vitest'), join(cwd, 'node_modules/vitest'));
  const { code, output } = await s.launch(process.execPath, [...command, '--outputFile=results.json'], { cwd }).ended;
  const { testResults } = JSON.parse(readFileSync(join(cwd, 'results.json'), 'utf8'));
  const tests = testResults.flatMap((file: { assertionResults: object[] }) => file.assertionResults);
  return { code, output, tests, published: broker.results.map(({ body }) => body.success) };
}

const bin = (path: string): string => join(s.ROOT, 'node_modules', path);

test.each([
  [
    'Jest',
    [bin('jest/bin/jest.js'), '-i', '--json'],
    'js',
    `const { verifyEachInteraction } = require('handfast');`,
    '',
  ],
  [
    'Vitest',
    [bin('vitest/vitest.mjs'), 'run', '--reporter=json'],
    'mts',
    `import { verifyEachInteraction } from 'handfast';\nimport { test, beforeAll, afterAll } from 'vitest';`,
    ', { test, beforeAll, afterAll }',
  ],
])('%s gets a test for each interaction, from files and from a broker', async (_, command, extension, head, runner) => {
  const { code, tests, published } = await runTests(command, extension, head, runner);
  expect(tests.map(({ status, title }: Record<string, string>) => `${status} ${title}`).sort()).toEqual([
    'failed web: broken',
    'passed app 3: b',
    'passed app 3: c',
    'passed web: a, given ready {"id":1}',
  ]);
  expect(JSON.stringify(tests)).toContain('status: Expected 200, but got 500');
  expect([code, published]).toEqual([1, [true]]);
});

/** Collects what would be handed to a test runner, so that a test can pick what runs. */
function declare(options: VerifyOptions) {
  type Body = () => Promise<void>;
  const tests = new Map<string, Body>();
  const hooks: Body[] = [];
  const hook = (body: Body) => hooks.push(body);
  verifyEachInteraction(
    { app: s.plainApp, ...options },
    { test: (name, body) => tests.set(name, body), beforeAll: hook, afterAll: hook },
  );
  return { tests, before: hooks[0]!, after: hooks[1]! };
}

async function embeddedBroker(): Promise<VerifyOptions> {
  const database = join(s.folderWith(), 'broker.db');
  const pacts = s.folderWith({
    'app.json': s.pactText([s.interaction('b')], { consumer: 'app' }),
    'web.json': s.pactText([s.interaction('a'), s.interaction('b')]),
  });
  await s.handfast(['publish', pacts, '--consumer-app-version', '1', '--branch', 'main', '--database', database]);
  return { provider: 'shop', broker: { database }, publishResults: true, providerVersion: '9' };
}

test('one test can be run alone, and then no success is published', async () => {
  const json = join(s.folderWith(), 'report.json');
  const { tests, before, after } = declare({ ...(await embeddedBroker()), reports: { json } });
  await before();
  await tests.get('web 1: b')!();
  await after();
  expect(JSON.parse(readFileSync(json, 'utf8'))).toMatchObject({
    interactions: [{ status: 'passed' }, { status: 'skipped' }, { status: 'passed' }],
    notices: [expect.stringContaining('Published no result for 2 pacts')],
  });
});

test('what stops the run fails every test', async () => {
  const { tests, before, after } = declare({ pacts: [s.folderWith({ 'web.json': PACT })], states: {} });
  await before();
  expect(tests.size).toBe(2);
  for (const body of tests.values()) await expect(body()).rejects.toThrow('have no handler');
  await expect(after()).rejects.toThrow('missing-state-handler');
});

test('a broken interaction fails its own test, and the report', async () => {
  const json = join(s.folderWith(), 'report.json');
  const { tests, before, after } = declare({ pacts: [s.pactFile([s.interaction('broken')])], reports: { json } });
  await before();
  await expect(tests.get('web: broken')!()).rejects.toMatchObject({ code: 'contract-broken' });
  await after();
  expect(JSON.parse(readFileSync(json, 'utf8')).success).toBe(false);
});

test('an interaction that came after the tests were listed is not passed over', async () => {
  const pact = s.pactFile([s.interaction('a')]);
  const json = join(s.folderWith(), 'report.json');
  const { tests, before, after } = declare({ pacts: [pact], reports: { json } });
  writeFileSync(pact, s.pactText([s.interaction('a'), s.interaction('new')]));
  await before();
  await tests.get('web: a')!();
  await expect(after()).rejects.toThrow('pacts-changed');
  expect(JSON.parse(readFileSync(json, 'utf8')).success).toBe(false);
});

test("no pacts is an error at once, which replaces an earlier run's report", () => {
  const json = join(s.folderWith({ 'report.json': '{"success":true}' }), 'report.json');
  expect(() => declare({ pacts: [s.folderWith()], reports: { json } })).toThrow('holds no pact files');
  expect(JSON.parse(readFileSync(json, 'utf8')).success).toBe(false);
});
