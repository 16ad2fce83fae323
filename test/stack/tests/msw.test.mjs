import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, afterEach, before, test } from 'node:test';
import { contract, like, verify } from 'handfast';
import { handlersFromPact, throughMsw } from 'handfast/msw';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { API, PACT, recorded, run, scratch } from './support.mjs';

const server = setupServer(http.get(`${API}/products/1`, () => HttpResponse.json({ name: 'their own' })));
const listen = () => server.listen({ onUnhandledRequest: 'error', onUnhandledFrame: 'error' });
before(listen);
afterEach(() => server.resetHandlers());
after(() => server.close());

const nameAt = async (url) => (await (await fetch(`${url}/products/1`)).json()).name;
const productOf = (mock) =>
  contract({ consumer: 'web', provider: 'shop', mock })
    .interaction('it')
    .request({ method: 'GET', path: '/products/1' })
    .response({ status: 200, body: like({ name: 'Mug' }) });

test("a contract test comes before the team's handlers, and leaves them as they were", async () => {
  server.use(http.get(`${API}/added`, () => HttpResponse.text('added')));
  const before = server.listHandlers();
  const product = productOf(throughMsw(server, API));
  assert.equal(await product.run(({ url }) => nameAt(url)), 'Mug');
  assert.deepEqual(server.listHandlers(), before);
  await assert.rejects(
    product.run(async ({ url }) => {
      await nameAt(url);
      void fetch(`${url}/added`, { method: 'POST', body: 'x' });
    }),
    /Unexpected request: POST \/added/,
  );
  await assert.rejects(
    product.run(async ({ url }) => {
      await nameAt(url);
      server.resetHandlers();
    }),
    /resetHandlers\(\) was called/,
  );
  await assert.rejects(
    product.run(() => product.run(() => undefined)),
    /cannot be concurrent or nested/,
  );
  assert.throws(() => throughMsw(API), /takes the server/);
});

test('a plain contract test beside the server says what to add', async () => {
  await assert.rejects(
    productOf().run(({ url }) => nameAt(url)),
    /mock: throughMsw\(server/,
  );
  server.use(http.get('*/products/1', () => HttpResponse.json({})));
  await assert.rejects(
    productOf().run(({ url }) => nameAt(url)),
    /Never sent[^]*mock: throughMsw\(server/,
  );
});

test('handlers answer from a pact, by state', async () => {
  const handlers = handlersFromPact({ pacts: [PACT], baseUrl: API });
  server.use(...handlers);
  assert.equal(await nameAt(API), 'Mug');
  handlers.useStates('sold out');
  assert.equal((await fetch(`${API}/products/1`)).status, 410);
  assert.equal((await fetch(`${API}/products/2`)).status, 500);
  await assert.rejects(handlers.check(), /No interaction matches GET \/products\/2/);
  await handlers.check();
});

test('a miss that nobody checks fails the process', async () => {
  const script = join(scratch(), 'miss.mjs');
  writeFileSync(
    script,
    `import { handlersFromPact } from 'handfast/msw'; import { setupServer } from 'msw/node';
    const server = setupServer(...handlersFromPact(${JSON.stringify({ pacts: [PACT], baseUrl: API })}));
    server.listen(); await fetch('${API}/nothing'); server.close();`,
  );
  const { code, output } = await run([script]);
  assert.deepEqual([code, output.includes('GET /nothing')], [1, true]);
});

const recording = (
  requests,
) => `import { recordFromMsw } from 'handfast/msw'; import { http, HttpResponse } from 'msw'; import { setupServer } from 'msw/node';
  const answer = { accessToken: 's3cret-1', lines: [{ price: 5 }, { price: 6 }] };
  const server = setupServer(http.post('${API}/orders', async ({ request }) => (await request.json(), HttpResponse.json(answer, { headers: { 'Set-Cookie': 'a=s3cret-2' } }))), http.get('*', () => HttpResponse.text('ok')));
  server.listen();
  const recorder = recordFromMsw(server, { consumer: 'web', provider: 'shop', baseUrl: '${API}' });
  recorder.given('a product exists');
  const headers = { 'Content-Type': 'application/json', Authorization: 'Bearer s3cret-3', 'Sec-Ch-Ua': 'noise' };
  await fetch('${API}/orders?api_key=s3cret-4', { method: 'POST', headers, body: '{"count":1,"password":"s3cret-5"}' });
  ${requests}; await recorder.save(); server.close();`;

test("a team's handlers are recorded by type, with no credential or noise, and a loss needs a flag", async (context) => {
  const { file, text, folder } = await recorded(recording(`await fetch('http://shop.invalid/noise')`));
  assert.doesNotMatch(text, /s3cret|noise/);
  server.close();
  context.after(listen);
  const answering = (lines) =>
    verify({
      pacts: [file],
      states: { 'a product exists': () => {} },
      app: { fetch: () => Response.json({ accessToken: 'other', lines }) },
    });
  assert.equal((await answering([{ price: 9 }])).success, true);
  for (const lines of [[], [{ price: '9' }]]) await assert.rejects(answering(lines), /\$\.lines/);
  const fuller = await recorded(recording(`await fetch('${API}/health')`), folder);
  const fewer = await recorded(recording(''), folder);
  assert.deepEqual([fewer.text, /--whole/.test(fewer.output)], [fuller.text, true]);
});
