import { join } from 'node:path';
import { verify } from 'handfast';
import { shopStateHandlers } from '../states/handlers';
import { isEmpty } from '../states/shop-data';
import { createApp } from './app';
import { openDatabase } from './database';

const database = openDatabase(':memory:');
afterAll(() => database.close());

test("the shop honours its consumers' contracts", async () => {
  // Rejects, naming each mismatch, unless every interaction passes.
  await verify({
    // One contract asks for a 500, whose cause would otherwise be printed.
    app: createApp({ database, logError: () => undefined }),
    pacts: [join(__dirname, '../pacts')],
    provider: 'shop',
    states: shopStateHandlers(database),
  });

  expect(isEmpty(database)).toBe(true);
});
