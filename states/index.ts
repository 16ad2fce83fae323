// For `handfast verify --states states/index.ts`, against a shop that runs in another process on the same file.
import { existsSync } from 'node:fs';
import { openDatabase } from '../provider/database';
import { shopStateHandlers } from './handlers';
import { shopMessageProducers } from './messages';
import { isEmpty } from './shop-data';

const path = process.env.SHOP_DATABASE;
if (!path) throw new Error('Set SHOP_DATABASE to the SQLite file that the running shop uses.');
if (!existsSync(path)) throw new Error(`SHOP_DATABASE is ${path}, which does not exist. Start the shop on it first.`);

const database = openDatabase(path);
if (!isEmpty(database)) {
  throw new Error(`${path} holds data, which the states would delete. Start the shop on a new file to verify it.`);
}

export default shopStateHandlers(database);
export const messages = shopMessageProducers(database);
