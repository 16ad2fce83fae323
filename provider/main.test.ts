import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { createApiKey } from './access/api-keys';
import { openDatabase } from './database';

let folder: string;
let shop: ChildProcess | undefined;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'shop-'));
});
afterEach(() => {
  shop?.kill();
  rmSync(folder, { recursive: true });
});

async function startShop(SHOP_DATABASE: string) {
  const child = spawn(process.execPath, ['node_modules/jiti/lib/jiti-cli.mjs', 'provider/main.ts'], {
    cwd: join(__dirname, '..'),
    env: { ...process.env, PORT: '0', SHOP_DATABASE },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  shop = child;
  let demoKey: string | undefined;
  for await (const line of createInterface(child.stdout)) {
    demoKey ??= /^Demo API key: (.+)/.exec(line)?.[1];
    const url = /http:\S+/.exec(line)?.[0];
    if (url) return { child, url, demoKey };
  }
  throw new Error('The shop ended without printing its URL.');
}

test.each(['SIGINT', 'SIGTERM'] as const)('serves demo data with the printed key, and stops on %s', async (signal) => {
  const { child, url, demoKey = '' } = await startShop('');

  const response = await fetch(`${url}/products/1`, { headers: { 'X-API-Key': demoKey } });
  expect(await response.json()).toMatchObject({ name: 'Mug' });

  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([0, null]);
});

test('puts no demo data in a file, and sees what another process writes to it', async () => {
  const path = join(folder, 'shop.db');
  const { url, demoKey } = await startShop(path);
  const database = openDatabase(path);
  const { secret } = createApiKey(database, { scope: 'read', requestsPerMinute: 1 });
  database.close();

  const response = await fetch(`${url}/products`, { headers: { 'X-API-Key': secret } });
  expect(await response.json()).toMatchObject({ items: [] });
  expect(demoKey).toBeUndefined();
});
