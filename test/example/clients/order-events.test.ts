import { OrderEvents } from '../../../consumer/fulfilment/order-events';
import { signatureOf } from '../../../consumer/fulfilment/signature';

const secret = 'example-secret';
const paid = { eventId: 'event-1', type: 'order.paid', data: { orderId: 42, items: [{ sku: 'MUG', qty: 2 }] } };
const warehouse = { pack: jest.fn(), cancel: jest.fn() };

let events: OrderEvents;
beforeEach(() => {
  jest.resetAllMocks();
  events = new OrderEvents(warehouse, secret);
});

const secondsAgo = (seconds: number) => String(Math.floor(Date.now() / 1000) - seconds);

function webhook(event: object | string, { timestamp = secondsAgo(0), key = secret, headers = {} } = {}) {
  const body = Buffer.from(typeof event === 'string' ? event : JSON.stringify(event));
  const signed = { 'Webhook-Timestamp': timestamp, 'Webhook-Signature': signatureOf(body, timestamp, key) };
  return [body, new Headers({ ...signed, ...headers })] as const;
}

test.each([
  ['unauthentic', 'another secret', webhook(paid, { key: 'another' })],
  ['unauthentic', 'no signature', [webhook(paid)[0], new Headers({ 'Webhook-Timestamp': secondsAgo(0) })]],
  ['unauthentic', 'a short signature', webhook(paid, { headers: { 'Webhook-Signature': 'sha256=00' } })],
  ['unauthentic', 'other bytes for the same JSON', [Buffer.from(JSON.stringify(paid, null, 1)), webhook(paid)[1]]],
  ['unauthentic', 'a changed timestamp', webhook(paid, { headers: { 'Webhook-Timestamp': secondsAgo(60) } })],
  ['unauthentic', 'a stale timestamp', webhook(paid, { timestamp: secondsAgo(600) })],
  ['unauthentic', 'a timestamp in the future', webhook(paid, { timestamp: secondsAgo(-600) })],
  ['unauthentic', 'a timestamp that is no number', webhook(paid, { timestamp: 'now' })],
  ['unreadable', 'broken JSON', webhook('{"eventId":')],
  ['unreadable', 'a known type with other data', webhook({ ...paid, data: { orderId: 42 } })],
  ['ignored', 'an unknown type', webhook({ eventId: 'event-2', type: 'order.rated' })],
] as const)('a webhook is %s with %s', (outcome, _name, [body, headers]) => {
  expect(events.receive(body, headers)).toBe(outcome);
  expect(warehouse.pack).not.toHaveBeenCalled();
});

test('a repeat is ignored', () => {
  expect(events.receive(...webhook(paid, { timestamp: secondsAgo(60) }))).toBe('handled');
  expect(events.receive(...webhook(paid))).toBe('ignored');
  expect(warehouse.pack).toHaveBeenCalledTimes(1);
});

test('an event whose work failed is handled when it comes again', () => {
  warehouse.pack.mockImplementationOnce(() => {
    throw new Error('The printer is jammed.');
  });
  expect(() => events.receive(...webhook(paid))).toThrow('jammed');
  expect(events.receive(...webhook(paid))).toBe('handled');
});

test('an empty secret is refused', () => {
  expect(() => new OrderEvents(warehouse, '')).toThrow('secret is empty');
});
