import assert from 'node:assert/strict';
import { contract, eachLike, fromState, regex, schema } from 'handfast';
import { Product, shopStates } from '../shop';

const shop = contract({ consumer: 'storefront', provider: 'shop', states: shopStates });

test('shows a product', () =>
  shop
    .interaction('a product by id')
    .given('a product exists', { name: 'Mug' })
    .request({ method: 'GET', path: fromState('/products/${id}', '/products/1') })
    .response({ status: 200, body: schema(Product, { id: 1, name: 'Mug', price: 9.5, currency: 'EUR' }) })
    .run(async ({ url }) => {
      const response = await fetch(`${url}/products/1`);
      assert.equal(Product.parse(await response.json()).name, 'Mug');
    }));

test('lists products', () =>
  shop
    .interaction('a search')
    .request({ method: 'GET', path: '/products', query: { q: 'mug' } })
    .response({ status: 200, body: eachLike({ name: 'Mug', currency: regex(/^[A-Z]{3}$/, 'EUR') }) })
    .run(async ({ url }) => {
      const response = await fetch(`${url}/products?q=mug`);
      assert.match(await response.text(), /"currency":"EUR"/);
    }));
