import { join } from 'node:path';
import { verify } from 'handfast';
import { shopStateHandlers } from '../states/handlers';
import { shopMessageProducers } from '../states/messages';
import { isEmpty } from '../states/shop-data';
import { createApp } from './app';
import { openDatabase } from './database';
import { paymentsClient } from './payments/client';
import { stubPayments } from './payments/stub';

const database = openDatabase(':memory:');
afterAll(() => database.close());

const payments = stubPayments();
// Rejects if the shop sent payments anything outside their pact.
afterAll(() => payments.stop());

test("the shop honours its consumers' contracts", async () => {
  // Rejects, naming each mismatch, unless every interaction passes.
  await verify({
    // One contract asks for a 500, whose cause would otherwise be printed.
    app: createApp({ database, payments: paymentsClient(), logError: () => undefined }),
    pacts: [join(__dirname, '../pacts')],
    provider: 'shop',
    states: shopStateHandlers(database),
    messages: shopMessageProducers(database),
  });

  expect(isEmpty(database)).toBe(true);
});
