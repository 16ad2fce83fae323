import { Router } from 'express';
import type { Database } from '../database';
import { ApiError, notFound } from '../http/api-error';
import { parseBody, parseId } from '../http/validation';
import { NewUser, User } from './schemas';
import { findUser, insertUser } from './store';

/** The formats are those of RFC 9745 and RFC 8594. */
const deprecationHeaders = {
  Deprecation: `@${Date.parse('2025-01-01') / 1000}`,
  Sunset: new Date('2030-01-01').toUTCString(),
};

export function userRoutes(database: Database): Router {
  const router = Router();
  const readUser = (id: number): User => User.parse(findUser(database, id) ?? notFound('user'));

  router.post('/users', (request, response) => {
    const user = insertUser(database, parseBody(NewUser, request));
    if (!user) throw new ApiError('EMAIL_TAKEN', 'A user with this email already exists.');
    response.status(201).location(`/users/${user.id}`).json(User.parse(user));
  });

  router.get('/users/:id', (request, response) => {
    response.json(readUser(parseId(request)));
  });

  // The old name of /users/:id.
  router.get('/customers/:id', (request, response) => {
    response.set(deprecationHeaders);
    const id = parseId(request);
    response.links({ 'successor-version': `/users/${id}` }).json(readUser(id));
  });

  return router;
}
