import type { Kysely } from 'kysely';
import { codedError, HandfastError } from '../../support/errors';
import { chunksOf } from '../../support/lists';
import type { Tables } from './tables';

/** An open transaction. Code outside this folder only passes it on. */
export type Session = Kysely<Tables>;

/** `work` may be run again when the database was busy, so it must have no effect outside its session. */
export interface Store {
  /** Sees the database as it was at one moment. */
  read<T>(work: (session: Session) => Promise<T>): Promise<T>;
  /** Runs alone among all writers, all or nothing, and resolves once the change is on disk. */
  write<T>(work: (session: Session) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

export interface OpenOptions {
  create: boolean;
  /** How long to wait for another process's lock. */
  lockTimeoutMs?: number;
}

export const LOCK_TIMEOUT_MS = 30_000;

export function unusableDatabase(name: string, cause: string): HandfastError {
  return codedError('unusable-database', `Cannot use the database ${name}: ${cause}.`);
}

export function noDatabase(name: string): HandfastError {
  return codedError(
    'no-database',
    `There is no broker database at ${name}. Name yours with --database. "handfast publish" and "handfast serve" create one.`,
  );
}

export function now(): string {
  return new Date().toISOString();
}

const BATCH_SIZE = 5000;

/** Databases limit the parameters of a statement, and a selector can match any number of versions. */
export async function inBatches<T>(ids: readonly number[], query: (batch: number[]) => Promise<T[]>): Promise<T[]> {
  const answers: T[][] = [];
  for (const batch of chunksOf([...new Set(ids)], BATCH_SIZE)) answers.push(await query(batch));
  return answers.flat();
}
