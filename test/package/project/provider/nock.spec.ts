import assert from 'node:assert/strict';
import { withPactStub } from 'handfast/nock';
import { Product } from '../shop';

const baseUrl = process.env.SHOP_URL ?? '';

test('answers from the pact in place of the provider', () =>
  withPactStub({ pacts: ['pacts'], baseUrl }, async () => {
    const response = await fetch(`${baseUrl}/products/1`);
    assert.equal(Product.parse(await response.json()).price, 9.5);
  }));
