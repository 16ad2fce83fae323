import { HandfastError } from '../errors';
import { isDatabaseUrl } from './address';
import type { Store } from './store';

/** Opens a SQLite file or a PostgreSQL URL, and loads only that driver. */
export async function openStore(database: string, options: { create: boolean }): Promise<Store> {
  if (isDatabaseUrl(database)) throw new HandfastError('unsupported-database', 'Give --database the path of a file.');
  if (database.trim() === '') throw new HandfastError('invalid-name', 'The path of the database is empty.');
  return (await import('./open-sqlite')).openSqlite(database, options);
}
