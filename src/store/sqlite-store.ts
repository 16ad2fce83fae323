import { setTimeout as pause } from 'node:timers/promises';
import { Kysely, SqliteDialect } from 'kysely';
import type Database from 'libsql';
import { codeOf, HandfastError, messageOf } from '../errors';
import { notHandfastDatabase } from './migrate';
import type { Session, Store } from './store';
import type { Tables } from './tables';

export class SqliteStore implements Store {
  private readonly kysely: Session;

  constructor(
    private readonly connection: Database.Database,
    private readonly path: string,
    private readonly patienceMs: number,
  ) {
    this.kysely = new Kysely<Tables>({ dialect: new SqliteDialect({ database: connection }) });
  }

  read<T>(work: (session: Session) => Promise<T>): Promise<T> {
    // Reading something takes the snapshot now, so that `work` never meets a lock halfway.
    return this.transaction('begin; pragma schema_version', work);
  }

  write<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.transaction('begin immediate', work);
  }

  /** For statements that SQLite does not allow inside a transaction. */
  configure(pragmas: string): Promise<void> {
    return this.patiently(() => Promise.resolve(this.connection.exec(pragmas)).then(() => undefined));
  }

  async close(): Promise<void> {
    if (!this.connection.open) return;
    await this.kysely.destroy();
    // Kysely closes only a connection that it has used.
    if (this.connection.open) this.connection.close();
  }

  private transaction<T>(begin: string, work: (session: Session) => Promise<T>): Promise<T> {
    return this.patiently(() =>
      this.kysely.connection().execute(async (session) => {
        try {
          this.connection.exec(begin);
          const result = await work(session);
          this.connection.exec('commit');
          return result;
        } finally {
          if (this.connection.inTransaction) this.connection.exec('rollback');
        }
      }),
    );
  }

  /** SQLite's own busy timeout would block the event loop, and with it a lock holder in this same process. */
  private async patiently<T>(attempt: () => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.patienceMs;
    for (;;) {
      try {
        return await attempt();
      } catch (error) {
        if (!isBusy(error) || performance.now() >= deadline) throw this.explain(error);
        await pause(2 + Math.random() * 20);
      }
    }
  }

  private explain(error: unknown): unknown {
    const code = codeOf(error);
    if (code === 'SQLITE_NOTADB') return notHandfastDatabase(this.path);
    if (isBusy(error)) {
      const message = `Another process has kept ${this.path} locked for ${this.patienceMs / 1000} seconds. Try again.`;
      return new HandfastError('database-busy', message);
    }
    return code?.startsWith('SQLITE_') ? unusableDatabase(this.path, messageOf(error)) : error;
  }
}

export function unusableDatabase(path: string, cause: string): HandfastError {
  return new HandfastError('unusable-database', `Cannot use the database ${path}: ${cause}.`);
}

function isBusy(error: unknown): boolean {
  return codeOf(error)?.startsWith('SQLITE_BUSY') ?? false;
}
