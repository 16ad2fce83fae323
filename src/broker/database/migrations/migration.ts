import type { Expression, Kysely } from 'kysely';
import type { Session } from '../store';

/** The little that differs between databases. */
export interface SqlDialect {
  /** The type and constraints of a primary key that rises and is never reused. */
  serialKey: Expression<unknown>;
  /** The names of all tables and views that are not the database's own. */
  listTables(session: Session): Promise<string[]>;
  /** The highest id that the table has ever given out; 0 for none. */
  lastId(session: Session, table: string): Promise<number>;
  /** After rows were inserted with ids of their own, makes the table go on from `lastId`, which is at least 1. */
  continueFrom(session: Session, table: string, lastId: number): Promise<void>;
}

/** For work on the tables of any release. */
export type UntypedSession = Kysely<Record<string, Record<string, unknown>>>;

/** A released migration never changes, so it must not depend on today's table types. */
export type Migration = (session: UntypedSession, dialect: SqlDialect) => Promise<void>;
