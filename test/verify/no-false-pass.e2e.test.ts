import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import * as s from './support';

let url: string;
beforeAll(async () => (url = await s.serve()));

const one = [s.interaction('a')];
const withState = () => s.pactFile([s.interaction('a', { given: 'ready' })]);

function expectRefusal({ code, output }: s.Ended, errorCode: string, message: string): void {
  expect(output).toContain(message);
  expect(output).toContain(`[${errorCode}]`);
  expect(output).not.toMatch(/^\s+at /m);
  expect(code).toBe(2);
}

test.concurrent('a kept contract exits with 0, and a broken one with 1', async () => {
  const kept = await s.verifyCommand(s.pactFile(one), url);
  expect(kept).toMatchObject({ code: 0, stdout: 'shop against web: 1 passed, 0 failed\n', stderr: '' });
  expect((await s.verifyCommand(s.pactFile([...one, s.interaction('broken')]), url)).code).toBe(1);
});

describe('states', () => {
  test.concurrent('missing handlers are listed together, with the nearest name, before any request', async () => {
    const { app, requests } = s.recorder();
    const pact = s.pactFile([...one, s.interaction('b', { given: ['a user exist', 'constructor'] })]);
    const states = s.statesFile(`module.exports = { 'a user exists'() {}, construction() {} }`);
    const ended = await s.verifyCommand(pact, await s.serve(app), '--states', states);
    expectRefusal(ended, 'missing-state-handler', '"a user exist". The nearest is "a user exists".\n  "constructor".');
    expect(requests).toEqual([]);
  });

  test.concurrent('having no way to set them is an error, unless they are waived', async () => {
    expectRefusal(await s.verifyCommand(withState(), url), 'no-way-to-set-states', '"ready"');
    const waived = await s.verifyCommand(withState(), url, '--ignore-states');
    expect(waived).toMatchObject({ code: 0, stdout: expect.stringContaining('states were not set up') });
  });

  test.concurrent.each([
    ['setup-failed', `{ setup() { throw new Error('no table') } }`, 'set-up of the state "ready" failed: no table.'],
    [
      'teardown-failed',
      `{ teardown: () => Promise.reject('locked') }`,
      'teardown of the state "ready" failed: locked.',
    ],
    ['hook-timed-out', `{ setup: () => new Promise(() => {}) }`, 'set-up of the state "ready" did not finish within'],
    ['hook-timed-out', `{ teardown: () => new Promise(() => {}) }`, 'teardown of the state "ready" did not finish'],
    ['invalid-states', `'seed.sql'`, 'The handler of the state "ready" must be a function'],
  ])('%s: %s', async (code, handler, message) => {
    const states = s.statesFile(`module.exports = { ready: ${handler} }`);
    expectRefusal(await s.verifyCommand(withState(), url, '--states', states, '--state-timeout', '50'), code, message);
  });

  test.concurrent.each([302, 404])('a states URL that answers %i', async (status) => {
    const states = await s.serve((_, response) => response.writeHead(status, { location: url }).end());
    const ended = await s.verifyCommand(withState(), url, '--provider-states-setup-url', states);
    expectRefusal(ended, 'setup-failed', `answered ${status}`);
  });

  test.concurrent.each([
    ['as it loads', 'process.exit(0)'],
    ['in a handler', 'module.exports = { ready() { process.exit(0) } }'],
  ])("a module that calls process.exit(0) %s fails, and replaces an earlier run's report", async (_, source) => {
    const report = join(s.folderWith({ 'report.json': '{"success":true}' }), 'report.json');
    const ended = await s.verifyCommand(
      withState(),
      url,
      '--states',
      s.statesFile(source),
      '--report',
      `json=${report}`,
    );
    expectRefusal(ended, 'ended-early', 'nothing is verified');
    expect(ended.stderr.trim().split('\n')).toHaveLength(1);
    expect(JSON.parse(readFileSync(report, 'utf8')).success).toBe(false);
  });

  test.concurrent('so does a script that calls verify() with such a handler', async () => {
    const options = `pacts: [process.argv[1]], app() {}, states: { ready: () => process.exit(0) }`;
    const script = `require('handfast').verify({ ${options} })`;
    const ended = await s.launch(process.execPath, ['-e', script, withState()], { cwd: s.ROOT }).ended;
    expectRefusal(ended, 'ended-early', 'nothing is verified');
  });

  test.concurrent('a module that sets the exit code to 0 on the way out does not hide a broken contract', async () => {
    const states = s.statesFile(`process.on('exit', () => (process.exitCode = 0)); module.exports = { ready() {} }`);
    expect((await s.verifyCommand(s.pactFile([s.interaction('broken')]), url, '--states', states)).code).toBe(1);
  });

  test.concurrent('an error that nothing catches stops the run, after the teardown', async () => {
    const states = s.statesFile(`module.exports = { ready: {
      setup() { Promise.reject(new Error('pool closed')) },
      teardown() { console.log('torn down') },
    } }`);
    const ended = await s.verifyCommand(withState(), url, '--states', states);
    expectRefusal(ended, 'uncaught-error', 'pool closed');
    expect(ended.stdout).toContain('torn down');
  });
});

describe('nothing to verify', () => {
  test.concurrent('an empty folder, unless the provider says that it has no consumers yet', async () => {
    expectRefusal(await s.verifyCommand(s.folderWith(), url), 'no-pacts', 'holds no pact files');
    const allowed = await s.verifyCommand(s.folderWith(), url, '--ignore-no-pacts-error');
    expect(allowed).toMatchObject({ code: 0, stdout: 'There is no pact to verify, which was allowed.\n' });
  });

  test.concurrent('that flag excuses neither a missing folder nor an empty pact', async () => {
    const missing = join(s.folderWith(), 'pacts');
    expectRefusal(await s.verifyCommand(missing, url, '--ignore-no-pacts-error'), 'unreadable-file', missing);
    const empty = await s.verifyCommand(s.pactFile([]), url, '--ignore-no-pacts-error');
    expectRefusal(empty, 'no-interactions', 'pact.json has no interactions');
  });

  test.concurrent.each([
    ['--filter-consumer', 'No pact is from the consumer "other"'],
    ['--filter-description', 'None of the 1 interactions matches'],
    ['--filter-state', 'None of the 1 interactions matches'],
  ])('%s that matches nothing', async (flag, message) => {
    expectRefusal(await s.verifyCommand(s.pactFile(one), url, flag, 'other'), 'filter-matches-nothing', message);
  });

  test.concurrent("another provider's pact", async () => {
    const ended = await s.verifyCommand(s.pactFile(one), url, '--provider', 'billing');
    expectRefusal(ended, 'wrong-provider', 'with the provider "shop", not "billing"');
  });

  test.concurrent('a folder for several providers needs a name, and says what it left out', async () => {
    const pacts = [s.folderWith({ 'a.json': s.pactText(one), 'b.json': s.pactText(one, { provider: 'billing' }) })];
    expect((await s.reportOf({ pacts, app: s.plainApp })).errors[0]?.message).toContain('several providers');
    const { notices, success } = await s.reportOf({ pacts, app: s.plainApp, provider: 'shop' });
    expect([success, notices]).toEqual([
      true,
      [expect.stringContaining('b.json, which is for the provider "billing"')],
    ]);
  });
});

test.concurrent('what cannot be judged is an error of its own, and the rest is still verified', async () => {
  const pact = s.pactFile(
    [
      s.interaction('matcher', {
        response: { body: { a: 1 }, matchingRules: { body: { $: s.rule({ match: 'odd' }) } } },
      }),
      { description: 'message', type: 'Asynchronous/Messages', contents: {} },
      s.interaction('type', { type: 'Synchronous/Pigeon' }),
      s.interaction('plugin', { pluginConfiguration: { csv: {} } }),
      s.interaction('generator', { request: { generators: { path: { type: 'Dice' } } } }),
      s.interaction('schema', { comments: { handfast: { version: 2 } } }),
      ...one,
    ],
    { version: '4.0' },
  );
  const ended = await s.verifyCommand(pact, url);
  for (const cause of ['matcher "odd"', '"Synchronous/Pigeon"', 'plugin csv', 'generator "Dice"'])
    expectRefusal(ended, 'unsupported', cause);
  expectRefusal(ended, 'missing-message-producer', 'has no producer');
  expectRefusal(ended, 'unreadable-schema', 'Upgrade Handfast');
  expect(ended.stdout).toContain('1 passed, 0 failed, 6 could not be judged');
});

test('a provider that is not there', async () => {
  const server = createServer();
  const port = await s.listen(server);
  server.close();
  const ended = await s.verifyCommand(s.pactFile(one), `http://127.0.0.1:${port}`, '--ready-timeout', '100');
  expectRefusal(ended, 'provider-unreachable', 'was not ready within 0.1 s');
});

test.concurrent.each([
  [{ ignoreState: true }, 'There is no option "ignoreState". The nearest is "ignoreStates".'],
  [{ ignoreStates: 'false' }, 'ignoreStates must be true or false'],
  [{ filter: { consumer: 'web' } }, 'There is no option "filter.consumer"'],
  [{ providerBaseUrl: 'http://127.0.0.1:1' }, 'either --provider-base-url (providerBaseUrl) or app'],
  [{ app: undefined, providerBaseUrl: 'localhost:3000' }, 'must start with http://'],
  [{ states: {}, ignoreStates: true }, 'Give only one of'],
  [{ headers: { authorization: undefined } }, 'The custom header authorization has no value'],
  [{ publishResults: true }, '--provider-app-version'],
  [{ publishResults: true, providerVersion: '1' }, 'that pact did not come from a broker'],
  [{ broker: { enablePending: true } }, 'name no pact files beside them'],
  [{ tls: { cert: 'pem' } }, 'certificate and its key go together'],
])('the options %j are refused', async (options, message) => {
  const { errors } = await s.reportOf({ pacts: [s.pactFile(one)], app: s.plainApp, ...(options as object) });
  expect(errors).toEqual([{ code: 'invalid-option', message: expect.stringContaining(message) }]);
});
