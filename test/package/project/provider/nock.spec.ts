import assert from 'node:assert/strict';
import { contract, ContractError, schema } from 'handfast';
import { throughNock, withPactStub } from 'handfast/nock';
import nock from 'nock';
import { Product } from '../shop';

// Nock goes on refusing an origin after its last interceptor, so the one that is verified is left alone.
const baseUrl = process.env.SHOP_URL?.replace('127.0.0.1', 'localhost') ?? '';
const stub = { pacts: ['pacts'], baseUrl };

test('answers from the pact in place of the provider', () =>
  withPactStub(stub, async () => {
    const response = await fetch(`${baseUrl}/products/1`);
    assert.equal(Product.parse(await response.json()).price, 9.5);
  }));

test('fails a request outside the contract, with the error that the main entry point exports', () =>
  assert.rejects(
    withPactStub(stub, () => fetch(`${baseUrl}/orders`)),
    ContractError,
  ));

test("shares the user's nock", () =>
  withPactStub(stub, async () => {
    nock(baseUrl).get('/orders').reply(200, 'mine');
    assert.equal(await (await fetch(`${baseUrl}/orders`)).text(), 'mine');
  }));

test('runs a contract test', () =>
  contract({ consumer: 'storefront', provider: 'shop', mock: throughNock(baseUrl) })
    .interaction('a product')
    .request({ method: 'GET', path: '/products/2' })
    .response({ status: 200, body: schema(Product, { id: 2, name: 'Cup', price: 4, currency: 'EUR' }) })
    .run(async () => assert.equal(Product.parse(await (await fetch(`${baseUrl}/products/2`)).json()).name, 'Cup')));
