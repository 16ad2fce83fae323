import { HandfastError } from '../errors';
import { isDatabaseUrl } from './address';
import type { OpenOptions, Store } from './store';

/** Opens a SQLite file or a PostgreSQL URL, and loads only that driver. */
export async function openStore(database: string, options: OpenOptions): Promise<Store> {
  if (/^\s*postgres(ql)?:/i.test(database)) {
    return (await import('./postgres/open-postgres')).openPostgres(database, options);
  }
  if (isDatabaseUrl(database)) {
    throw new HandfastError('unsupported-database', 'Give --database the path of a SQLite file or a postgres:// URL.');
  }
  if (database.trim() === '') throw new HandfastError('invalid-name', 'The path of the database is empty.');
  return (await import('./open-sqlite')).openSqlite(database, options);
}
