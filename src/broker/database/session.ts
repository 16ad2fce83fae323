import { Kysely, type DatabaseConnection, type Dialect, type Driver, type QueryResult } from 'kysely';
import { codedError } from '../../support/errors';
import type { Session } from './store';
import type { Tables } from './tables';

export type Execute = (text: string, parameters: readonly unknown[]) => Promise<QueryResult<unknown>>;

/** PostgreSQL refuses NUL and SQLite cuts text at it. Both drivers would replace half a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

/** Lends `work` a session in a transaction that the caller begins and ends. */
export async function inSession<T>(
  language: Dialect,
  execute: Execute,
  work: (session: Session) => Promise<T>,
): Promise<T> {
  let isOver = false;
  const connection: DatabaseConnection = {
    async executeQuery<R>({ sql, parameters }: { sql: string; parameters: readonly unknown[] }) {
      // The connection may be in somebody else's transaction by now.
      if (isOver) throw new Error('A session was used after its transaction had ended.');
      if (parameters.some((value) => typeof value === 'string' && UNSTORABLE.test(value))) {
        throw codedError('invalid-text', 'Text with a NUL character or half a surrogate pair cannot be stored.');
      }
      return (await execute(sql, parameters)) as QueryResult<R>;
    },
    streamQuery: unsupported,
  };
  const dialect: Dialect = {
    createDriver: () => driverOf(connection),
    createAdapter: () => language.createAdapter(),
    createQueryCompiler: () => language.createQueryCompiler(),
    createIntrospector: (session) => language.createIntrospector(session),
  };
  try {
    return await work(new Kysely<Tables>({ dialect }));
  } finally {
    isOver = true;
  }
}

function driverOf(connection: DatabaseConnection): Driver {
  const nothing = (): Promise<void> => Promise.resolve();
  return {
    init: nothing,
    acquireConnection: () => Promise.resolve(connection),
    releaseConnection: nothing,
    destroy: nothing,
    beginTransaction: unsupported,
    commitTransaction: unsupported,
    rollbackTransaction: unsupported,
  };
}

function unsupported(): never {
  throw new Error('A session is one transaction, and runs whole statements only.');
}
