import { refusal, startTestShop, type TestShop } from './test-shop';

let shop: TestShop;
beforeEach(async () => {
  shop = await startTestShop();
});
afterEach(() => shop.stop());

const order = { customerId: 1, items: [{ sku: 'MUG', qty: 2 }] };

describe('placing an order', () => {
  test('answers 201 with the order and where to read it', async () => {
    const created = await shop.send('POST /orders', { body: order });

    expect(created).toMatchObject({
      status: 201,
      headers: { location: '/orders/1' },
      body: { ...order, id: 1, status: 'CREATED', notes: null },
    });
    expect(await shop.send('GET /orders/1')).toMatchObject({ status: 200, body: created.body });
  });

  test('keeps the notes', async () => {
    await shop.send('POST /orders', { body: { ...order, notes: 'Ring twice' } });
    expect((await shop.send('GET /orders/1')).body).toMatchObject({ notes: 'Ring twice' });
  });

  test.each([
    [{ customerId: '1', items: [] }, ['customerId', 'items']],
    [{ ...order, items: [{ sku: 'MUG', qty: 0, price: 1 }] }, ['items.0.qty', 'items.0.price']],
    [{ ...order, notes: 'Cut\0short' }, ['notes']],
    [{ customerId: 99, items: [{ sku: 'UNKNOWN', qty: 1 }] }, ['customerId', 'items.0.sku']],
    [{ ...order, items: [...order.items, { sku: 'TEAPOT', qty: 1 }] }, ['items.1.sku']],
  ])('names each bad field of %j', async (body, fields) => {
    expect(await shop.send('POST /orders', { body })).toMatchObject(refusal(422, 'VALIDATION_FAILED', fields));
  });
});

describe('Idempotency-Key', () => {
  const headers = { 'Idempotency-Key': 'checkout-1' };

  test('replays the first answer, even once the order has moved on', async () => {
    const first = await shop.send('POST /orders', { headers, body: order });
    await shop.send('POST /orders/1/payment');
    const again = await shop.send('POST /orders', { headers, body: { items: order.items, customerId: 1 } });

    expect(first.headers).not.toHaveProperty('idempotency-replayed');
    expect(again).toMatchObject({ status: 201, headers: { location: '/orders/1', 'idempotency-replayed': 'true' } });
    expect(again.body).toEqual(first.body);
    expect((await shop.send('GET /orders/2')).status).toBe(404);
  });

  test('refuses the same key with another body', async () => {
    await shop.send('POST /orders', { headers, body: order });
    expect(await shop.send('POST /orders', { headers, body: { ...order, notes: 'Changed' } })).toMatchObject(
      refusal(409, 'IDEMPOTENCY_KEY_REUSED'),
    );
  });

  test('keeps the keys of two callers apart', async () => {
    await shop.send('POST /orders', { headers, body: order });
    const other = await shop.send('POST /orders', { headers: { ...headers, ...shop.newKey('write') }, body: order });
    expect(other).toMatchObject({ status: 201, body: { id: 2 } });
  });

  test('leaves the key of a refused order free', async () => {
    expect((await shop.send('POST /orders', { headers, body: { ...order, customerId: 99 } })).status).toBe(422);
    expect((await shop.send('POST /orders', { headers, body: order })).status).toBe(201);
  });

  test('refuses an empty key', async () => {
    expect(await shop.send('POST /orders', { headers: { 'Idempotency-Key': '' }, body: order })).toMatchObject(
      refusal(400, 'INVALID_PARAMETER', ['idempotency-key']),
    );
  });
});

describe('an order that is placed', () => {
  beforeEach(() => shop.send('POST /orders', { body: order }));
  const progress = async () => (await shop.send('GET /orders/1/status')).body;

  test('is paid with 202, and its status follows', async () => {
    expect(await progress()).toEqual({ id: 1, status: 'CREATED' });
    expect(await shop.send('POST /orders/1/payment')).toMatchObject({
      status: 202,
      headers: { location: '/orders/1/status' },
    });
    expect(await progress()).toEqual({ id: 1, status: 'PAID' });
  });

  test('is not paid by a request with fields that the shop would ignore', async () => {
    expect(await shop.send('POST /orders/1/payment', { body: { amount: 1 } })).toMatchObject(
      refusal(422, 'VALIDATION_FAILED', ['amount']),
    );
    expect(await progress()).toEqual({ id: 1, status: 'CREATED' });
  });

  test('once paid, takes a repeated payment but cannot be cancelled', async () => {
    await shop.send('POST /orders/1/payment');
    expect((await shop.send('POST /orders/1/payment')).status).toBe(202);
    expect(await shop.send('DELETE /orders/1')).toMatchObject(refusal(409, 'ORDER_ALREADY_PAID'));
    expect(await progress()).toEqual({ id: 1, status: 'PAID' });
  });

  test('once cancelled, takes a repeated cancellation but cannot be paid', async () => {
    expect((await shop.send('DELETE /orders/1')).status).toBe(204);
    expect((await shop.send('DELETE /orders/1')).status).toBe(204);
    expect(await shop.send('POST /orders/1/payment')).toMatchObject(refusal(409, 'ORDER_CANCELLED'));
    expect(await progress()).toEqual({ id: 1, status: 'CANCELLED' });
  });
});

test.each(['GET /orders/99', 'GET /orders/99/status', 'DELETE /orders/99', 'POST /orders/99/payment'])(
  '%s answers 404',
  async (request) => {
    expect(await shop.send(request)).toMatchObject({
      status: 404,
      body: { error: { message: 'There is no such order.' } },
    });
  },
);
