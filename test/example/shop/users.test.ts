import { refusal, startTestShop, type TestShop } from './test-shop';

let shop: TestShop;
beforeEach(async () => {
  shop = await startTestShop();
});
afterEach(() => shop.stop());

test('creates a user with the email trimmed and in lower case', async () => {
  const created = await shop.send('POST /users', { body: { email: ' New@Example.COM ', name: 'New Customer' } });

  expect(created).toMatchObject({ status: 201, headers: { location: '/users/2' } });
  expect(created.body).toEqual({
    id: 2,
    email: 'new@example.com',
    name: 'New Customer',
    createdAt: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/) as unknown,
  });
  expect(await shop.send('GET /users/2')).toMatchObject({ status: 200, body: created.body });
});

test('refuses an email that is taken, however it is written', async () => {
  const body = { email: ' CUSTOMER@example.com', name: 'Second Customer' };
  expect(await shop.send('POST /users', { body })).toMatchObject(refusal(409, 'EMAIL_TAKEN'));
});

test('names each bad or unknown field', async () => {
  const body = { email: 'not-an-email', name: ' ', id: 9, role: 'admin' };
  expect(await shop.send('POST /users', { body })).toMatchObject(
    refusal(422, 'VALIDATION_FAILED', ['email', 'name', 'id', 'role']),
  );
});

test('answers 404 for an unknown user', async () => {
  expect(await shop.send('GET /users/99')).toMatchObject(refusal(404, 'NOT_FOUND'));
});

test('marks /customers/{id} as deprecated, and points to its successor', async () => {
  const current = await shop.send('GET /users/1');

  expect(current.headers).not.toHaveProperty('deprecation');
  expect(await shop.send('GET /customers/1')).toMatchObject({
    status: 200,
    body: current.body,
    headers: {
      deprecation: '@1735689600',
      sunset: 'Tue, 01 Jan 2030 00:00:00 GMT',
      link: '</users/1>; rel="successor-version"',
    },
  });
});
