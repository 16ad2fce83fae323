import { spawn, type ChildProcess } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { createFulfilmentApp } from '../../../consumer/fulfilment/app';
import { OrderEvents } from '../../../consumer/fulfilment/order-events';
import { createApiKey } from '../../../provider/access/api-keys';
import { openDatabase } from '../../../provider/database';
import { serve, type TestServer } from './serve';

let folder: string;
let shop: ChildProcess | undefined;
const servers: TestServer[] = [];
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'shop-'));
});
afterEach(async () => {
  shop?.kill();
  await Promise.all(servers.splice(0).map((server) => server.stop()));
  rmSync(folder, { recursive: true });
});

async function startShop(variables: Record<string, string> = {}) {
  const unset = { SHOP_DATABASE: '', PAYMENTS_URL: '', WEBHOOK_URL: '', WEBHOOK_SECRET: '' };
  const child = spawn(process.execPath, ['node_modules/jiti/lib/jiti-cli.mjs', 'provider/main.ts'], {
    cwd: join(__dirname, '../../..'),
    env: { ...process.env, PORT: '0', ...unset, ...variables },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  shop = child;
  let output = '';
  for await (const line of createInterface(child.stdout)) {
    output += `${line}\n`;
    const url = /http:\S+/.exec(line)?.[0];
    if (!url) continue;
    const demoKey = /^Demo API key: (.+)/.exec(output)?.[1];
    const headers = { 'X-API-Key': demoKey ?? '', 'Content-Type': 'application/json' };
    const post = async (path: string, body: object) =>
      (await fetch(url + path, { method: 'POST', headers, body: JSON.stringify(body) })).status;
    return { child, url, output, demoKey, post };
  }
  throw new Error('The shop ended without printing its URL.');
}

const order = { customerId: 1, items: [{ sku: 'MUG', qty: 2 }] };

test('serves demo data with the printed key, answers for payments from the pact, and stops on SIGINT', async () => {
  const { child, output, post } = await startShop();

  expect(output).toContain('payments are answered from pacts/shop-payments.json');
  expect(output).toContain('Order events are not sent');
  expect(await post('/orders', { ...order, items: [...order.items, { sku: 'NOTEBOOK', qty: 1 }] })).toBe(201);
  expect(await post('/orders/1/payment', { paymentMethod: 'tok_declined' })).toBe(402);
  expect(await post('/orders/1/payment', { paymentMethod: 'tok_any_other' })).toBe(202);

  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('charges at PAYMENTS_URL, tells fulfilment by a signed webhook, and stops on SIGTERM', async () => {
  const warehouse = new EventEmitter();
  const packed = once(warehouse, 'pack');
  const events = new OrderEvents({ pack: (...work) => warehouse.emit('pack', ...work), cancel: jest.fn() }, 'secret');
  const fulfilment = await serve(createFulfilmentApp(events));
  const payments = await serve((_request, response) => response.writeHead(201).end('{"status":"succeeded"}'));
  servers.push(fulfilment, payments);
  const { child, output, post } = await startShop({
    PAYMENTS_URL: payments.url,
    WEBHOOK_URL: `${fulfilment.url}/webhooks/shop`,
    WEBHOOK_SECRET: 'secret',
  });

  await post('/orders', order);
  await post('/orders/1/payment', {});
  expect(await packed).toEqual([1, order.items]);
  expect(output).not.toContain('shop-payments.json');

  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('puts no demo data in a file, and sees what another process writes to it', async () => {
  const path = join(folder, 'shop.db');
  const { url, demoKey } = await startShop({ SHOP_DATABASE: path });
  const database = openDatabase(path);
  const { secret } = createApiKey(database, { scope: 'read', requestsPerMinute: 1 });
  database.close();

  const response = await fetch(`${url}/products`, { headers: { 'X-API-Key': secret } });
  expect(await response.json()).toMatchObject({ items: [] });
  expect(demoKey).toBeUndefined();
});
