import { contract, equal, fromState, regex, schema } from 'handfast';
import { shopStates } from '../../states/catalogue';
import { apiKey, errorBody, headers } from '../shared/contract-support';
import { StorefrontClient } from './client';
import { Order, OrderProgress } from './schemas';

const shop = contract({ consumer: 'storefront', provider: 'shop', states: shopStates });
const client = (url: string) => new StorefrontClient({ url, apiKey });

describe('placing an order', () => {
  const order = { customerId: 7, items: [{ sku: 'MUG', qty: 2 }] };
  const request = {
    method: 'POST',
    path: '/orders',
    headers: { ...headers, 'Idempotency-Key': 'checkout-1' },
  } as const;
  const Location = regex(/^\/orders\/\d+$/, '/orders/42');
  const body = schema(Order, { id: 42, status: 'CREATED' });

  // Builders are immutable, so interactions can share their first steps.
  const checkout = (description: string) =>
    shop
      .interaction(description)
      .given('an API key exists', { scope: 'write' })
      .given('a user exists', { id: 7 })
      .given('a product exists', { id: 123, sku: 'MUG' });

  test('gives the new order', () => {
    const withNotes = { ...order, notes: 'Ring twice' };
    return checkout('a new order')
      .request({ ...request, body: withNotes })
      .response({ status: 201, headers: { Location }, body })
      .run(async ({ url }) => {
        const placed = await client(url).placeOrder(withNotes, 'checkout-1');
        expect(placed).toEqual({ id: 42, status: 'CREATED', location: '/orders/42', replayed: false });
      });
  });

  test('can be repeated safely', () =>
    checkout('a repeated order')
      .given('the API key has placed an order', { idempotencyKey: 'checkout-1', order })
      .request({ ...request, body: order })
      .response({ status: 201, headers: { Location, 'Idempotency-Replayed': 'true' }, body })
      .run(async ({ url }) => {
        expect(await client(url).placeOrder(order, 'checkout-1')).toMatchObject({ id: 42, replayed: true });
      }));

  test('reports a key that was used for another order', () => {
    const changed = { ...order, items: [{ sku: 'MUG', qty: 3 }] };
    return checkout('another order under the same idempotency key')
      .given('the API key has placed an order', { idempotencyKey: 'checkout-1', order })
      .request({ ...request, body: changed })
      .response({ status: 409, body: errorBody('IDEMPOTENCY_KEY_REUSED') })
      .run(({ url }) =>
        expect(client(url).placeOrder(changed, 'checkout-1')).rejects.toMatchObject({ code: 'IDEMPOTENCY_KEY_REUSED' }),
      );
  });

  test('names the item that is wrong', () => {
    const noMugs = { ...order, items: [{ sku: 'MUG', qty: 0 }] };
    return checkout('an order with a quantity of zero')
      .request({ ...request, body: noMugs })
      .response({ status: 422, body: errorBody('VALIDATION_FAILED', 'items.0.qty') })
      .run(({ url }) =>
        expect(client(url).placeOrder(noMugs, 'checkout-1')).rejects.toMatchObject({
          fields: { 'items.0.qty': 'Not valid' },
        }),
      );
  });

  test('reports an order that is too large', () => {
    const huge = { ...order, notes: 'x'.repeat(16 * 1024) };
    return checkout('an order that is too large')
      .request({ ...request, body: huge })
      .response({ status: 413, body: errorBody('PAYLOAD_TOO_LARGE') })
      .run(({ url }) =>
        expect(client(url).placeOrder(huge, 'checkout-1')).rejects.toMatchObject({ code: 'PAYLOAD_TOO_LARGE' }),
      );
  });
});

describe('an order that is placed', () => {
  // The shop picks an order's id, so verification takes it from the state.
  const params = { id: fromState('orderId', 42) };

  const withOrder = (description: string, status: 'CREATED' | 'PAID' | 'CANCELLED') =>
    shop
      .interaction(description)
      .given('an API key exists', { scope: 'write' })
      .given('a customer has an order', { customerId: 7, status });

  test('is paid, and its status follows', () => {
    const payment = withOrder('a payment', 'CREATED')
      .request({ method: 'POST', path: '/orders/{id}/payment', params, headers })
      .response({ status: 202 });
    const status = withOrder('the status of a paid order', 'PAID')
      .request({ method: 'GET', path: '/orders/{id}/status', params, headers })
      .response({ status: 200, body: schema(OrderProgress, { status: equal('PAID') }) });

    return shop.run([payment, status], async ({ url }) => {
      await client(url).payOrder(42);
      expect(await client(url).getOrderStatus(42)).toBe('PAID');
    });
  });

  test('reports a declined card', () => {
    const card = { paymentMethod: 'tok_declined' };
    return withOrder('a payment that is declined', 'CREATED')
      .request({ method: 'POST', path: '/orders/{id}/payment', params, headers, body: card })
      .response({ status: 402, body: errorBody('PAYMENT_DECLINED') })
      .run(({ url }) =>
        expect(client(url).payOrder(42, card)).rejects.toMatchObject({ code: 'PAYMENT_DECLINED', retriable: false }),
      );
  });

  test('cannot be paid once it is cancelled', () =>
    withOrder('a payment for a cancelled order', 'CANCELLED')
      .request({ method: 'POST', path: '/orders/{id}/payment', params, headers })
      .response({ status: 409, body: errorBody('ORDER_CANCELLED') })
      .run(({ url }) => expect(client(url).payOrder(42)).rejects.toMatchObject({ code: 'ORDER_CANCELLED' })));

  test('is cancelled', () =>
    withOrder('a cancellation', 'CREATED')
      .request({ method: 'DELETE', path: '/orders/{id}', params, headers })
      .response({ status: 204 })
      .run(({ url }) => client(url).cancelOrder(42)));

  test('cannot be cancelled once it is paid', () =>
    withOrder('a cancellation of a paid order', 'PAID')
      .request({ method: 'DELETE', path: '/orders/{id}', params, headers })
      .response({ status: 409, body: errorBody('ORDER_ALREADY_PAID') })
      .run(({ url }) => expect(client(url).cancelOrder(42)).rejects.toMatchObject({ code: 'ORDER_ALREADY_PAID' })));
});
