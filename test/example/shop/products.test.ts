import { ProductPage } from '../../../provider/products/schemas';
import { addProduct } from '../../../states/shop-data';
import { refusal, startTestShop, type TestShop } from './test-shop';

let shop: TestShop;
beforeEach(async () => {
  shop = await startTestShop();
});
afterEach(() => shop.stop());

async function readPage(query: string) {
  const { items, ...paging } = ProductPage.parse((await shop.send(`GET /products?${query}`)).body);
  return { ids: items.map(({ id }) => id), ...paging };
}

describe('GET /products/{id}', () => {
  test('gives the public fields and no others', async () => {
    const { status, body } = await shop.send('GET /products/1');
    expect(status).toBe(200);
    expect(body).toEqual({
      id: 1,
      sku: 'MUG',
      name: 'Mug',
      price: 9.5,
      currency: 'EUR',
      inStock: true,
      tags: ['kitchen'],
    });
  });

  test('leaves out the tags of a product that has none', async () => {
    const { body } = await shop.send('GET /products/2');
    expect(body).toEqual({ id: 2, sku: 'TEAPOT', name: 'Teapot', price: 24, currency: 'EUR', inStock: false });
  });

  test('answers 404 for an unknown id', async () => {
    expect(await shop.send('GET /products/99')).toMatchObject(refusal(404, 'NOT_FOUND'));
  });

  test.each(['mug', '0', '1.5', '1e3', '9007199254740993'])('refuses the id %s', async (id) => {
    expect(await shop.send(`GET /products/${id}`)).toMatchObject(refusal(400, 'INVALID_PARAMETER', ['id']));
  });
});

describe('GET /products', () => {
  test.each([
    ['', [1, 3, 2]],
    ['sort=-name', [2, 3, 1]],
    ['sort=price', [3, 1, 2]],
    ['sort=-price', [2, 1, 3]],
    ['currency=USD', [3]],
    ['inStock=false', [2]],
    ['currency=EUR&inStock=true', [1]],
    ['currency=USD&inStock=false', []],
    ['limit=3', [1, 3, 2]],
  ])('filters and sorts by "%s"', async (query, ids) => {
    expect(await readPage(query)).toEqual({ ids, nextCursor: null, hasMore: false });
  });

  test('gives 25 products by default, and up to 100', async () => {
    for (let id = 4; id <= 101; id++) addProduct(shop.database, { id });
    expect((await readPage('')).ids).toHaveLength(25);
    expect((await readPage('limit=100')).ids).toHaveLength(100);
  });

  test.each([
    ['name', [1, 3, 4], [5, 2]],
    ['-name', [2, 5, 4], [3, 1]],
    ['price', [3, 1, 4], [5, 2]],
    ['-price', [2, 5, 4], [1, 3]],
  ])('pages by %s through products that tie', async (sort, firstIds, secondIds) => {
    for (const id of [4, 5]) addProduct(shop.database, { id, name: 'Plate', priceCents: 1200 });

    const first = await readPage(`sort=${sort}&limit=3`);
    const second = await readPage(`sort=${sort}&limit=3&cursor=${first.nextCursor}`);

    expect(first).toMatchObject({ ids: firstIds, hasMore: true });
    expect(second).toEqual({ ids: secondIds, nextCursor: null, hasMore: false });
  });

  test('refuses a cursor that is made up, or belongs to another sort', async () => {
    const { nextCursor } = await readPage('sort=name&limit=1');
    for (const cursor of ['made-up', '', nextCursor]) {
      expect(await shop.send(`GET /products?sort=price&cursor=${cursor}`)).toMatchObject(
        refusal(400, 'INVALID_CURSOR'),
      );
    }
  });

  test('names each bad parameter', async () => {
    expect(await shop.send('GET /products?currency=GBP&sort=stock&limit=101&colour=red')).toMatchObject(
      refusal(400, 'INVALID_PARAMETER', ['currency', 'sort', 'limit', 'colour']),
    );
  });
});
