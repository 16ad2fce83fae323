import { SqliteDialect, type QueryResult } from 'kysely';
import type Database from 'libsql';
import { setTimeout as pause } from 'node:timers/promises';
import { codedError, codeOf, messageOf } from '../../../support/errors';
import { notHandfastDatabase } from '../migrate';
import { inSession, type Execute } from '../session';
import { unusableDatabase, type Session, type Store } from '../store';

const MOST_PREPARED_STATEMENTS = 300;

export class SqliteStore implements Store {
  private readonly language: SqliteDialect;
  private readonly statements = new Map<string, Database.Statement>();
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly connection: Database.Database,
    private readonly path: string,
    private readonly lockTimeoutMs: number,
  ) {
    this.language = new SqliteDialect({ database: connection });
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
    return this.retryWhileBusy(() => Promise.resolve(this.connection.exec(pragmas)).then(() => undefined));
  }

  close(): Promise<void> {
    return this.inTurn(() => {
      this.statements.clear();
      if (this.connection.open) this.connection.close();
    });
  }

  private transaction<T>(begin: string, work: (session: Session) => Promise<T>): Promise<T> {
    const execute: Execute = (text, parameters) => Promise.resolve(this.execute(text, parameters));
    return this.retryWhileBusy(() =>
      this.inTurn(async () => {
        // libsql ends the process when a closed connection is used.
        if (!this.connection.open) throw unusableDatabase(this.path, 'it has been closed');
        try {
          this.connection.exec(begin);
          const result = await inSession(this.language, execute, work);
          this.connection.exec('commit');
          return result;
        } finally {
          if (this.connection.inTransaction) this.connection.exec('rollback');
        }
      }),
    );
  }

  private execute(text: string, parameters: readonly unknown[]): QueryResult<unknown> {
    // Some errors, such as a full disk, end the transaction. What follows must not be saved on its own.
    if (!this.connection.inTransaction) throw unusableDatabase(this.path, 'a statement failed, so nothing was saved');
    const statement = this.prepared(text);
    if (statement.reader) return { rows: statement.all(parameters) };
    return { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
  }

  /** libsql frees a statement only when it is collected, and the collector cannot see its size. So they are reused. */
  private prepared(text: string): Database.Statement {
    const statement = this.statements.get(text) ?? this.connection.prepare(text);
    this.statements.delete(text);
    this.statements.set(text, statement);
    const [leastRecent = ''] = this.statements.keys();
    if (this.statements.size > MOST_PREPARED_STATEMENTS) this.statements.delete(leastRecent);
    return statement;
  }

  /** There is one connection, so transactions take turns. */
  private inTurn<T>(act: () => T | Promise<T>): Promise<T> {
    const turn = this.lastTurn.then(act);
    this.lastTurn = turn.catch(() => undefined);
    return turn;
  }

  /** SQLite's own busy timeout would block the event loop, and with it a lock holder in this same process. */
  private async retryWhileBusy<T>(attempt: () => Promise<T>): Promise<T> {
    const deadline = performance.now() + this.lockTimeoutMs;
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
      const message = `Another process has kept ${this.path} locked for ${this.lockTimeoutMs / 1000} seconds. Try again.`;
      return codedError('database-busy', message);
    }
    return code?.startsWith('SQLITE_') ? unusableDatabase(this.path, messageOf(error)) : error;
  }
}

function isBusy(error: unknown): boolean {
  return codeOf(error)?.startsWith('SQLITE_BUSY') ?? false;
}
