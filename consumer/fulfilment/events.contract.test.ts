import { contract, regex, schema } from 'handfast';
import { shopStates } from '../../states/catalogue';
import { OrderEvents } from './order-events';
import { OrderCancelled, OrderPaid } from './schemas';
import { signatureOf } from './signature';

const shop = contract({ consumer: 'fulfilment', provider: 'shop', states: shopStates });
const aboutAnOrder = (description: string) =>
  shop.interaction(description).given('a customer has an order', { customerId: 7 });

const secret = 'example-secret';
const sentAt = '1767225600';
const metadata = {
  'Content-Type': 'application/json',
  'Webhook-Timestamp': regex(/^\d{10}$/, sentAt),
  'Webhook-Signature': regex(/^sha256=[0-9a-f]{64}$/, `sha256=${'0'.repeat(64)}`),
};

beforeEach(() => jest.spyOn(Date, 'now').mockReturnValue(Number(sentAt) * 1000));
afterEach(() => jest.restoreAllMocks());

/** A pact holds no secret, so it can give only the form of a signature. The real one is put in here. */
function deliver(message: { bytes: Buffer; metadata: object }) {
  const warehouse = { pack: jest.fn(), cancel: jest.fn() };
  const headers = new Headers({ ...message.metadata, 'Webhook-Signature': signatureOf(message.bytes, sentAt, secret) });
  expect(new OrderEvents(warehouse, secret).receive(message.bytes, headers)).toBe('handled');
  return warehouse;
}

test('packs an order that was paid', () => {
  const items = [{ sku: 'MUG', qty: 2 }];
  const contents = schema(OrderPaid, { eventId: 'event-1', type: 'order.paid', data: { orderId: 42, items } });

  return aboutAnOrder('an order was paid')
    .message({ contents, metadata })
    .run((message) => expect(deliver(message).pack).toHaveBeenCalledWith(42, items));
});

test('drops an order that was cancelled', () => {
  const contents = schema(OrderCancelled, { eventId: 'event-2', type: 'order.cancelled', data: { orderId: 42 } });

  return aboutAnOrder('an order was cancelled')
    .message({ contents, metadata })
    .run((message) => expect(deliver(message).cancel).toHaveBeenCalledWith(42));
});
