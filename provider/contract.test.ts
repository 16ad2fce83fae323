import { verify } from 'handfast';
import { join } from 'node:path';
import { shopStateHandlers } from '../states/handlers';
import { shopMessageProducers } from '../states/messages';
import { isEmpty } from '../states/shop-data';
import { createApp } from './app';
import { openDatabase } from './database';
import { stubbedPayments } from './payments/stubbed';

const database = openDatabase(':memory:');
afterAll(() => database.close());

// One contract asks for a 500, which is no news. A charge outside the pact is, and its error says how it differs.
function logError(message: string, error: unknown) {
  if (!(error instanceof SyntaxError)) console.error(message, error);
}

test("the shop honours its consumers' contracts", async () => {
  // Rejects, naming each mismatch, unless every interaction passes.
  await verify({
    app: createApp({ database, payments: stubbedPayments, logError }),
    pacts: [join(__dirname, '../pacts')],
    provider: 'shop',
    states: shopStateHandlers(database),
    messages: shopMessageProducers(database),
  });

  expect(isEmpty(database)).toBe(true);
});
