import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join, resolve } from 'node:path';
import { after, before, test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { buildSync } from 'esbuild';
import { contract, like } from 'handfast';
import { routeFromPact, throughPlaywright } from 'handfast/playwright';
import { CHROMIUM, PACT, recorded, run, scratch } from './support.mjs';

const files = {
  '/': '<!doctype html>',
  '/mockServiceWorker.js': readFileSync('node_modules/msw/lib/mockServiceWorker.js'),
};
const site = createServer(({ url }, response) =>
  response
    .writeHead(files[url] ? 200 : 404, { 'Content-Type': url.endsWith('.js') ? 'text/javascript' : 'text/html' })
    .end(files[url]),
);
let browser, origin;

before(async () => {
  await once(site.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${site.address().port}`;
  browser = await chromium.launch({ executablePath: CHROMIUM });
});
after(async () => {
  await browser?.close();
  site.close().closeAllConnections();
});

async function openPage() {
  const page = await browser.newPage();
  await page.goto(origin);
  return page;
}

const send = (page, url, init) =>
  page.evaluate(
    async ([url, init]) => {
      const response = await fetch(url, init);
      return [response.status, await response.text()];
    },
    [url, init],
  );
const posting = (body) => ({
  method: 'POST',
  headers: { 'Content-Type': 'application/json' },
  body: JSON.stringify(body),
});

test("msw's worker answers from a pact with schemas, in a bundle with nothing of Node", async (context) => {
  const { text } = await recorded(`import { contract, jsonSchema } from 'handfast';
    await contract({ consumer: 'web', provider: 'shop' }).interaction('an order')
      .request({ method: 'POST', path: '/orders', body: jsonSchema({ type: 'object', properties: { count: { type: 'integer', multipleOf: 2 } } }, { count: 2 }) })
      .response({ status: 201, body: { id: 7 } }).run(({ url }) => fetch(url + '/orders', ${JSON.stringify(posting({ count: 2 }))}));`);
  const contents = `import { handlersFromPact } from 'handfast/msw'; import { setupWorker } from 'msw/browser';
    await setupWorker(...handlersFromPact({ pacts: [${text}], baseUrl: '/api' })).start({ quiet: true });`;
  files['/app.js'] = buildSync({
    stdin: { contents, resolveDir: resolve('tests') },
    bundle: true,
    format: 'esm',
    platform: 'browser',
    write: false,
  }).outputFiles[0].text;
  const page = await openPage();
  await page.evaluate("import('/app.js').then(() => undefined)");
  assert.deepEqual(await send(page, '/api/orders', posting({ count: 4 })), [201, '{"id":7}']);
  const told = page.waitForEvent('console', (message) => message.text().includes('$.count'));
  assert.equal((await send(page, '/api/orders', posting({ count: 3 })))[0], 500);
  await told;
  const bundle = readFileSync('node_modules/handfast/dist/browser/msw.mjs');
  context.diagnostic(
    `handfast/msw for browsers: ${Math.round(bundle.length / 1000)} kB, ${Math.round(gzipSync(bundle).length / 1000)} kB compressed`,
  );
});

test('a page gets answers from a pact, and a miss fails the stub', async () => {
  const page = await openPage();
  const stub = await routeFromPact(page, { pacts: [PACT], baseUrl: origin });
  await page.reload();
  assert.deepEqual(await send(page, '/products/1'), [200, '{"name":"Mug"}']);
  stub.useStates('sold out');
  assert.equal((await send(page, '/products/1'))[0], 410);
  await page.evaluate(() => void fetch('/products/2'));
  await assert.rejects(stub.stop(), /No interaction matches GET \/products\/2/);
  assert.equal((await send(page, '/products/1'))[0], 404);
});

test('a contract test runs in a page, across origins', async () => {
  const page = await openPage();
  const baseUrl = `${origin.replace('127.0.0.1', 'localhost')}/api`;
  const start = contract({ consumer: 'web', provider: 'shop', mock: throughPlaywright(page, baseUrl) })
    .interaction('an order')
    .request({ method: 'POST', path: '/orders', body: { count: like(1) } });
  const ordering = (count, response = { status: 201, body: { id: 7 } }) =>
    start.response(response).run(({ url }) => send(page, `${url}/orders`, posting({ count })).catch(() => undefined));
  assert.deepEqual(await ordering(2), [201, '{"id":7}']);
  await assert.rejects(ordering('2'), /\$\.count/);
  await assert.rejects(ordering(2, { status: 303, headers: { Location: '/api/orders/7' } }), /follows a redirect/);
  await assert.rejects(routeFromPact({}, { pacts: [PACT], baseUrl }), /Playwright's page/);
});

test("under Playwright's runner, a miss fails the test that never stops its stub", async () => {
  const cwd = scratch();
  writeFileSync(
    join(cwd, 'it.spec.mjs'),
    `import { test } from '@playwright/test'; import { routeFromPact } from 'handfast/playwright';
    test.use({ launchOptions: { executablePath: '${CHROMIUM}' } });
    for (const id of [1, 2]) test('product ' + id, async ({ page }) => {
      await routeFromPact(page, { pacts: [${JSON.stringify(PACT)}], baseUrl: '${origin}' });
      await page.goto('${origin}');
      await page.evaluate((id) => fetch('/products/' + id).then(() => undefined), id);
    });`,
  );
  writeFileSync(join(cwd, 'playwright.config.mjs'), 'export default {};');
  const { code, output } = await run([resolve('node_modules/@playwright/test/cli.js'), 'test', '--reporter=line'], {
    cwd,
  });
  assert.match(output, /No interaction matches GET \/products\/2[^]*1 failed[^]*product 2[^]*1 passed/);
  assert.equal(code, 1);
});
