import { codedError, HandfastError } from '../../support/errors';
import { firstTables } from './migrations/001-first-tables';
import { descriptions } from './migrations/002-descriptions';
import { tokens } from './migrations/003-tokens';
import { webhooks } from './migrations/004-webhooks';
import { indexes } from './migrations/005-indexes';
import { cleanedVersions } from './migrations/006-cleaned-versions';
import { providerContracts } from './migrations/007-provider-contracts';
import { signIns } from './migrations/008-sign-ins';
import { evidence } from './migrations/009-evidence';
import { imports } from './migrations/010-imports';
import { earlierDocuments } from './migrations/011-earlier-documents';
import type { Migration, SqlDialect, UntypedSession } from './migrations/migration';
import { now, type Session, type Store } from './store';

/** A migration's number is its place here, from 1. Only ever append. */
const MIGRATIONS: readonly Migration[] = [
  firstTables,
  descriptions,
  tokens,
  webhooks,
  indexes,
  cleanedVersions,
  providerContracts,
  signIns,
  evidence,
  imports,
  earlierDocuments,
];
export const NEWEST_SCHEMA = MIGRATIONS.length;

/** A database as it was found, before any migration. */
export interface Database {
  store: Store;
  dialect: SqlDialect;
  /** For messages. */
  name: string;
  schema: number;
}

/** How many migrations a database has had; 0 for an empty one. Refuses one that this release must leave alone. */
export async function schemaNumber(session: Session, dialect: SqlDialect, name: string): Promise<number> {
  const tables = await dialect.listTables(session);
  if (tables.length === 0) return 0;
  if (!tables.includes('handfast_migrations')) throw notHandfastDatabase(name);
  return lastMigration(session, name);
}

async function lastMigration(session: Session, name: string): Promise<number> {
  const { last } = await session
    .selectFrom('handfast_migrations')
    .select(({ fn }) => fn.max<number | null>('number').as('last'))
    .executeTakeFirstOrThrow();
  if (last === null) throw notHandfastDatabase(name);
  if (last > NEWEST_SCHEMA) {
    throw codedError(
      'newer-database',
      `${name} was written by a newer Handfast (schema ${last}; this one knows up to ${NEWEST_SCHEMA}). ` +
        'It was not changed. Upgrade Handfast to use it.',
    );
  }
  return last;
}

export function notHandfastDatabase(name: string): HandfastError {
  return codedError(
    'not-a-database',
    `${name} is not a Handfast database. It was not changed. If it is a Pact Broker's, name a new one and run "handfast import-broker".`,
  );
}

/** Migrates if need be. The store that it gives stops working once a newer release has migrated further. */
export async function upToDate(database: Database): Promise<Store> {
  const { store, name, schema } = database;
  // The write transaction is the lock: a process that waited for it finds the work done.
  if (schema < NEWEST_SCHEMA) await store.write((session) => migrate(session, database));
  const guarded =
    <T>(work: (session: Session) => Promise<T>) =>
    (session: Session): Promise<T> =>
      lastMigration(session, name).then(() => work(session));
  return {
    read: (work) => store.read(guarded(work)),
    write: (work) => store.write(guarded(work)),
    close: () => store.close(),
  };
}

export async function migrate(session: Session, { dialect, name }: Database, target = NEWEST_SCHEMA): Promise<void> {
  const applied = await schemaNumber(session, dialect, name);
  await session.schema
    .createTable('handfast_migrations')
    .ifNotExists()
    .addColumn('number', 'integer', (column) => column.primaryKey())
    .addColumn('applied_at', 'text', (column) => column.notNull())
    .execute();
  for (const [offset, migration] of MIGRATIONS.slice(applied, target).entries()) {
    await migration(session as unknown as UntypedSession, dialect);
    await session
      .insertInto('handfast_migrations')
      .values({ number: applied + offset + 1, applied_at: now() })
      .execute();
  }
}
