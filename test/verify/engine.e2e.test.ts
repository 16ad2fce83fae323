import childProcess from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import * as s from './support';

const fork = jest.spyOn(childProcess, 'fork');

const engines = () =>
  fork.mock.results.map(({ value }) => value).filter((child) => child.exitCode === null && child.signalCode === null);

function signalOwnEngine(signal: NodeJS.Signals): void {
  expect(engines()).toHaveLength(1);
  engines()[0].kill(signal);
}

afterEach(() => expect(engines()).toEqual([]));

/** Three interactions, of which the second waits until the first is judged and the engine has had the signal. */
function withSignalAfterFirst(signal: NodeJS.Signals, engineTimeout?: number) {
  const signalled = s.signal();
  return s.reportOf({
    pacts: [s.pactFile(['a', 'b', 'c'].map((name) => s.interaction(name)))],
    app: s.plainApp,
    engineTimeout,
    onProgress: ({ done }) => done === 1 && (signalOwnEngine(signal), signalled.fire()),
    beforeEach: ({ description }) => description === 'b' && signalled.happened,
  });
}

test('an engine that does not answer gives an error for that interaction, and the run goes on', async () => {
  const report = await withSignalAfterFirst('SIGSTOP', 1500);
  expect(s.statusesOf(report)).toEqual(['passed', 'error', 'passed']);
  expect(report.interactions[1]?.error).toEqual({
    code: 'engine-failed',
    message: 'The Pact engine took longer than its 1.5 s.',
  });
});

test('an engine that dies between two interactions is replaced, and neither is blamed', async () => {
  expect(s.statusesOf(await withSignalAfterFirst('SIGKILL'))).toEqual(['passed', 'passed', 'passed']);
});

test('a crash gives an error, and the run goes on', async () => {
  const report = await s.reportOf({
    pacts: [s.pactFile([s.interaction('a'), s.interaction('b'), s.interaction('broken')])],
    app: s.plainApp,
    beforeAll: () => signalOwnEngine('SIGKILL'),
  });
  expect(s.statusesOf(report)).toEqual(['error', 'passed', 'failed']);
  expect(report.interactions[0]?.error).toEqual({
    code: 'engine-failed',
    message: 'The Pact engine crashed (SIGKILL).',
  });
});

const ANY_LIST = { response: { body: [0], matchingRules: { body: { $: s.rule({ match: 'type' }) } } } };
const listOf = (length: number): string => `[${'0,'.repeat(length - 1)}0]`;

test('the memory limit gives an error for the interaction at fault alone', async () => {
  const pact = s.pactFile(['a', 'b', 'huge', 'c'].map((name) => s.interaction(name, ANY_LIST)));
  const url = await s.serve(({ url }, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end(listOf(url === '/huge' ? 4e6 : 2)),
  );
  const { code, stdout } = await s.verifyCommand(pact, url, '--engine-memory', '160');
  expect(stdout).toMatch(
    /^ERROR web: huge\n.*\n +The Pact engine used more than its 160 MB of memory. \[engine-failed\]/,
  );
  expect(stdout).toContain('3 passed, 0 failed, 1 could not be judged');
  expect(code).toBe(2);
});

test('no engine and none of its files outlive a command that is killed', async () => {
  const waiting = s.signal();
  const url = await s.serve(({ url }, response) =>
    url === '/last' ? waiting.fire() : response.writeHead(200, { 'content-type': 'application/json' }).end(listOf(1e5)),
  );
  // A generator needs the engine's answer before the request, so it is running by then.
  const request = { query: { n: ['1'] }, generators: { query: { n: { type: 'RandomInt' } } } };
  const pact = s.pactFile([s.interaction('busy', { ...ANY_LIST, request }), s.interaction('last')]);
  const spy = `require('node:diagnostics_channel').subscribe('child_process', ({ process: engine }) =>
    engine.on('spawn', () => console.log(engine.spawnargs.at(-2))));`;
  const preload = join(s.folderWith({ 'spy.js': spy }), 'spy.js');
  const { child, ended } = s.launch(process.execPath, [
    '-r',
    preload,
    s.MAIN,
    'verify',
    pact,
    '--provider-base-url',
    url,
  ]);
  const [[line]] = await Promise.all([once(child.stdout, 'data'), waiting.happened]);
  const folder = String(line).trim();
  expect(existsSync(folder)).toBe(true);
  child.kill('SIGKILL');
  await ended;
  // An orphan's end cannot be awaited. It removes its folder as it goes, and if it never does, the test times out.
  while (existsSync(folder)) await pause(10);
});
