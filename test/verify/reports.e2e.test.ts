import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describeVerification } from '../../src/verify/report/lines';
import * as s from './support';

const JSON_TYPE = { 'content-type': 'application/json' };
const PRICE = { response: { body: { price: 9.5, name: 'Mug' } } };
const shop = s.recorder((_, response) => response.writeHead(200, JSON_TYPE).end('{"price":"9.5","name":"Mug"}'));
let url: string;
beforeAll(async () => (url = await s.serve(shop.app)));

test('a failure shows the consumer, state, request, path, both values and the way to rerun it', async () => {
  const given = { name: 'a mug', params: { id: 1 } };
  const pact = s.pactText([s.interaction('ok'), s.interaction('price', { given, ...PRICE })]);
  const args = ['verify', 'pact.json', '--provider-base-url', url, '--ignore-states'];
  const { stdout } = await s.handfast(args, { cwd: s.folderWith({ 'pact.json': pact }), env: { npm_command: 'exec' } });
  expect(stdout.split('\n')).toEqual([
    'FAILED web: price',
    '  Given a mug {"id":1}',
    '  GET /price',
    '    $.price: Expected 9.5, but got "9.5"',
    `  Rerun: npx handfast ${args.join(' ')} --filter-consumer web --filter-description '^price$'`,
    '',
    'Provider states were not set up, as asked.',
    'shop against web: 1 passed, 1 failed',
    '',
  ]);
});

test('the printed command reruns that interaction alone', async () => {
  const description = `it's (1+1) $HOME "a"\n/x?token=abc`;
  const twin = (path: string, given: string, more = {}) =>
    s.interaction(description, { given, request: { path }, ...more });
  const cwd = s.folderWith({
    'my pacts/web.json': s.pactText([
      twin('/failing', 'a b', PRICE),
      twin('/twin', 'c'),
      s.interaction(`${description} too`),
    ]),
    'my pacts/app.json': s.pactText([twin('/other', 'a b')], { consumer: 'app' }),
    'states.js': `module.exports = { 'a b'() {}, c() {} }`,
    handfast: `#!/bin/sh\nexec '${process.execPath}' '${s.MAIN}' "$@"\n`,
  });
  chmodSync(join(cwd, 'handfast'), 0o755);
  const first = await s.handfast(['verify', 'my pacts', '--provider-base-url', url, '--states', 'states.js'], { cwd });
  const [, command = ''] = /Rerun: (.*)/.exec(first.stdout) ?? [];
  shop.requests.length = 0;
  const again = await s.launch('sh', ['-c', command], { cwd, env: { PATH: cwd + delimiter + process.env.PATH } }).ended;
  expect([again.code, shop.requests.map(({ url }) => url)]).toEqual([1, ['/failing']]);
});

test('so do the variables that verify() names', async () => {
  const pact = s.pactFile([s.interaction('a.', PRICE), s.interaction('a.', { given: 'b' }), s.interaction('ab')]);
  const { interactions } = await s.reportOf({ pacts: [pact], app: shop.app, ignoreStates: true });
  const [, variables] = /^set (.*) for the same command$/.exec(interactions[0]!.rerun!)!;
  const command = [process.execPath, s.MAIN, 'verify', pact, '--provider-base-url', url, '--ignore-states'];
  const { stdout } = await s.launch('sh', ['-c', `${variables} "$@"`, 'sh', ...command]).ended;
  expect(stdout).toContain('A filter is in effect');
  expect(stdout).toContain('0 passed, 1 failed, 2 skipped');
});

test('the JSON and JUnit reports have every interaction, and --output json changes no exit code', async () => {
  const folder = s.folderWith();
  const pact = s.pactFile([
    s.interaction('<ok> & \u001b', { given: 'noisy' }),
    s.interaction('price', PRICE),
    s.interaction('later', { ...PRICE, pending: true }),
    { description: 'message', type: 'Asynchronous/Messages', contents: {} },
  ]);
  const states = s.statesFile(`module.exports = { noisy: () => console.log('seeding') }`);
  const reports = ['json', 'junit'].flatMap((format) => ['--report', `${format}=${join(folder, 'new', format)}`]);
  const { code, stdout } = await s.verifyCommand(pact, url, '--states', states, '--output', 'json', ...reports);
  const [json, junit] = ['json', 'junit'].map((name) => readFileSync(join(folder, 'new', name), 'utf8'));

  expect([code, json]).toEqual([1, stdout]);
  const mismatches = [{ path: '$.price', expected: 9.5, actual: '9.5', message: expect.any(String) }];
  expect(JSON.parse(stdout)).toMatchObject({
    success: false,
    interactions: [
      { consumer: 'web', status: 'passed', mismatches: [] },
      { description: 'price', status: 'failed', mismatches },
      { status: 'pending' },
      { status: 'error' },
    ],
  });
  expect(junit).toContain('<testsuites tests="4" failures="1" errors="1" skipped="1">');
  expect(junit).toContain('name="&#60;ok&#62; &#38; \\u001b, given noisy"/>');
  expect(junit).toContain('name="price"><failure message="$.price: Expected 9.5');
});

test('a run that judged nothing is red in JUnit, and a report that cannot be written is an error', async () => {
  const junit = join(s.folderWith(), 'junit.xml');
  await s.reportOf({ pacts: [s.pactFile([])], app: s.plainApp, reports: { junit } });
  expect(readFileSync(junit, 'utf8')).toContain('<testsuites tests="1" failures="0" errors="1" skipped="0">');
  const unwritable = { json: join(junit, 'report.json') };
  const report = await s.reportOf({ pacts: [s.pactFile([s.interaction('a')])], app: s.plainApp, reports: unwritable });
  expect(report).toMatchObject({ success: false, errors: [{ code: 'unwritable-file' }] });
});

test.each([
  ['a log gets plain lines', false, /^Verified 1 of 2 interactions\nVerified 2 of 2 interactions\n$/],
  // eslint-disable-next-line no-control-regex
  ['a terminal gets one line that rewrites itself', true, /^(\r\x1b\[KVerified \d of 2 interactions){2}\r\x1b\[K$/],
])('progress: %s', async (_, isTerminal, pattern) => {
  // Each step seems to take a minute.
  const preload = s.statesFile(`process.stderr.isTTY = ${isTerminal}; delete process.env.CI;
    let now = 0; globalThis.performance = { now: () => (now += 60000) }`);
  const args = [s.MAIN, 'verify', s.pactFile([s.interaction('a'), s.interaction('b')]), '--provider-base-url', url];
  const { stderr } = await s.launch(process.execPath, ['--require', preload, ...args]).ended;
  expect(stderr).toMatch(pattern);
});

test('credentials are in no output, report or published result', async () => {
  // The provider repeats whatever it was sent, as error pages do.
  const echo = await s.serve(({ headers, url }, response) => {
    const sent = headers[url?.slice(1) ?? ''] ?? 'none';
    const body = { seen: sent, accessToken: 'SECRET-issued', nested: { password: 'SECRET-nested' } };
    response.writeHead(url === '/x-hook' ? 401 : 200, { ...JSON_TYPE, 'set-cookie': 'id=SECRET-cookie' });
    response.end(JSON.stringify(body));
  });
  const expecting = {
    body: { seen: 1, accessToken: 'SECRET-example', nested: [] },
    headers: { 'Set-Cookie': 'id=SECRET-old' },
  };
  const text = s.pactText([
    ...['x-custom', 'x-hook'].map((name) => s.interaction(name, { response: expecting })),
    s.interaction('x-api-key', { request: { headers: { 'X-Api-Key': 'SECRET-pact' } }, response: expecting }),
    s.interaction('query', { request: { query: { api_key: ['SECRET-query'] } }, response: expecting }),
    s.interaction('state', { given: { name: 'a user', params: { password: 'SECRET-param' } } }),
  ]);
  const broker = await s.startBroker({ pacts: [{ text }], authorization: 'Bearer SECRET-broker' });
  const cwd = s.folderWith({
    'states.js': `module.exports = {
      'a user': { setup: () => ({ token: 'SECRET-returned' }), teardown({ password }) {
        throw new Error('SECRET-returned at postgres://me:SECRET-db@db for ' + password) } },
      beforeRequest({ headers }) { headers['x-hook'] = 'SECRET-' + 'long'.repeat(100) },
    }`,
  });
  const args = [
    ...flags({ provider: 'shop', 'provider-base-url': echo.replace('//', '//me:SECRET-url@'), states: 'states.js' }),
    ...flags({ 'broker-base-url': broker.url, 'broker-token': 'SECRET-broker', header: 'X-Custom=SECRET-header' }),
    ...[
      '--report',
      'json=json',
      '--report',
      'junit=junit',
      '--publish-verification-results',
      '--provider-app-version',
      '1',
    ],
  ];
  const { output } = await s.handfast(['verify', ...args], { cwd });
  expect(output).toContain('0 passed, 4 failed, 1 could not be judged');
  const written = ['json', 'junit'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  for (const everything of [output, ...written, JSON.stringify(broker.results)]) {
    expect(everything).toContain('(hidden)');
    expect(everything.match(/.{0,40}SECRET.{0,20}/g)).toBeNull();
  }
});

function flags(values: Record<string, string>): string[] {
  return Object.entries(values).flatMap(([name, value]) => [`--${name}`, value]);
}

test.each([
  [401, 1],
  [404, 0],
])('an unexpected %d earns advice on credentials %d times', async (status, count) => {
  const pacts = [s.pactFile([s.interaction('a'), s.interaction('b')])];
  const report = await s.reportOf({ pacts, app: (_, response) => response.writeHead(status).end() });
  expect(describeVerification(report).filter((line) => line.includes('send real ones'))).toHaveLength(count);
});
