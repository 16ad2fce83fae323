import { readFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { gzipSync } from 'node:zlib';
import axios from 'axios';
import { contract, like, schema } from 'handfast';
import { throughNock } from 'handfast/nock';
import * as z from 'zod';
import { record } from '../support/recording';
import { clients, confineToLoopback, failureOf, PAYMENTS, swallowed, type Seen, type Sent } from './support';

confineToLoopback();

const parties = { consumer: 'web', provider: 'api' };
const onServer = contract(parties);
const onNock = contract({ ...parties, mock: throughNock(PAYMENTS) });

const typed = (type: string, body: Sent['body'], more = {}): Sent => ({
  method: 'POST',
  headers: { 'Content-Type': type, ...more },
  body,
});
const json = (text: string) => typed('application/json', text);
const form = (text: string) => typed('application/x-www-form-urlencoded', text);
const binary = (bytes: Buffer) => typed('application/octet-stream', bytes);
const png = Buffer.from([0x89, 0x50, 0xff, 0x00]);
const zipped = typed('application/json', gzipSync('{"a":1}'), { 'Content-Encoding': 'gzip' });

function upload(title: string, bytes: Buffer): Sent {
  const body = new FormData();
  body.append('title', title);
  body.append('photo', new Blob([bytes], { type: 'image/png' }), 'a.png');
  return { method: 'POST', body };
}

interface Exchange {
  request?: object;
  response?: object;
  good?: Sent;
  bad?: Sent[];
  /** What the client must get. */
  gets?: { status?: number; body?: string | Buffer; headers?: object };
}

const exchanges = Object.entries<Exchange>({
  'a method and path': { bad: [{ at: '/other' }, { method: 'PROPFIND' }] },
  JSON: {
    request: { method: 'POST', body: { n: schema(z.int().min(1), 2), s: 'é' } },
    response: { status: 201, body: { id: like(7) } },
    good: json('{"s":"é","n":5}'),
    bad: [json('{"s":"é","n":0}'), json('{"s":')],
    gets: { status: 201, body: '{"id":7}', headers: { 'content-type': 'application/json' } },
  },
  'a big integer, and 1.0': {
    request: { method: 'POST', body: { id: 2n ** 60n + 1n, n: 1 } },
    response: { body: { id: 2n ** 60n + 1n } },
    good: json('{"id":1152921504606846977,"n":1.0}'),
    bad: [json('{"id":1152921504606846976,"n":1}'), json('{"id":1152921504606846977,"n":1.00000000000000001}')],
    gets: { body: '{"id":1152921504606846977}' },
  },
  'a form': {
    request: { ...form(''), body: { a: 'x y', n: like('1') } },
    good: form('n=5&a=x+y'),
    bad: [form('n=5&a=x')],
  },
  multipart: {
    request: {
      ...typed('multipart/form-data', ''),
      body: { title: 'é', photo: { filename: 'a.png', contentType: 'image/png', content: png } },
    },
    good: upload('é', png),
    bad: [upload('é', Buffer.from('x'))],
  },
  'bytes, which are not their hex': {
    request: { method: 'POST', body: png },
    response: { body: png },
    good: binary(png),
    bad: [binary(Buffer.from(png.toString('hex')))],
    gets: { body: png },
  },
  'text that looks like hex': {
    request: { method: 'POST', body: 'ff00' },
    response: { body: 'ff00' },
    good: typed('text/plain', 'ff00'),
    bad: [typed('text/plain', Buffer.from([0xff, 0]))],
    gets: { body: 'ff00' },
  },
  'repeated query keys': {
    request: { query: { a: ['1', 'x y'], 'f[b]': '?' } },
    good: { at: '/?a=1&f[b]=?&a=x+y' },
    bad: [{ at: '/?a=1&f[b]=?' }],
  },
  'repeated headers': {
    request: { headers: { 'X-Tag': 'x, y' } },
    response: { headers: { 'Set-Cookie': ['a=1', 'b=2'] } },
    good: { headers: { 'X-Tag': ['x', 'y'] } },
    bad: [{ headers: { 'X-Tag': 'x' } }],
    gets: { headers: { 'set-cookie': ['a=1', 'b=2'] } },
  },
  gzip: {
    request: zipped,
    response: { headers: zipped.headers, body: zipped.body },
    good: zipped,
    bad: [{ ...zipped, body: '{"a":1}' }],
    gets: { body: '{"a":1}' },
  },
  'an empty body, and 204': {
    request: { method: 'DELETE' },
    response: { status: 204 },
    good: { method: 'DELETE' },
    bad: [{ ...json('{}'), method: 'DELETE' }],
    gets: { status: 204, body: '' },
  },
  HEAD: {
    request: { method: 'HEAD' },
    response: { headers: { 'Content-Length': '12', ETag: '"a"' } },
    good: { method: 'HEAD' },
    gets: { body: '', headers: { 'content-length': '12', etag: '"a"' } },
  },
});

const interactionOf = (api: typeof onServer, name: string, { request, response }: Exchange) =>
  api
    .interaction(name)
    .request({ method: 'GET', path: '/', ...request })
    .response({ status: 200, ...response });

function expectToGet({ status, header, bytes }: Seen, gets: Exchange['gets'] = {}) {
  expect(status).toBe(gets.status ?? 200);
  expect(bytes.toString('hex')).toBe(Buffer.from(gets.body ?? '').toString('hex'));
  for (const [name, value] of Object.entries(gets.headers ?? {})) expect(header(name)).toEqual(value);
}

/** Runs the test on both transports, and gives the message with which both must fail. */
async function sameFailure(test: (api: typeof onServer) => Promise<unknown>) {
  // Only the mock server can lose a request to msw, and says so.
  const message = (await failureOf(test(onServer))).replace(/\nIf an msw server[^]*/, '');
  expect(await failureOf(test(onNock))).toBe(message);
  return message;
}

describe.each(Object.entries(clients))('with %s', (_name, send) => {
  test.each(exchanges)('%s', async (name, exchange) => {
    const run = (api: typeof onServer, sent?: Sent) =>
      interactionOf(api, name, exchange).run(({ url }) => send(url, sent));

    for (const api of [onServer, onNock]) expectToGet(await run(api, exchange.good), exchange.gets);
    for (const sent of exchange.bad ?? []) {
      expect(await sameFailure((api) => run(api, sent))).toContain('Unexpected request');
    }
  });

  test.each<[string, (url: string) => unknown]>([
    ['Never sent: GET /', () => undefined],
    ['Extra request: GET /', (url) => Promise.all([send(url), send(url)])],
    ['Unexpected request: GET /late', (url) => send(url).then(() => void swallowed(send(url, { at: '/late' })))],
    ['Unexpected request: GET /next', (url) => void swallowed(send(url).then(() => send(url, { at: '/next' })))],
  ])('%s', async (expected, act) => {
    expect(await sameFailure((api) => interactionOf(api, 'it', {}).run(({ url }) => act(url)))).toContain(expected);
  });

  test('a redirect is followed, and its target must be in the contract', async () => {
    const moved = { request: { path: '/old' }, response: { status: 302, headers: { Location: '/' } } };
    const follow = ({ url }) => send(url, { at: '/old' });
    for (const api of [onServer, onNock]) {
      const both = [interactionOf(api, 'moved', moved), interactionOf(api, 'it', { response: { body: 'here' } })];
      expectToGet(await api.run(both, follow), { body: 'here' });
    }
    expect(await sameFailure((api) => interactionOf(api, 'moved', moved).run(follow))).toContain('request: GET /\n');
  });

  test.each([{}, { legacyFakeTimers: true }])('fake timers stop neither a pass nor a failure: %p', async (options) => {
    const run = (at: string) => interactionOf(onNock, 'it', {}).run(({ url }) => send(url, { at }));
    jest.useFakeTimers(options as never);
    const { nextTick } = process;
    try {
      expectToGet(await run('/'));
      expect(await failureOf(run('/?x=1'))).toContain('query.x');
      expect(process.nextTick).toBe(nextTick);
    } finally {
      jest.useRealTimers();
    }
  });
});

test.each([
  [onServer, 'POST /upload'],
  [onNock, '/upload'],
])('a request that is never finished fails: %#', async (api, name) => {
  const running = interactionOf(api, 'it', {}).run(async ({ url }) => {
    const request = url === PAYMENTS ? httpsRequest : httpRequest;
    request(`${url}/upload`, { method: 'POST' })
      .on('error', () => undefined)
      .write('a');
    await fetch(url);
  });
  expect(await failureOf(running)).toContain(`Unfinished request: ${name}`);
});

test('the body of a GET is judged, and one that nock drops is no pass', async () => {
  const run = (api: typeof onServer, headers = {}, data: unknown = 'a') =>
    interactionOf(api, 'it', {}).run(({ url }) => swallowed(axios({ url, data, headers })));
  expect(await sameFailure(run)).toContain('Expected no body');
  const chunked = interactionOf(onNock, 'it', {}).run(({ url }) => {
    httpsRequest(url, { headers: { 'Transfer-Encoding': 'chunked' } }, (response) => response.resume()).end('a');
  });
  expect(await failureOf(chunked)).toContain('It has a body, which nock drops');
});

test("fetch's own Accept and Content-Length are seen, and a kept-alive client gets the end of the answer", async () => {
  for (const api of [onServer, onNock]) {
    const request = { method: 'POST', headers: { Accept: '*/*', 'Content-Length': '1' }, body: 'a' };
    const interaction = interactionOf(api, 'it', { request, response: { body: 'b' } });
    expectToGet(await interaction.run(({ url }) => clients.fetch(url, typed('text/plain', 'a'))), { body: 'b' });
    const kept = typed('text/plain', 'a', { Accept: '*/*', Connection: 'keep-alive' });
    expectToGet(await interaction.run(({ url }) => clients.axios(url, kept)), { body: 'b' });
  }
});

test('both record the same pact', async () => {
  const { file } = await record(async (_api, handfast) => {
    for (const [consumer, mock] of [['web'], ['app', throughNock(PAYMENTS)]] as const) {
      const api = handfast.contract({ consumer, provider: 'api', mock });
      for (const [name, exchange] of exchanges.slice(0, 6)) {
        await interactionOf(api, name, exchange).run(({ url }) => clients.fetch(url, exchange.good));
      }
    }
  });
  const throughIt = readFileSync(file.replace('web-api', 'app-api'), 'utf8');
  expect(throughIt.replace('"app"', '"web"')).toBe(readFileSync(file, 'utf8'));
});

test('a second test on one base URL is refused, and the first keeps its verdict', async () => {
  const interaction = interactionOf(onNock, 'it', {});
  const [first, second] = await Promise.allSettled([1, 2].map(() => interaction.run(({ url }) => fetch(url))));
  expect(first.status).toBe('fulfilled');
  expect(second).toMatchObject({ reason: { code: 'base-url-in-use', stack: expect.stringContaining(__filename) } });
  expect(await interaction.run((provider) => fetch(provider.url).then(() => provider))).toEqual({
    url: PAYMENTS,
    port: 443,
  });
});
