import type { StateHandlers } from 'handfast';
import { createApiKey, type ApiKey } from '../provider/access/api-keys';
import { countRequest } from '../provider/access/rate-limit';
import type { Database } from '../provider/database';
import { placeOrderOnce } from '../provider/orders/place-order';
import { NewOrder } from '../provider/orders/schemas';
import { closeOrder, insertOrder } from '../provider/orders/store';
import { findProductBySku, listProducts } from '../provider/products/store';
import { shopStates } from './catalogue';
import { addProduct, addUser, corruptProduct, deleteEverything } from './shop-data';

/** The database must be one that is kept for verification: every teardown empties it. */
export function shopStateHandlers(database: Database): StateHandlers {
  let currentKey: ApiKey | undefined;

  function givenKey(): ApiKey {
    if (!currentKey) throw new Error('Give the state "an API key exists" before this one.');
    return currentKey;
  }

  // Deleting only what a state made would leave behind what the request made, such as a new user.
  function teardown(): void {
    currentKey = undefined;
    deleteEverything(database);
  }

  return shopStates.implement({
    'an API key exists': {
      setup({ scope }) {
        const { secret, ...apiKey } = createApiKey(database, { scope, requestsPerMinute: 10 });
        currentKey = apiKey;
        return { apiKey: secret };
      },
      teardown,
    },
    'the API key has used up its rate limit': {
      setup() {
        const apiKey = givenKey();
        for (let used = 0; used < apiKey.requestsPerMinute; used++) countRequest(database, apiKey);
      },
      teardown,
    },

    'a product exists': {
      setup: ({ inStock, ...product }) => addProduct(database, { ...product, stock: inStock ? 5 : 0 }),
      teardown,
    },
    'a product is stored corruptly': {
      setup({ id }) {
        addProduct(database, { id });
        corruptProduct(database, id);
      },
      teardown,
    },
    'several products exist': {
      setup({ count, currency }) {
        for (let id = 1; id <= count; id++) addProduct(database, { id, currency, priceCents: id * 250 });
      },
      teardown,
    },
    'the first page of products has been read'(page) {
      const { nextCursor } = listProducts(database, page);
      if (nextCursor === null) throw new Error('Give more products than fit on one page before this state.');
      return { cursor: nextCursor };
    },
    'there are no products': () => database.exec('DELETE FROM products'),

    'a user exists': { setup: ({ id, email }) => addUser(database, id, email), teardown },
    'there are no users': { setup: () => database.exec('DELETE FROM users'), teardown },

    'a customer has an order': {
      setup({ customerId, status, notes }) {
        addUser(database, customerId);
        if (!findProductBySku(database, 'MUG')) addProduct(database, { id: 9000, sku: 'MUG' });
        const { id } = insertOrder(database, { customerId, items: [{ sku: 'MUG', qty: 2 }], notes });
        if (status !== 'CREATED') closeOrder(database, id, status);
        return { orderId: id };
      },
      teardown,
    },
    'the API key has placed an order': {
      setup: ({ idempotencyKey, order }) =>
        placeOrderOnce(database, NewOrder.parse(order), { apiKeyId: givenKey().id, idempotencyKey }),
      teardown,
    },
    'there are no orders': () => database.exec('DELETE FROM orders'),
  });
}
