import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { Command } from 'commander';
import { openBroker } from '../../src/broker/open-broker';
import { addStubCommand } from '../../src/cli/contracts/stub/command';
import { PactWatcher } from '../../src/stub/pact-watcher';
import { folderWith, interaction, pactText, regex, rule, serving, started } from './support';

const STATE = 'X-Pact-Provider-State';

test('a miss cannot be taken for the 404 of the contract', async () => {
  const { send, log } = await serving([interaction('gone', { query: 'id=1' }, { status: 404 })]);
  expect(await send('GET /a?id=1')).toMatchObject({ status: 404, text: 'gone' });
  const miss = await send('GET /a?id=2');
  expect(miss).toMatchObject({ status: 501, headers: { 'x-handfast-stub': 'no-match', 'cache-control': 'no-store' } });
  expect(JSON.parse(miss.text).nearest).toMatchObject([{ description: 'gone', mismatches: [{ path: 'query.id' }] }]);
  expect(log).toContain('No interaction matches GET /a?id=2.');
});

test('the header picks states, however they are spelt', async () => {
  const names = ['a', 'b', 'a, or not', 'café', '在庫'];
  const stated = names.map((name) => interaction(name, {}, { status: 400 }, name));
  const { send, log } = await serving([...stated, interaction('both', {}, {}, 'a', 'b'), interaction('none')], {
    providerState: ['b'],
  });
  const served = async (value: string | string[]) => (await send('GET /a', { [STATE]: value })).text;
  expect((await send('GET /a')).text).toBe('b');
  for (const name of names) {
    expect(await served(encodeURIComponent(name))).toBe(name);
    expect(await served(Buffer.from(name).toString('latin1'))).toBe(name);
  }
  expect([await served('café'), await served('b, a'), await served(['a', 'b'])]).toEqual(['café', 'both', 'both']);

  for (let time = 0; time < 2; time += 1) {
    expect(await served('')).toBe('none');
    expect(await send('GET /a', { [STATE]: 'cafe' })).toMatchObject({
      text: 'none',
      headers: { 'x-handfast-unknown-state': 'cafe' },
    });
  }
  expect(log.filter((line) => /^(Several|No)/.test(line))).toEqual([
    'Several interactions match GET /a equally well.',
    'No interaction has the state "cafe". The nearest is "café".',
  ]);
});

test('a description picks what no state sets apart', async () => {
  const { send } = await serving([
    interaction('open', {}, {}, 'an order'),
    interaction('payé', {}, { status: 409 }, 'an order'),
  ]);
  expect(await send('GET /a', { 'X-Handfast-Interaction': 'pay%C3%A9' })).toMatchObject({ status: 409 });
  const miss = await send('GET /a', { 'X-Handfast-Interaction': 'paid' });
  expect(JSON.parse(miss.text).nearest).toMatchObject([{ mismatches: [{ path: 'description', actual: 'paid' }] }]);
});

test('responses go on the wire as the pact means them', async () => {
  const zipped = gzipSync('hello');
  const link = 'http://localhost:8080/orders/1';
  const ownLink = { type: 'MockServerURL', example: link, regex: '.*(/orders/\\d+)$' };
  const stale = { 'Content-Length': '1', 'Content-Encoding': 'gzip', 'Transfer-Encoding': 'chunked' };
  const at = (path: string, response: object, method = 'GET') => interaction(path, { method, path }, response);
  const text = pactText(
    [
      at('/json', {
        headers: { ...stale, 'Set-Cookie': ['a=1', 'b=2'], Expires: ['Mon', '21 Dec'], Location: link },
        body: { content: { big: 'BIG', link } },
        generators: { body: { '$.link': ownLink } },
      }),
      at('/zip', {
        headers: { 'Content-Encoding': 'gzip' },
        body: { content: zipped.toString('base64'), encoded: 'base64' },
      }),
      at('/head', { headers: { 'Content-Length': '12' } }, 'HEAD'),
      at('/empty', { status: 204, headers: stale }),
      at('/ruled', { status: 0, matchingRules: { status: rule('statusCode', { status: 'clientError' }) } }),
      at('/early', { status: 101 }),
      at('/split', { headers: { A: 'b\r\nC: d' } }),
      interaction('odd rule', { matchingRules: { path: rule('odd') } }),
      { type: 'Asynchronous/Messages', description: 'an event', contents: { content: {} } },
    ],
    { version: '4.0' },
  ).replace('"BIG"', '[9007199254740993,1.0]');
  const { send, url, log } = await started([folderWith({ 'pact.json': text })]);

  const json = await send('GET /json');
  expect(json.text).toBe(`{"big":[9007199254740993,1.0],"link":"${url}/orders/1"}`);
  expect(json.headers).toMatchObject({
    'content-type': 'application/json',
    'set-cookie': ['a=1', 'b=2'],
    expires: 'Mon, 21 Dec',
    location: `${url}/orders/1`,
  });
  expect(json.headers).not.toHaveProperty('content-encoding');
  expect(await send('GET /zip')).toMatchObject({ bytes: zipped, headers: { 'content-encoding': 'gzip' } });
  expect(await send('HEAD /head')).toMatchObject({ text: '', headers: { 'content-length': '12' } });
  expect(await send('GET /empty')).toMatchObject({ status: 204, text: '' });
  expect(await send('GET /ruled')).toMatchObject({ status: 400 });
  expect(log.flatMap((line) => /^Skipped "(.*?)"/.exec(line)?.[1] ?? [])).toEqual([
    '/early',
    '/split',
    'odd rule',
    'an event',
  ]);
});

test('concurrent requests get their own answers, and bad ones are turned away', async () => {
  const ids = ['1', '2', '3', '4'];
  const { send } = await serving(
    ids.map((id) => interaction(id, { headers: { Id: id }, matchingRules: { header: { Id: regex(`${id}+`) } } })),
    { maxBodySize: 1 },
  );
  const answers = await Promise.all([...ids, ...ids].map((id) => send('GET /a', { id: id + id })));
  expect(answers.map(({ text }) => text)).toEqual([...ids, ...ids]);
  expect(await send('POST /a', {}, Buffer.alloc(2 ** 20 + 1))).toMatchObject({ status: 413 });
  const crowd = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`h${n}`, '1']));
  expect(await send('GET /a', { ...crowd, id: '1' })).toMatchObject({ status: 200, text: '1' });
});

describe('browsers', () => {
  let stub: Awaited<ReturnType<typeof serving>>;
  const preflight = { 'Access-Control-Request-Method': 'PUT', 'Access-Control-Request-Headers': 'authorization' };
  beforeAll(async () => {
    const headers = { 'Access-Control-Allow-Origin': '*', Vary: 'Accept', 'X-Total': '1' };
    stub = await serving([interaction('a', {}, { headers }), interaction('own', { method: 'OPTIONS', path: '/own' })], {
      allowOrigin: ['https://app.example'],
      allowHost: ['stub.example'],
    });
  });

  test.each([
    'http://localhost:5173',
    'http://127.0.0.2',
    'http://[::1]:1',
    'https://a.localhost',
    'https://app.example',
  ])('%s may call', async (origin) => {
    const shared = { 'access-control-allow-origin': origin, 'access-control-allow-credentials': 'true' };
    const allowed = {
      ...shared,
      'access-control-allow-methods': 'PUT',
      'access-control-allow-headers': 'authorization',
    };
    const exposing = (name: string) => ({ ...shared, 'access-control-expose-headers': expect.stringContaining(name) });
    expect(await stub.send('OPTIONS /a', { origin, ...preflight })).toMatchObject({ status: 204, headers: allowed });
    expect(await stub.send('OPTIONS /own', { origin, ...preflight })).toMatchObject({ text: 'own', headers: allowed });
    expect((await stub.send('GET /a', { origin })).headers).toMatchObject({
      ...exposing('x-total'),
      vary: `Accept, Origin, ${STATE}, X-Handfast-Interaction`,
    });
    expect((await stub.send('GET /b', { origin })).headers).toMatchObject(exposing('x-handfast-stub'));
  });

  test.each([{ origin: 'https://localhost.example' }, { origin: 'null' }, { host: 'rebound.example' }])(
    '%j gets nothing',
    async (headers) => {
      const refused = await stub.send('GET /a', headers);
      expect(refused).toMatchObject({ status: 403, text: expect.stringContaining('--allow-') });
      expect(refused.headers).not.toHaveProperty('access-control-allow-origin');
    },
  );

  test.each(['stub.example:80', 'container', '192.0.2.1'])('it answers to the Host header %s', async (host) => {
    expect(await stub.send('GET /a', { host })).toMatchObject({ status: 200 });
  });

  test('an origin with a path is refused', () => {
    const program = new Command().exitOverride().configureOutput({ writeErr: () => {} });
    addStubCommand(program);
    expect(() => program.parse(['stub', '--allow-origin', 'https://a.example/b'], { from: 'user' })).toThrow('no path');
  });
});

describe('sources', () => {
  const saying = (text: string, parties = {}) => pactText([interaction(text)], parties);

  test('files that change, break, are replaced, come and go', () => {
    const folder = folderWith({ 'a.json': saying('first') });
    const [a, b] = [join(folder, 'a.json'), join(folder, 'b.json')];
    const watcher = new PactWatcher([join(folder, '*.json')]);
    const after = (change: () => void) => {
      change();
      return [watcher.refresh().join(), ...watcher.pacts.map(({ interactions }) => interactions[0].description)];
    };
    expect(after(() => writeFileSync(a, '{"consumer'))).toEqual([
      expect.stringContaining('last good content'),
      'first',
    ]);
    expect(after(() => {})).toEqual(['', 'first']);
    expect(after(() => writeFileSync(b, saying('second')))).toEqual([`Added ${b}.`, 'first', 'second']);
    expect(after(() => renameSync(b, a))).toEqual([expect.stringMatching(/Reloaded.*gone/), 'second']);
    expect(after(() => rmSync(folder, { recursive: true }))).toEqual([expect.stringContaining('gone')]);
  });

  test('a running stub serves the change', async () => {
    const file = join(folderWith({ 'a.json': saying('old') }), 'a.json');
    const { send, logged } = await started([file]);
    writeFileSync(file, saying('newer'));
    await logged('Reloaded');
    expect((await send('GET /a')).text).toBe('newer');
  });

  test('a URL', async () => {
    const web = createServer((_, response) => response.end(saying('fetched'))).listen(0, '127.0.0.1');
    await once(web, 'listening');
    const { send } = await started([`http://127.0.0.1:${(web.address() as AddressInfo).port}/pact.json`]).finally(() =>
      web.close().closeAllConnections(),
    );
    expect((await send('GET /a')).text).toBe('fetched');
  });

  test('the broker', async () => {
    const database = join(folderWith({}), 'broker.db');
    const broker = await openBroker({ database }, { create: true });
    for (const consumer of ['app', 'web']) {
      await broker.publish({
        version: '1',
        branch: 'next',
        pacts: [{ source: consumer, text: saying(consumer, { consumer }) }],
      });
    }
    await broker.close();
    const notice = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
    const flags = { database, provider: 'shop', consumer: ['web'], consumerVersionSelectors: ['{"branch":"next"}'] };
    const { send } = await started([], flags).finally(() => notice.mockRestore());
    expect((await send('GET /a')).text).toBe('web');
  });

  test.each([
    [undefined, {}, 'Name the pacts to serve'],
    ['{', {}, 'not valid JSON'],
    [pactText([]), {}, 'no HTTP interaction'],
    [saying('a'), { provider: 'bank' }, 'no pact with the provider "bank"'],
    [saying('a'), { consumer: ['web', 'app'] }, 'no pact of "app"'],
    [saying('a'), { providerState: ['x'] }, 'No interaction has the state "x"'],
    [saying('a'), { consumerVersionTags: ['main'] }, 'Selectors choose'],
  ])('it does not start: %#', async (text, flags, message) => {
    await expect(started(text ? [folderWith({ 'a.json': text })] : [], flags)).rejects.toThrow(message);
  });

  test('the command prints its URL, and ends cleanly on a signal', async () => {
    const args = [
      join(__dirname, '../../dist/cli/main.js'),
      'stub',
      folderWith({ 'a.json': saying('a') }),
      '--port',
      '0',
    ];
    const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'ignore'], timeout: 30_000 });
    const ended = once(child, 'exit');
    const [output] = await once(child.stdout, 'data');
    child.kill('SIGTERM');
    expect(String(output)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\n$/);
    expect(await ended).toEqual([0, null]);
  });
});
