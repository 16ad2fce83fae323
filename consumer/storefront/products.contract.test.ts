import { contract, equal, fromState, schema } from 'handfast';
import { shopStates } from '../../states/catalogue';
import { apiKey, errorBody, headers } from '../shared/contract-support';
import { StorefrontClient } from './client';
import { Product, ProductPage } from './schemas';

const shop = contract({ consumer: 'storefront', provider: 'shop', states: shopStates });
const client = (url: string) => new StorefrontClient({ url, apiKey });

describe('one product', () => {
  const mug = { id: 123, sku: 'MUG', name: 'Mug', price: 9.5, currency: 'EUR', inStock: true } as const;
  const request = { method: 'GET', path: '/products/123', headers } as const;

  // An optional list has three shapes, and the shop must show each of them.
  test.each([
    ['a product with tags', { tags: ['kitchen'] }],
    ['a product with an empty list of tags', { tags: [] }],
    ['a product without tags', {}],
  ])('shows %s', (description, tags) =>
    shop
      .interaction(description)
      .given('an API key exists', { scope: 'read' })
      .given('a product exists', { id: 123, ...tags })
      .request(request)
      .response({ status: 200, body: schema(Product, { ...mug, ...tags }) })
      .run(async ({ url }) => {
        expect(await client(url).getProduct(123)).toEqual({ ...mug, ...tags });
      }),
  );

  test('reports a product that does not exist', () =>
    shop
      .interaction('a product that does not exist')
      .given('an API key exists', { scope: 'read' })
      .given('there are no products')
      .request(request)
      .response({ status: 404, body: errorBody('NOT_FOUND') })
      .run(({ url }) =>
        expect(client(url).getProduct(123)).rejects.toMatchObject({ code: 'NOT_FOUND', retriable: false }),
      ));

  test("reports a fault of the shop's as worth another try", () =>
    shop
      .interaction('a product that the shop cannot read')
      .given('an API key exists', { scope: 'read' })
      .given('a product is stored corruptly', { id: 123 })
      .request(request)
      .response({ status: 500, body: errorBody('INTERNAL_ERROR') })
      .run(({ url }) =>
        expect(client(url).getProduct(123)).rejects.toMatchObject({ code: 'INTERNAL_ERROR', retriable: true }),
      ));
});

describe('the product list', () => {
  test('is read page by page', () => {
    const search = { currency: 'EUR', sort: 'price', limit: 1 } as const;
    const mug = { id: 1, name: 'Mug', price: 9.5, currency: 'EUR' } as const;
    const teapot = { id: 2, name: 'Teapot', price: 24, currency: 'EUR' } as const;

    const firstPage = shop
      .interaction('the first page of products')
      .given('an API key exists', { scope: 'read' })
      .given('several products exist', { count: 2, currency: 'EUR' })
      .request({ method: 'GET', path: '/products', query: search, headers })
      .response({
        status: 200,
        body: schema(ProductPage, { items: [mug], nextCursor: 'page-2', hasMore: equal(true) }),
      });

    // A cursor is opaque, so verification takes a real one from the state.
    const lastPage = shop
      .interaction('the last page of products')
      .given('an API key exists', { scope: 'read' })
      .given('several products exist', { count: 2, currency: 'EUR' })
      .given('the first page of products has been read', { sort: 'price', limit: 1 })
      .request({
        method: 'GET',
        path: '/products',
        query: { ...search, cursor: fromState('cursor', 'page-2') },
        headers,
      })
      .response({
        status: 200,
        body: schema(ProductPage, { items: [teapot], nextCursor: null, hasMore: equal(false) }),
      });

    return shop.run([firstPage, lastPage], async ({ url }) => {
      const first = await client(url).listProducts(search);
      const last = await client(url).listProducts({ ...search, cursor: first.nextCursor ?? undefined });
      expect(first).toMatchObject({ items: [mug], hasMore: true });
      expect(last).toMatchObject({ items: [teapot], hasMore: false });
    });
  });

  test('may be empty', () =>
    shop
      .interaction('an empty list of products')
      .given('an API key exists', { scope: 'read' })
      .given('there are no products')
      .request({ method: 'GET', path: '/products', headers })
      .response({ status: 200, body: schema(ProductPage, { items: [], nextCursor: null, hasMore: equal(false) }) })
      .run(async ({ url }) => {
        expect(await client(url).listProducts()).toEqual({ items: [], nextCursor: null, hasMore: false });
      }));

  test('reports a bad cursor', () =>
    shop
      .interaction('a page of products at a bad cursor')
      .given('an API key exists', { scope: 'read' })
      .request({ method: 'GET', path: '/products', query: { cursor: 'made-up' }, headers })
      .response({ status: 400, body: errorBody('INVALID_CURSOR') })
      .run(({ url }) =>
        expect(client(url).listProducts({ cursor: 'made-up' })).rejects.toMatchObject({ code: 'INVALID_CURSOR' }),
      ));
});
