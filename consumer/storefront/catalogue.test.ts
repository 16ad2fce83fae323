// An ordinary test, which records nothing. msw answers from the pact, so it can rely only on what the shop has verified.
import { handlersFromPact } from 'handfast/msw';
import { setupServer } from 'msw/node';
import { join } from 'node:path';
import { apiKey } from '../shared/contract-support';
import { StorefrontClient } from './client';

const url = 'https://shop.example';
const shop = handlersFromPact({ pacts: [join(__dirname, '../../pacts/storefront-shop.json')], baseUrl: url });
const server = setupServer(...shop);

beforeAll(() => server.listen());
afterEach(() => shop.check());
afterAll(() => server.close());

test('an empty shop has no product to show', async () => {
  shop.useStates('an API key exists', 'there are no products');
  await expect(new StorefrontClient({ url, apiKey }).getProduct(123)).rejects.toMatchObject({ code: 'NOT_FOUND' });
});
