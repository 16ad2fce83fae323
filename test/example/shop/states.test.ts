import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openDatabase } from '../../../provider/database';
import { seedDemoData } from '../../../provider/demo-data';
import { shopStates } from '../../../states/catalogue';

let folder: string;
let path: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'shop-'));
  path = join(folder, 'shop.db');
});
afterEach(() => {
  jest.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

function loadStates(env: { SHOP_DATABASE?: string }) {
  jest.resetModules();
  jest.replaceProperty(process, 'env', env);
  return import('../../../states');
}

test('has a handler for each state and a producer for each event, on the empty file in SHOP_DATABASE', async () => {
  openDatabase(path).close();
  const { default: handlers, messages } = await loadStates({ SHOP_DATABASE: path });
  expect(Object.keys(handlers).sort()).toEqual(Object.keys(shopStates.definitions).sort());
  expect(Object.keys(messages)).toEqual(['an order was paid', 'an order was cancelled']);
});

test('asks for SHOP_DATABASE', () => expect(loadStates({})).rejects.toThrow('Set SHOP_DATABASE'));

test('refuses a file that no shop has made', () =>
  expect(loadStates({ SHOP_DATABASE: path })).rejects.toThrow('does not exist'));

test('refuses a file whose data it would delete', async () => {
  const database = openDatabase(path);
  seedDemoData(database);
  database.close();
  await expect(loadStates({ SHOP_DATABASE: path })).rejects.toThrow('holds data');
});
