import type { ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { paymentsClient } from '../../../provider/payments/client';
import { serve, type TestServer } from './serve';
import { refusal, startTestShop, type TestShop } from './test-shop';

// What payments does not promise has no place in the pact, so here it is a plain server with a list of answers.
type Answer = (response: ServerResponse) => unknown;
const succeed: Answer = (response) => response.writeHead(201).end('{"status":"succeeded"}');
const decline: Answer = (response) => response.writeHead(402).end('{"status":"declined"}');
const fail: Answer = (response) => response.writeHead(500).end();

let answers: Answer[];
let charges: { key: unknown; body: unknown }[];
let service: TestServer;
let shop: TestShop;

beforeEach(async () => {
  charges = [];
  service = await serve((request, response) => {
    void json(request).then((body) => {
      charges.push({ key: request.headers['idempotency-key'], body });
      (answers.shift() ?? fail)(response);
    });
  });
  shop = await startTestShop(paymentsClient({ url: service.url }));
  const items = ['MUG', 'NOTEBOOK', 'MUG'].map((sku) => ({ sku, qty: 2 }));
  await shop.send('POST /orders', { body: { customerId: 1, items } });
});
afterEach(() => Promise.all([shop.stop(), service.stop()]));

const pay = (paymentMethod?: string) => shop.send('POST /orders/1/payment', { body: { paymentMethod } });
const progress = async () => (await shop.send('GET /orders/1/status')).body;
const distinctKeys = () => new Set(charges.map(({ key }) => key)).size;

test("charges the order's total in each currency, once", async () => {
  answers = [succeed];
  expect([(await pay('tok_visa')).status, (await pay('tok_other')).status]).toEqual([202, 202]);

  const totals = [
    { currency: 'EUR', cents: 3800 },
    { currency: 'USD', cents: 998 },
  ];
  expect(charges.map(({ body }) => body)).toEqual([{ customerId: 1, paymentMethod: 'tok_visa', totals }]);
});

test('a decline leaves the order open, and the next try is a new charge', async () => {
  answers = [decline, decline];
  expect(await pay()).toMatchObject(refusal(402, 'PAYMENT_DECLINED'));
  expect(await pay()).toMatchObject(refusal(402, 'PAYMENT_DECLINED'));
  expect(distinctKeys()).toBe(2);
  expect((await shop.send('DELETE /orders/1')).status).toBe(204);
});

test.each<[string, Answer]>([
  ['a 500', fail],
  ['a broken connection', (response) => response.destroy()],
  ['a redirect', (response) => response.writeHead(307, { Location: '/charges' }).end()],
  ['a success that is not JSON', (response) => response.writeHead(201).end('<html>')],
  ['an unknown status', (response) => response.writeHead(201).end('{"status":"pending"}')],
  ['a 402 that is no decline', (response) => response.writeHead(402).end('{"status":"succeeded"}')],
])('after %s the order is neither paid nor cancelled, until the same charge is settled', async (_name, answer) => {
  answers = [answer, succeed];
  expect(await pay('tok_visa')).toMatchObject(refusal(503, 'PAYMENT_UNCONFIRMED'));
  expect(shop.logError).toHaveBeenCalledTimes(1);
  expect(await shop.send('DELETE /orders/1')).toMatchObject(refusal(409, 'PAYMENT_PENDING'));
  expect(await progress()).toMatchObject({ status: 'CREATED' });

  expect((await pay('tok_other')).status).toBe(202);
  expect(charges).toEqual([charges[0], charges[0]]);
  expect(await progress()).toMatchObject({ status: 'PAID' });
});

test('another card is tried once the charge in doubt turns out declined', async () => {
  answers = [fail, decline, succeed];
  await pay('tok_declined');
  expect((await pay('tok_visa')).status).toBe(202);
  expect(charges).toMatchObject([{}, charges[0], { body: { paymentMethod: 'tok_visa' } }]);
  expect(distinctKeys()).toBe(2);
});

test('two payments at once are one charge', async () => {
  const waiting: ServerResponse[] = [];
  answers = [(response) => waiting.push(response), (response) => [...waiting, response].forEach(succeed)];
  expect(await Promise.all([pay('tok_visa'), pay('tok_other')])).toMatchObject([{ status: 202 }, { status: 202 }]);
  expect(distinctKeys()).toBe(1);
});

test('the client gives up on an answer that does not end', async () => {
  answers = [(response) => response.writeHead(201).write('{')];
  const client = paymentsClient({ url: service.url, timeoutMilliseconds: 20 });
  const charge = { customerId: 1, totals: [{ currency: 'EUR', cents: 950 }] };
  await expect(client.charge(charge, 'attempt-1')).rejects.toMatchObject({ name: 'TimeoutError' });
});
