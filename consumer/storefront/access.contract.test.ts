import { contract } from 'handfast';
import { shopStates } from '../../states/catalogue';
import { apiKey, errorBody, headers } from '../shared/contract-support';
import { StorefrontClient } from './client';

const shop = contract({ consumer: 'storefront', provider: 'shop', states: shopStates });
const client = (url: string) => new StorefrontClient({ url, apiKey });

test('reports a key that the shop does not know', () =>
  shop
    .interaction('a request with an unknown API key')
    .request({ method: 'GET', path: '/products', headers: { 'X-API-Key': apiKey } })
    .response({ status: 401, body: errorBody('UNAUTHENTICATED') })
    .run(({ url }) =>
      expect(client(url).listProducts()).rejects.toMatchObject({ code: 'UNAUTHENTICATED', retriable: false }),
    ));

test('reports a key that may not write', () =>
  shop
    .interaction('a cancellation with a key that may only read')
    .given('an API key exists', { scope: 'read' })
    .request({ method: 'DELETE', path: '/orders/42', headers })
    .response({ status: 403, body: errorBody('FORBIDDEN') })
    .run(({ url }) =>
      expect(client(url).cancelOrder(42)).rejects.toMatchObject({ code: 'FORBIDDEN', retriable: false }),
    ));

test('reports the rate limit as worth another try', () =>
  shop
    .interaction('a request over the rate limit')
    .given('an API key exists', { scope: 'read' })
    .given('the API key has used up its rate limit')
    .request({ method: 'GET', path: '/products', headers })
    .response({ status: 429, body: errorBody('RATE_LIMITED') })
    .run(({ url }) =>
      expect(client(url).listProducts()).rejects.toMatchObject({ code: 'RATE_LIMITED', retriable: true }),
    ));
