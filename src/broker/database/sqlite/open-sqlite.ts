import { sql } from 'kysely';
import Connection from 'libsql';
import { mkdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { messageOf } from '../../../support/errors';
import { notHandfastDatabase, schemaNumber, type Database } from '../migrate';
import type { SqlDialect } from '../migrations/migration';
import { LOCK_TIMEOUT_MS, noDatabase, unusableDatabase, type OpenOptions } from '../store';
import { SqliteStore } from './sqlite-store';

const SMALLEST_DATABASE_BYTES = 512;

const sqlite: SqlDialect = {
  serialKey: sql`integer primary key autoincrement`,
  async listTables(session) {
    const { rows } = await sql<{ name: string }>`
      select name from sqlite_master where type in ('table', 'view') and name not glob 'sqlite_*'`.execute(session);
    return rows.map(({ name }) => name);
  },
  async lastId(session, table) {
    const { rows } = await sql<{ seq: number }>`select seq from sqlite_sequence where name = ${table}`.execute(session);
    return rows[0]?.seq ?? 0;
  },
  async continueFrom(session, table, lastId) {
    await sql`delete from sqlite_sequence where name = ${table}`.execute(session);
    await sql`insert into sqlite_sequence values (${table}, cast(${lastId} as integer))`.execute(session);
  },
};

export async function openSqlite(
  path: string,
  { create, lockTimeoutMs = LOCK_TIMEOUT_MS }: OpenOptions,
): Promise<Database> {
  const store = new SqliteStore(connect(path, create), path, lockTimeoutMs);
  try {
    // Nothing is written, not even the journal mode, before the file is known to be ours.
    const schema = await store.read((session) => schemaNumber(session, sqlite, path));
    if (schema === 0 && !create) throw noDatabase(path);
    await store.configure('pragma journal_mode = wal; pragma synchronous = full; pragma foreign_keys = on');
    return { store, dialect: sqlite, name: path, schema };
  } catch (error) {
    await store.close();
    throw error;
  }
}

function connect(path: string, create: boolean): Connection.Database {
  // An absolute path is never read as `:memory:` or as a URL.
  const file = resolve(path);
  const stats = explainingFailure(path, () => statSync(file, { throwIfNoEntry: false }));
  if (stats === undefined) {
    if (!create) throw noDatabase(path);
    explainingFailure(path, () => mkdirSync(dirname(file), { recursive: true }));
  } else if (!stats.isFile()) {
    throw unusableDatabase(path, 'it is not a file');
  } else if (stats.size > 0 && stats.size < SMALLEST_DATABASE_BYTES) {
    // SQLite takes a file of one byte for an empty database, and would overwrite it.
    throw notHandfastDatabase(path);
  }
  try {
    return new Connection(file, { timeout: 0 });
  } catch {
    throw unusableDatabase(path, 'the file cannot be opened. Check its permissions and those of its folder');
  }
}

function explainingFailure<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw unusableDatabase(path, messageOf(error));
  }
}
