import Libsql from 'libsql';

export type Database = Libsql.Database;

const tables = `
  CREATE TABLE IF NOT EXISTS api_keys (
    id                  INTEGER PRIMARY KEY,
    secret_hash         TEXT NOT NULL UNIQUE,
    scope               TEXT NOT NULL,
    requests_per_minute INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE IF NOT EXISTS rate_limit_windows (
    api_key_id INTEGER PRIMARY KEY REFERENCES api_keys ON DELETE CASCADE,
    ends_at    INTEGER NOT NULL,
    requests   INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE IF NOT EXISTS products (
    id          INTEGER PRIMARY KEY,
    sku         TEXT NOT NULL UNIQUE,
    name        TEXT NOT NULL,
    price_cents INTEGER NOT NULL,
    currency    TEXT NOT NULL,
    stock       INTEGER NOT NULL,
    tags_json   TEXT
  ) STRICT;

  CREATE TABLE IF NOT EXISTS users (
    id         INTEGER PRIMARY KEY,
    email      TEXT NOT NULL UNIQUE,
    name       TEXT NOT NULL,
    created_at TEXT NOT NULL
  ) STRICT;

  CREATE TABLE IF NOT EXISTS orders (
    id          INTEGER PRIMARY KEY,
    customer_id INTEGER NOT NULL REFERENCES users,
    status      TEXT NOT NULL,
    items_json  TEXT NOT NULL,
    notes       TEXT,
    created_at  TEXT NOT NULL
  ) STRICT;

  CREATE TABLE IF NOT EXISTS idempotency_records (
    api_key_id      INTEGER NOT NULL REFERENCES api_keys ON DELETE CASCADE,
    idempotency_key TEXT NOT NULL,
    request_json    TEXT NOT NULL,
    answer_json     TEXT NOT NULL,
    PRIMARY KEY (api_key_id, idempotency_key)
  ) STRICT;

  CREATE TABLE IF NOT EXISTS payment_attempts (
    order_id        INTEGER PRIMARY KEY REFERENCES orders,
    idempotency_key TEXT NOT NULL UNIQUE,
    charge_json     TEXT NOT NULL
  ) STRICT;

  CREATE TABLE IF NOT EXISTS outbox (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    event_json TEXT NOT NULL,
    failures   INTEGER NOT NULL DEFAULT 0,
    due_at     INTEGER NOT NULL DEFAULT 0
  ) STRICT;
`;

/** Opens a SQLite file, or ':memory:', and creates the tables that are missing. */
export function openDatabase(path: string): Database {
  // The timeout and the write-ahead log let several processes share one file.
  const database = new Libsql(path, { timeout: 5000 });
  database.exec('PRAGMA journal_mode = WAL; PRAGMA foreign_keys = ON;');
  database.exec(tables);
  return database;
}

/** Does all of the work or none, in the caller's transaction if there is one. No other process writes meanwhile. */
export function atomically<T>(database: Database, work: () => T): T {
  return database.inTransaction ? work() : database.transaction(work).immediate();
}

/** Runs a prepared statement with `:named` values. The caller vouches for the type of its rows. */
export function query<Row>(
  database: Database,
  sql: string,
  values: Record<string, string | number | null> = {},
): Row[] {
  return database.prepare(sql).all(values) as Row[];
}

/** As `query`, for a statement that always gives a row, such as INSERT … RETURNING. */
export function queryOne<Row>(...statement: Parameters<typeof query>): Row {
  const [row] = query<Row>(...statement);
  if (row === undefined) throw new Error('The statement gave no row.');
  return row;
}
