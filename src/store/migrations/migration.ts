import type { Expression, Kysely } from 'kysely';
import type { Session } from '../store';

/** The little that differs between databases. */
export interface SqlDialect {
  /** The type and constraints of a primary key that rises and is never reused. */
  serialKey: Expression<unknown>;
  /** The names of all tables and views that are not the database's own. */
  listTables(session: Session): Promise<string[]>;
}

/** A released migration never changes, so it must not depend on today's table types. */
export type Migration = (
  session: Kysely<Record<string, Record<string, unknown>>>,
  dialect: SqlDialect,
) => Promise<void>;
