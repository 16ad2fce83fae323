import { json } from 'node:stream/consumers';
import { dueEvents } from '../../../provider/events/outbox';
import { sendDueEvents } from '../../../provider/events/sender';
import { serve, type TestServer } from './serve';
import { startTestShop, type TestShop } from './test-shop';

let statuses: number[];
let received: unknown[];
let receiver: TestServer;
let shop: TestShop;

beforeEach(async () => {
  [statuses, received] = [[], []];
  receiver = await serve((request, response) => {
    void json(request).then((event) => {
      received.push(event);
      response.writeHead(statuses.shift() ?? 204).end();
    });
  });
  shop = await startTestShop();
});
afterEach(async () => {
  jest.restoreAllMocks();
  await Promise.all([shop.stop(), receiver.stop()]);
});

const order = { customerId: 1, items: [{ sku: 'MUG', qty: 2 }] };
const place = (key: string) => shop.send('POST /orders', { body: order, headers: { 'Idempotency-Key': key } });
const send = (signal?: AbortSignal) =>
  sendDueEvents(shop.database, { url: receiver.url, secret: 'secret', logError: shop.logError, signal });

test('each change of an order is sent once, and a request that changes nothing sends nothing', async () => {
  for (const key of ['first', 'first', 'second']) await place(key);
  for (const request of ['POST /orders/1/payment', 'DELETE /orders/2']) {
    await shop.send(request);
    await shop.send(request);
  }
  await shop.send('DELETE /orders/1');
  await send();
  await send();

  const event = (type: string, orderId: number) => ({
    eventId: expect.any(String) as string,
    type,
    occurredAt: expect.stringMatching(/^\d{4}-.+Z$/) as string,
    data: { orderId, ...order },
  });
  expect(received).toEqual([
    event('order.created', 1),
    event('order.created', 2),
    event('order.paid', 1),
    event('order.cancelled', 2),
  ]);
});

test('an order does not change unless its event is stored', async () => {
  await place('first');
  shop.database.exec('DROP TABLE outbox');

  expect((await shop.send('POST /orders', { body: order })).status).toBe(500);
  expect((await shop.send('DELETE /orders/1')).status).toBe(500);
  expect((await shop.send('GET /orders/1')).body).toMatchObject({ status: 'CREATED' });
  expect((await shop.send('GET /orders/2')).status).toBe(404);
});

test('a refused event holds up no other, and is sent again after a wait that grows', async () => {
  const clock = jest.spyOn(Date, 'now');
  await place('first');
  await place('second');
  statuses = [500, 204, 401];

  const counts: number[] = [];
  for (const now of [0, 999, 1000, 2999, 3000]) {
    clock.mockReturnValue(now);
    await send();
    counts.push(received.length);
  }
  expect(counts).toEqual([2, 2, 3, 3, 4]);
  expect(received.slice(2)).toEqual([received[0], received[0]]);
  expect(shop.logError).toHaveBeenCalledTimes(2);
});

test('a sender that is stopped leaves the events for the next', async () => {
  await place('first');
  await send(AbortSignal.abort());
  expect(dueEvents(shop.database)).toHaveLength(1);
});
