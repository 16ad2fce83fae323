import { contract, equal, fromState, schema } from 'handfast';
import { shopStates } from '../../states/catalogue';
import { apiKey, errorBody, headers } from '../shared/contract-support';
import { FulfilmentClient } from './client';
import { Availability, Order, Recipient } from './schemas';

const shop = contract({ consumer: 'fulfilment', provider: 'shop', states: shopStates });
const client = (url: string) => new FulfilmentClient({ url, apiKey });
const reading = (description: string) => shop.interaction(description).given('an API key exists', { scope: 'read' });

describe('a packing slip', () => {
  const request = { method: 'GET', path: '/orders/{id}', params: { id: fromState('orderId', 42) }, headers } as const;
  const items = [{ sku: 'MUG', qty: 2 }];

  test('is made from a paid order and its customer', () => {
    const notes = 'Ring twice';
    const recipient = { name: 'Test Customer', email: 'customer@example.com' };

    const order = reading('a paid order with notes')
      .given('a customer has an order', { customerId: 7, status: 'PAID', notes })
      .request(request)
      .response({ status: 200, body: schema(Order, { customerId: 7, status: equal('PAID'), items, notes }) });
    const customer = reading('the recipient of an order')
      .given('a user exists', { id: 7 })
      .request({ method: 'GET', path: '/users/7', headers })
      .response({ status: 200, body: schema(Recipient, recipient) });

    return shop.run([order, customer], async ({ url }) => {
      expect(await client(url).getPackingSlip(42)).toEqual({ items, notes, recipient });
    });
  });

  test.each([
    ['an unpaid order without notes', 'CREATED'],
    ['a cancelled order without notes', 'CANCELLED'],
  ] as const)('is not made for %s', (description, status) =>
    reading(description)
      .given('a customer has an order', { customerId: 7, status })
      .request(request)
      .response({ status: 200, body: schema(Order, { customerId: 7, status: equal(status), items, notes: null }) })
      .run(async ({ url }) => {
        expect(await client(url).getPackingSlip(42)).toBeUndefined();
      }),
  );

  test('fails for an order that does not exist', () =>
    reading('an order that does not exist')
      .given('there are no orders')
      .request({ method: 'GET', path: '/orders/42', headers })
      .response({ status: 404, body: errorBody('NOT_FOUND') })
      .run(({ url }) => expect(client(url).getPackingSlip(42)).rejects.toMatchObject({ code: 'NOT_FOUND' })));

  test('fails for an id that no order can have', () =>
    reading('an order by a bad id')
      .request({ method: 'GET', path: '/orders/0', headers })
      .response({ status: 400, body: errorBody('INVALID_PARAMETER', 'id') })
      .run(({ url }) => expect(client(url).getPackingSlip(0)).rejects.toMatchObject({ fields: { id: 'Not valid' } })));
});

test('reports a recipient that does not exist', () =>
  reading('a recipient that does not exist')
    .given('there are no users')
    .request({ method: 'GET', path: '/users/7', headers })
    .response({ status: 404, body: errorBody('NOT_FOUND') })
    .run(({ url }) => expect(client(url).getRecipient(7)).rejects.toMatchObject({ code: 'NOT_FOUND' })));

describe('a stock check', () => {
  const request = { method: 'GET', path: '/products/123', headers } as const;

  test.each([
    ['a product that is in stock', true],
    ['a product that is sold out', false],
  ])('reads %s', (description, inStock) =>
    reading(description)
      .given('a product exists', { id: 123, inStock })
      .request(request)
      .response({ status: 200, body: schema(Availability, { inStock: equal(inStock) }) })
      .run(async ({ url }) => {
        expect(await client(url).isInStock(123)).toBe(inStock);
      }),
  );

  test('reports the rate limit as worth another try', () =>
    reading('a stock check over the rate limit')
      .given('the API key has used up its rate limit')
      .request(request)
      .response({ status: 429, body: errorBody('RATE_LIMITED') })
      .run(({ url }) =>
        expect(client(url).isInStock(123)).rejects.toMatchObject({ code: 'RATE_LIMITED', retriable: true }),
      ));
});
