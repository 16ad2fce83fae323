/** What a pact may make the verifier send, and what states put into an answer. */
import { createServer } from 'node:net';
import { like, schema } from 'handfast';
import * as z from 'zod';
import { record } from '../support/recording';
import { interaction, listen, pactFile, recorder, reportOf, rule, serve, statusesOf } from './support';

const fromState = (expression: string) => ({ type: 'ProviderState', expression });

describe("a state's value in an answer", () => {
  const response = {
    headers: { Location: '/orders/1' },
    body: { id: 1 },
    generators: { header: { location: fromState('/orders/${id}') }, body: { '$.id': fromState('${id}') } },
  };
  const verifyWith = (id: number, returned: object | undefined) =>
    reportOf({
      pacts: [pactFile([interaction('a', { given: 'an order', response })])],
      states: { 'an order': () => returned },
      app: (_, answer) => answer.writeHead(200, { Location: `/orders/${id}` }).end(JSON.stringify({ id })),
    });

  test('is what the provider has to send', async () => {
    expect((await verifyWith(77, { id: 77 })).success).toBe(true);
    const [stale] = (await verifyWith(1, { id: 77 })).interactions;
    expect(stale.mismatches.map(({ path, expected }) => [path, expected])).toEqual([
      ['header.Location', '/orders/77'],
      ['$.id', 77],
    ]);
  });

  test('leaves the example, with a notice, if no state gives it', async () => {
    const [same, other] = [await verifyWith(1, undefined), await verifyWith(77, undefined)];
    expect([same.success, other.success]).toEqual([true, false]);
    expect(same.notices).toContain('"a": No state gave the value "id" for $.id, so the pact\'s example stands.');
  });

  test('goes into a message too', async () => {
    const message = {
      description: 'a',
      providerStates: [{ name: 's' }],
      type: 'Asynchronous/Messages',
      contents: { content: { id: 1 } },
    };
    const pacts = [
      pactFile([{ ...message, generators: { body: { '$.id': fromState('${id}') } } }], { version: '4.0' }),
    ];
    const sending = async (id: number) =>
      statusesOf(await reportOf({ pacts, states: { s: () => ({ id: 7 }) }, messages: { a: () => ({ id }) } }));
    expect([await sending(7), await sending(1)]).toEqual([['passed'], ['failed']]);
  });
});

test('a path that could lead outside the base URL is not sent', async () => {
  const paths = ['/../admin', '/a/%2e%2E/%2e./b', '/a/..%2fb', '/%252e%252e/b', '/a\\..\\b', '/..;/b', '/a/..'];
  const generated = ['${url}', '/a/${up}'].map((expression) => ({
    path: '/a',
    generators: { path: fromState(expression) },
  }));
  const requests = [...paths.map((path) => ({ path })), ...generated, { path: '/a..b/...' }];
  const { app, requests: seen } = recorder();
  const url = await serve(app);
  const { interactions } = await reportOf({
    providerBaseUrl: `${url}/base`,
    pacts: [pactFile(requests.map((request, index) => interaction(String(index), { given: 's', request })))],
    states: { s: () => ({ url: `${url}/other`, up: '..' }) },
  });
  expect(interactions.map(({ error }) => error?.code)).toEqual([...Array(9).fill('unsafe-request'), undefined]);
  expect(seen.map((request) => request.url)).toEqual(['/base/a..b/...']);
});

test("a Host that is not the provider's gets a notice, unless the user overrules it", async () => {
  const url = await serve();
  const noticesFor = async (Host: string, headers = {}) =>
    (
      await reportOf({
        providerBaseUrl: url,
        headers,
        pacts: [pactFile([interaction('a', { request: { headers: { Host } } })])],
      })
    ).notices;
  expect(await noticesFor('admin.example')).toEqual([
    expect.stringContaining('"Host: admin.example", which is not the provider\'s'),
  ]);
  expect([await noticesFor(new URL(url).host), await noticesFor('admin.example', { host: 'shop.example' })]).toEqual([
    [],
    [],
  ]);
});

test('a rule that names nothing gets a notice', async () => {
  const response = { body: { price: 1 }, matchingRules: { body: { '$.prize': rule({ match: 'type' }) } } };
  const report = await reportOf({
    pacts: [pactFile([interaction('a', { response })])],
    app: (_, answer) => answer.end('{"price":1}'),
  });
  expect([report.success, report.notices]).toEqual([
    true,
    [expect.stringMatching(/^"a" has a rule that names nothing.*\$\.prize/)],
  ]);
});

test.each([
  [204, []],
  [500, [expect.stringContaining('answered 500 to the empty state')]],
])('the states URL hears of an interaction with no state, and may answer %i', async (status, notices) => {
  const { app, requests } = recorder(({ url }, answer) => answer.writeHead(url === '/states' ? status : 200).end());
  const url = await serve(app);
  const report = await reportOf({
    providerBaseUrl: url,
    providerStatesSetupUrl: `${url}/states`,
    pacts: [pactFile([interaction('a')])],
  });
  expect(requests.map(({ url: path, body }) => path + body)).toEqual([
    '/states{"state":"","params":{},"action":"setup"}',
    '/a',
  ]);
  expect([report.success, report.notices]).toEqual([true, notices]);
});

test('a status of 000 is a mismatch', async () => {
  const server = createServer((socket) =>
    socket.on('data', () => socket.end('HTTP/1.1 000 \r\nContent-Length: 0\r\n\r\n')),
  );
  const port = await listen(Object.assign(server, { closeAllConnections: () => undefined }));
  const { interactions } = await reportOf({
    providerBaseUrl: `http://127.0.0.1:${port}`,
    pacts: [pactFile([interaction('a')])],
  });
  expect(interactions).toMatchObject([{ status: 'failed', mismatches: [{ path: 'status', actual: 0 }] }]);
});

test('an error may come as any type of JSON, unless the test names its type', async () => {
  const body = schema(z.object({ title: z.string() }), { title: 'Gone' });
  const responses = {
    unnamed: { status: 404, body },
    'unnamed, with no schema': { status: 404, body: { title: like('Gone') } },
    named: { status: 404, body, headers: { 'Content-Type': 'application/json' } },
    success: { status: 200, body },
  };
  const { file } = await record(async (api) => {
    for (const [name, response] of Object.entries(responses))
      await api
        .interaction(name)
        .request({ method: 'GET', path: `/${response.status}` })
        .response(response)
        .run(({ url }) => fetch(`${url}/${response.status}`));
  });
  const passing = async (type: string) => {
    const app = ({ url }, answer) =>
      answer.writeHead(Number(url.slice(1)), { 'Content-Type': type }).end('{"title":"x"}');
    const { interactions } = await reportOf({ pacts: [file], app });
    return interactions
      .filter(({ status }) => status === 'passed')
      .map(({ description }) => description)
      .sort();
  };
  expect(await passing('application/problem+json')).toEqual(['unnamed', 'unnamed, with no schema']);
  expect(await passing('Application/JSON; charset=utf-8')).toHaveLength(4);
  expect(await passing('text/plain')).toEqual([]);
});

test('the options of the engine are still accepted', async () => {
  const report = await reportOf({
    providerBaseUrl: await serve(),
    pacts: [pactFile([interaction('a')])],
    engineTimeout: 1,
    engineMemory: 1,
  });
  expect(report.success).toBe(true);
});
