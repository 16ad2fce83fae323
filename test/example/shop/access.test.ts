import { createApiKey } from '../../../provider/access/api-keys';
import { countRequest } from '../../../provider/access/rate-limit';
import { query } from '../../../provider/database';
import { refusal, startTestShop, type TestShop } from './test-shop';

let shop: TestShop;
beforeEach(async () => {
  shop = await startTestShop();
});
afterEach(() => shop.stop());

describe('API keys', () => {
  test('a missing or unknown key is 401', async () => {
    expect((await fetch(`${shop.url}/products`)).status).toBe(401);
    expect(await shop.send('GET /products', { headers: { 'X-API-Key': 'unknown' } })).toMatchObject(
      refusal(401, 'UNAUTHENTICATED'),
    );
  });

  test('a key that may only read is refused a write', async () => {
    const headers = shop.newKey('read');
    expect((await shop.send('GET /products', { headers })).status).toBe(200);
    expect(await shop.send('DELETE /orders/1', { headers })).toMatchObject(refusal(403, 'FORBIDDEN'));
  });

  test('the database does not hold the secret', () => {
    const secret = shop.newKey('read')['X-API-Key'];
    const rows = query(shop.database, 'SELECT * FROM api_keys');
    expect(rows).toHaveLength(2);
    expect(JSON.stringify(rows)).not.toContain(secret);
  });
});

describe('the rate limit', () => {
  test('refuses one key over its limit, says for how long, and still serves the others', async () => {
    const headers = shop.newKey('read', 1);
    expect((await shop.send('GET /products', { headers })).status).toBe(200);

    const refused = await shop.send('GET /products', { headers });
    const seconds = Number(refused.headers['retry-after']);
    expect(refused).toMatchObject(refusal(429, 'RATE_LIMITED'));
    expect(refused.body).toMatchObject({ error: { retry_after: seconds } });
    expect(seconds).toBeGreaterThan(0);

    expect((await shop.send('GET /products')).status).toBe(200);
  });

  test("starts afresh one minute after a key's first request", () => {
    const apiKey = createApiKey(shop.database, { scope: 'read', requestsPerMinute: 1 });
    const countAt = (time: string) => countRequest(shop.database, apiKey, Date.parse(`2025-01-01T${time}Z`));

    expect(countAt('12:00:59').allowed).toBe(true);
    expect(countAt('12:01:00')).toEqual({ allowed: false, secondsUntilReset: 59 });
    expect(countAt('12:01:58.999')).toEqual({ allowed: false, secondsUntilReset: 1 });
    expect(countAt('12:01:59').allowed).toBe(true);
    expect(countAt('12:02:00').allowed).toBe(false);
  });
});

describe('CORS', () => {
  const Origin = 'https://storefront.example.com';

  test('a preflight needs no key', async () => {
    const { status, headers } = await fetch(`${shop.url}/orders`, {
      method: 'OPTIONS',
      headers: { Origin, 'Access-Control-Request-Method': 'POST', 'Access-Control-Request-Headers': 'x-api-key' },
    });
    expect(status).toBe(204);
    expect(headers.get('access-control-allow-origin')).toBe('*');
    expect(headers.get('access-control-allow-headers')).toBe('x-api-key');
    expect(headers.has('x-request-id')).toBe(true);
  });

  test('a browser may read a refusal and its headers', async () => {
    const { headers } = await fetch(`${shop.url}/products`, { headers: { Origin } });
    expect(headers.get('access-control-allow-origin')).toBe('*');
    expect(headers.get('access-control-expose-headers')).toContain('Retry-After');
  });
});
