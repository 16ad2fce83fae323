import { contract, equal, schema } from 'handfast';
import { shopStates } from '../../states/catalogue';
import { apiKey, errorBody, headers } from '../shared/contract-support';
import { StorefrontClient } from './client';
import { User } from './schemas';

const shop = contract({ consumer: 'storefront', provider: 'shop', states: shopStates });
const client = (url: string) => new StorefrontClient({ url, apiKey });

const newUser = { email: 'customer@example.com', name: 'Test Customer' };
const user = { id: 7, ...newUser, createdAt: '2025-02-03T04:05:06.000Z' };

describe('signing up', () => {
  test('gives the user, with the email as the shop stores it', () => {
    const typed = { ...newUser, email: ' Customer@Example.com ' };
    return shop
      .interaction('a new user')
      .given('an API key exists', { scope: 'write' })
      .given('there are no users')
      .request({ method: 'POST', path: '/users', headers, body: typed })
      .response({ status: 201, body: schema(User, { ...user, email: equal('customer@example.com') }) })
      .run(async ({ url }) => {
        expect(await client(url).signUp(typed)).toEqual(user);
      });
  });

  test('reports an email that is taken', () =>
    shop
      .interaction('a new user whose email is taken')
      .given('an API key exists', { scope: 'write' })
      .given('a user exists', { id: 7, email: newUser.email })
      .request({ method: 'POST', path: '/users', headers, body: newUser })
      .response({ status: 409, body: errorBody('EMAIL_TAKEN') })
      .run(({ url }) => expect(client(url).signUp(newUser)).rejects.toMatchObject({ code: 'EMAIL_TAKEN' })));

  test('names the field that is wrong', () => {
    const mistyped = { ...newUser, email: 'customer.example.com' };
    return shop
      .interaction('a new user with a bad email')
      .given('an API key exists', { scope: 'write' })
      .request({ method: 'POST', path: '/users', headers, body: mistyped })
      .response({ status: 422, body: errorBody('VALIDATION_FAILED', 'email') })
      .run(({ url }) => expect(client(url).signUp(mistyped)).rejects.toMatchObject({ fields: { email: 'Not valid' } }));
  });
});

describe('the account page', () => {
  test('shows a user', () =>
    shop
      .interaction('a user by id')
      .given('an API key exists', { scope: 'read' })
      .given('a user exists', { id: 7 })
      .request({ method: 'GET', path: '/users/7', headers })
      .response({ status: 200, body: schema(User, user) })
      .run(async ({ url }) => {
        expect(await client(url).getUser(7)).toEqual(user);
      }));

  test('reports a user that does not exist', () =>
    shop
      .interaction('a user that does not exist')
      .given('an API key exists', { scope: 'read' })
      .given('there are no users')
      .request({ method: 'GET', path: '/users/7', headers })
      .response({ status: 404, body: errorBody('NOT_FOUND') })
      .run(({ url }) => expect(client(url).getUser(7)).rejects.toMatchObject({ code: 'NOT_FOUND' })));
});
