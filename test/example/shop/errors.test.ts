import { corruptProduct } from '../../../states/shop-data';
import { refusal, startTestShop, type TestShop } from './test-shop';

let shop: TestShop;
beforeEach(async () => {
  shop = await startTestShop();
});
afterEach(() => shop.stop());

describe('a request that cannot be read', () => {
  test.each([
    ['broken JSON', 'POST /users', { body: '{"email":' }],
    ['a body that is not JSON', 'POST /users', { body: 'email', headers: { 'Content-Type': 'text/plain' } }],
    ['a broken escape in the path', 'GET /users/%E0', {}],
  ])('%s is 400', async (_name, request, call) => {
    expect(await shop.send(request, call)).toMatchObject(refusal(400, 'MALFORMED_REQUEST'));
  });

  test('a body over 16 kB is 413', async () => {
    const body = { name: 'x'.repeat(16 * 1024) };
    expect(await shop.send('POST /users', { body })).toMatchObject(refusal(413, 'PAYLOAD_TOO_LARGE'));
  });

  test.each(['GET /users/1?expand=all', 'POST /orders?expand=all'])(
    'the unknown query of %s is 400',
    async (request) => {
      expect(await shop.send(request)).toMatchObject(refusal(400, 'INVALID_PARAMETER', ['expand']));
    },
  );
});

describe('the error envelope', () => {
  test('covers an unknown route', async () => {
    const { status, headers, body } = await shop.send('GET /nowhere');
    expect(status).toBe(404);
    expect(body).toEqual({
      error: { code: 'NOT_FOUND', message: 'There is no such route.', status, trace_id: headers['x-request-id'] },
    });
  });

  test('keeps the cause of a 500 from the client, and logs it under the trace id', async () => {
    corruptProduct(shop.database, 1);
    const { status, body } = await shop.send('GET /products/1', { headers: { 'X-Request-ID': 'trace-1' } });

    expect(status).toBe(500);
    expect(body).toEqual({
      error: { code: 'INTERNAL_ERROR', message: 'Something went wrong on our side.', status, trace_id: 'trace-1' },
    });
    expect(shop.logError.mock.calls).toEqual([['Request trace-1 failed:', expect.any(SyntaxError)]]);
  });
});

describe('X-Request-ID', () => {
  const idOf = async (headers = {}) => (await shop.send('GET /products', { headers })).headers['x-request-id'];

  test('is new for each request', async () => {
    expect(await idOf()).not.toBe(await idOf());
  });

  test("is the caller's own, if that is safe to log", async () => {
    expect(await idOf({ 'X-Request-ID': 'trace-1' })).toBe('trace-1');
    expect(await idOf({ 'X-Request-ID': 'not an id' })).toMatch(/^[\da-f-]{36}$/);
  });
});
