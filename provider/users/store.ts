import { query, type Database } from '../database';
import type { NewUser, User } from './schemas';

const columns = 'id, email, name, created_at AS createdAt';

/** Gives nothing if the email is taken. SQLite picks the id, unless one is passed. */
export function insertUser(database: Database, { id, email, name }: NewUser & { id?: number }): User | undefined {
  return query<User>(
    database,
    `INSERT INTO users (id, email, name, created_at) VALUES (:id, :email, :name, :createdAt)
     ON CONFLICT (email) DO NOTHING RETURNING ${columns}`,
    { id: id ?? null, email, name, createdAt: new Date().toISOString() },
  )[0];
}

export function findUser(database: Database, id: number): User | undefined {
  return query<User>(database, `SELECT ${columns} FROM users WHERE id = :id`, { id })[0];
}
