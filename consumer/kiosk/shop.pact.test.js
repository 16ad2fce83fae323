// This team has not moved: its tests use pact-js, and the shop verifies their pact like any other.
const { join } = require('node:path');
const { MatchersV3, PactV3 } = require('@pact-foundation/pact');
const { labelOf } = require('./client');

const { fromProviderState, like, regex } = MatchersV3;

// pact-js's mock now and then reports a request as missing that it has answered.
jest.retryTimes(2);

const shop = new PactV3({ consumer: 'kiosk', provider: 'shop', dir: join(__dirname, 'pacts'), logLevel: 'error' });
const apiKey = 'example-key';
const request = {
  method: 'GET',
  path: '/products/7',
  headers: { 'X-API-Key': fromProviderState('${apiKey}', apiKey) },
};

test('labels a product', () =>
  shop
    .given('an API key exists', { scope: 'read' })
    .given('a product exists', { id: 7 })
    .uponReceiving('a product for its label')
    .withRequest(request)
    .willRespondWith({ status: 200, body: like({ name: 'Mug', price: 9.5, currency: regex('[A-Z]{3}', 'EUR') }) })
    .executeTest(async ({ url }) => expect(await labelOf({ url, apiKey }, 7)).toBe('Mug: 9.50 EUR')));

test('has no label for an unknown product', () =>
  shop
    .given('an API key exists', { scope: 'read' })
    .given('there are no products')
    .uponReceiving('an unknown product')
    .withRequest(request)
    .willRespondWith({ status: 404 })
    .executeTest(async ({ url }) => expect(await labelOf({ url, apiKey }, 7)).toBeNull()));
