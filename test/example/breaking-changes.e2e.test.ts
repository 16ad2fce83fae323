import { join } from 'node:path';
import { verify, type VerifyOptions } from 'handfast';
import { createApp } from '../../provider/app';
import { openDatabase } from '../../provider/database';
import { stubbedPayments } from '../../provider/payments/stubbed';
import { withChangedEvents, type EventChange } from '../../scripts/demo/changed-events';
import { renaming, wherever, withChangedAnswers, type Change } from '../../scripts/demo/changed-shop';
import { shopStateHandlers } from '../../states/handlers';
import { shopMessageProducers } from '../../states/messages';

const unchanged = (json: unknown) => json;

async function verifyShop(change: Change, eventChange: EventChange = unchanged, filter?: VerifyOptions['filter']) {
  const database = openDatabase(':memory:');
  try {
    return await verify({
      app: withChangedAnswers(createApp({ database, payments: stubbedPayments, logError: () => undefined }), change),
      pacts: [join(__dirname, '../../pacts')],
      provider: 'shop',
      states: shopStateHandlers(database),
      messages: withChangedEvents(shopMessageProducers(database), eventChange),
      filter,
    }).catch((error) => error.report);
  } finally {
    database.close();
  }
}

async function verifyEvents(change: EventChange) {
  const { interactions } = await verifyShop(unchanged, change, { description: /^an order was / });
  return interactions.filter(({ status }) => status !== 'skipped');
}

const set = (field: string, value: (old) => unknown) =>
  wherever(field, (object) => ({ ...object, [field]: value(object[field]) }));
const onResponse =
  (change: (response) => unknown): Change =>
  (body, _request, response) => {
    change(response);
    return body;
  };
const onHeaders =
  (change: (headers) => unknown): EventChange =>
  (event, headers) => {
    change(headers);
    return event;
  };

describe('a breaking change is caught, at its place and for its consumer', () => {
  // Each case replays only the interaction that must catch it, which is quicker than all of them.
  type Witness = [consumer: string, description: string];
  const product: Witness = ['storefront', 'a product with tags'];
  const firstPage: Witness = ['storefront', 'the first page of products'];
  const lastPage: Witness = ['storefront', 'the last page of products'];
  const user: Witness = ['storefront', 'a user by id'];
  const newOrder: Witness = ['storefront', 'a new order'];
  const refusal: Witness = ['storefront', 'a payment that is declined'];
  const paidOrder: Witness = ['fulfilment', 'a paid order with notes'];
  const unpaidOrder: Witness = ['fulfilment', 'an unpaid order without notes'];
  const missingOrder: Witness = ['fulfilment', 'an order that does not exist'];

  test.each<[string, Change, Witness, string]>([
    ['a field removed', set('name', () => undefined), product, '$.name'],
    ['a field renamed', renaming('price', 'cost'), product, '$.price'],
    ['an optional field renamed', renaming('tags', 'labels'), product, '$.tags'],
    ['a number turned into a string', set('price', String), product, '$.price'],
    ['a boolean turned into a string', set('inStock', String), product, '$.inStock'],
    ['an integer given a fraction', set('qty', (qty) => qty + 0.5), paidOrder, '$.items[0].qty'],
    ['a field nulled', set('email', () => null), user, '$.email'],
    ['a new currency', set('currency', () => 'GBP'), product, '$.currency'],
    [
      'a new status in a closed enum',
      wherever('items', (order) => ({ ...order, status: 'SHIPPED' })),
      unpaidOrder,
      '$.status',
    ],
    ['a date without its time', set('createdAt', (date) => date.slice(0, 10)), user, '$.createdAt'],
    ['a date as a timestamp', set('createdAt', Date.parse), user, '$.createdAt'],
    ['an error code renamed', set('code', (code) => code.toLowerCase()), refusal, '$.error.code'],
    ['the error envelope flattened', (body) => body['error'] ?? body, missingOrder, '$.error'],
    ['a list emptied', set('items', () => []), firstPage, '$.items'],
    ['a list of strings retyped', set('tags', (tags) => tags.map((name) => ({ name }))), product, '$.tags[0]'],
    ['a bad item after a good one', set('items', (items) => [...items, { id: 1 }]), paidOrder, '$.items[1].sku'],
    ['a null left out', set('nextCursor', (cursor) => cursor ?? undefined), lastPage, '$.nextCursor'],
    [
      '201 turned into 200',
      onResponse((response) => response.statusCode === 201 && response.status(200)),
      newOrder,
      'status',
    ],
    ['a header removed', onResponse((response) => response.removeHeader('Location')), newOrder, 'header.Location'],
    [
      'a header changed',
      onResponse((response) => response.set('Location', '/v2/orders/1')),
      newOrder,
      'header.Location',
    ],
    ['another content type', onResponse((response) => response.type('text/plain')), product, 'header.Content-Type'],
  ])('%s', async (_name, change, [consumer, description], path) => {
    const report = await verifyShop(change, unchanged, { description });

    expect(report.success).toBe(false);
    expect(report.errors).toEqual([]);
    const failed = report.interactions.filter((result) => result.status === 'failed' && result.consumer === consumer);
    expect(failed.flatMap(({ mismatches }) => mismatches.map((found) => found.path))).toContain(path);
  });
});

describe('a harmless change passes', () => {
  test.each<[string, Change]>([
    ['a field added', wherever('id', (object) => ({ ...object, etag: 'abc' }))],
    ['a field that nobody reads removed', set('trace_id', () => undefined)],
    ['error messages reworded', set('message', (message) => `Sorry. ${message}`)],
    ['other values', set('price', (price) => Math.round(price * 3))],
    ['a longer list', set('tags', (tags) => [...tags, ...tags])],
    ['a header added', onResponse((response) => response.set('Cache-Control', 'no-store'))],
    ['a date without its milliseconds', set('createdAt', (date) => date.replace(/\.\d+/, ''))],
    [
      'a new status in an open enum',
      (body, request, response) =>
        request.method === 'POST' && response.statusCode === 201 && body['items']
          ? { ...(body as object), status: 'HELD' }
          : body,
    ],
  ])('%s', async (_name, change) => {
    const report = await verifyShop(change);

    expect(report.interactions.filter(({ status }) => status !== 'passed')).toEqual([]);
    expect(report.success).toBe(true);
  });
});

describe('a breaking change to an event is caught, at its place and for fulfilment', () => {
  test.each<[string, EventChange, string]>([
    ['a field renamed', renaming('orderId', 'id'), '$.data.orderId'],
    ['a number turned into a string', set('orderId', String), '$.data.orderId'],
    ['a type renamed', set('type', (type) => type.toUpperCase()), '$.type'],
    ['an empty id', set('eventId', () => ''), '$.eventId'],
    ['the envelope dropped', (event) => event['data'], '$.data'],
    ['a bad item after a good one', set('items', (items) => [...items, { sku: 'MUG', qty: 0 }]), '$.data.items[1].qty'],
    ['no signature', onHeaders((headers) => delete headers['Webhook-Signature']), 'metadata.Webhook-Signature'],
    [
      'a timestamp in milliseconds',
      onHeaders((headers) => (headers['Webhook-Timestamp'] += '000')),
      'metadata.Webhook-Timestamp',
    ],
  ])('%s', async (_name, change, path) => {
    expect(await verifyEvents(change)).toContainEqual(
      expect.objectContaining({
        status: 'failed',
        consumer: 'fulfilment',
        mismatches: expect.arrayContaining([expect.objectContaining({ path })]),
      }),
    );
  });
});

describe('a harmless change to an event passes', () => {
  test.each<[string, EventChange]>([
    ['a field added', wherever('orderId', (data) => ({ ...data, channel: 'web' }))],
    ['a field that nobody reads removed', set('customerId', () => undefined)],
    ['another kind of id', set('eventId', (id) => `evt_${id}`)],
    ['a header added', onHeaders((headers) => (headers['Webhook-Attempt'] = '1'))],
  ])('%s', async (_name, change) => {
    expect(await verifyEvents(change)).toMatchObject([{ status: 'passed' }, { status: 'passed' }]);
  });
});
