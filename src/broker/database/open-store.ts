import { unescape } from 'node:querystring';
import { codedError } from '../../support/errors';
import { isDatabaseUrl } from './address';
import { upToDate, type Database } from './migrate';
import type { OpenOptions, Store } from './store';

/** Opens a SQLite file or a PostgreSQL URL, and brings its tables up to date. */
export async function openStore(address: string, options: OpenOptions): Promise<Store> {
  const database = await openDatabase(address, options);
  return upToDate(database).catch(async (error: unknown) => {
    await database.store.close();
    throw error;
  });
}

/** Migrates nothing, and loads only the driver that is needed. */
export async function openDatabase(database: string, options: OpenOptions): Promise<Database> {
  if (/^\s*postgres(ql)?:/i.test(database)) {
    return (await import('./postgres/open-postgres')).openPostgres(database, options);
  }
  const [, path] = /^sqlite3?:\/\/(.+)$/i.exec(database) ?? [];
  if (path !== undefined) return (await import('./sqlite/open-sqlite')).openSqlite(unescape(path), options);
  if (isDatabaseUrl(database)) {
    throw codedError('unsupported-database', 'Give --database the path of a SQLite file or a postgres:// URL.');
  }
  if (database.trim() === '') throw codedError('invalid-name', 'The path of the database is empty.');
  return (await import('./sqlite/open-sqlite')).openSqlite(database, options);
}
