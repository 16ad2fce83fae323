import { PostgresDialect } from 'kysely';
import { hash } from 'node:crypto';
import type { Pool, PoolClient, QueryResult } from 'pg';
import { messageOf } from '../../../support/errors';
import { inSession, type Execute } from '../session';
import { unusableDatabase, type Session, type Store } from '../store';
import { explain, isGone, stateOf, unknownOutcome } from './explain';
import { newPool, STATEMENT_MS } from './pool';

const READ_CONNECTIONS = 8;
const MOST_PREPARED_STATEMENTS = 500;
const MOST_PREPARED_PARAMETERS = 50;

/** Advisory locks belong to a database, and each of its schemas may hold a broker. The first key is "hand" in ASCII. */
const TAKE_WRITE_LOCK = 'select pg_advisory_xact_lock(1751215716, hashtext(current_schema()))';
const COMMIT_DURABLY = `select set_config('synchronous_commit', 'on', true) where current_setting('synchronous_commit') = 'off'`;

/** The default is for spinning disks, and makes the planner read a whole table to find a few hundred rows. */
const PREFER_INDEXES = 'set local random_page_cost = 1';

const READ_ONLY = '25006';
/** The statement exists already, or does not exist. */
const PREPARED_ELSEWHERE = ['42P05', '26000'];

/** Where transactions of one kind get a connection, and how they begin on it. */
interface Connections {
  pool: Pool;
  begin: string;
}

export class PostgresStore implements Store {
  private readonly readers: Connections;
  /** One connection, since writers run one at a time anyway. Those that wait hold none. */
  private readonly writers: Connections;
  private readonly language: PostgresDialect;
  private readonly statementNames = new Map<string, string>();
  /** A pooler in transaction mode lends each transaction another connection, where nothing is prepared. */
  private isBehindPooler = false;
  private readonly usedBefore = new WeakSet<PoolClient>();

  constructor(
    url: URL,
    private readonly name: string,
    lockTimeoutMs: number,
  ) {
    // Set for each transaction, so that they hold behind a connection pooler too.
    const settings = `set local lock_timeout = ${lockTimeoutMs}; set local statement_timeout = ${STATEMENT_MS};
      set local idle_in_transaction_session_timeout = ${STATEMENT_MS}; set local jit = off;
      ${PREFER_INDEXES}`;
    this.readers = {
      pool: newPool(url, READ_CONNECTIONS),
      begin: `begin isolation level repeatable read read only; ${settings}`,
    };
    this.writers = {
      pool: newPool(url, 1),
      // A stricter level would take its snapshot before the lock, and miss the work of the writer that it waited for.
      begin: `begin isolation level read committed; ${settings}; ${COMMIT_DURABLY}; ${TAKE_WRITE_LOCK}`,
    };
    this.language = new PostgresDialect({ pool: this.readers.pool });
  }

  read<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.transaction(this.readers, work);
  }

  write<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.transaction(this.writers, work);
  }

  async close(): Promise<void> {
    const open = [this.readers.pool, this.writers.pool].filter((pool) => !pool.ending);
    await Promise.all(open.map((pool) => pool.end()));
  }

  private async transaction<T>(connections: Connections, work: (session: Session) => Promise<T>): Promise<T> {
    const wasKnown = this.isBehindPooler;
    try {
      return await this.attempt(connections, work);
    } catch (error) {
      if (wasKnown || !this.isBehindPooler) throw error;
      return this.attempt(connections, work);
    }
  }

  private async attempt<T>(connections: Connections, work: (session: Session) => Promise<T>): Promise<T> {
    const client = await this.begin(connections);
    let isLost = false;
    const execute: Execute = async (text, values) => {
      try {
        const statement = { text, values: [...values], name: this.statementName(text, values.length) };
        const { rows, rowCount } = await client.query(statement);
        return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
      } catch (error) {
        // A session may stay read-only after the database has stopped being so.
        isLost ||= isGone(error) || stateOf(error) === READ_ONLY;
        this.isBehindPooler ||= PREPARED_ELSEWHERE.includes(stateOf(error) ?? '');
        throw explain(error, this.name);
      }
    };
    try {
      const result = await inSession(this.language, execute, work);
      const { command } = await client.query('commit').catch((error: unknown): QueryResult => {
        isLost = isGone(error);
        throw isLost && connections === this.writers ? unknownOutcome(error, this.name) : explain(error, this.name);
      });
      // After a failed statement, even one that `work` caught, PostgreSQL answers a commit by rolling back.
      if (command !== 'COMMIT') throw unusableDatabase(this.name, 'a statement failed, so nothing was saved');
      return result;
    } catch (error) {
      if (!isLost) await client.query('rollback').catch(() => (isLost = true));
      throw error;
    } finally {
      client.release(isLost);
    }
  }

  /** A pooled connection may have died unnoticed. Nothing has been done on it yet, so another can take its place. */
  private async begin(connections: Connections): Promise<PoolClient> {
    for (;;) {
      const client = await connections.pool
        .connect()
        .catch((error: unknown) => Promise.reject(explain(error, this.name)));
      try {
        await client.query(connections.begin);
        this.usedBefore.add(client);
        return client;
      } catch (error) {
        client.release(true);
        const isStale = this.usedBefore.has(client) && isGone(error) && !messageOf(error).includes('timeout');
        if (!isStale) throw explain(error, this.name);
      }
    }
  }

  /** A named statement is prepared once for each connection and never freed, so there is a limit to them. */
  private statementName(text: string, parameters: number): string | undefined {
    const names = this.statementNames;
    if (this.isBehindPooler || parameters > MOST_PREPARED_PARAMETERS) return undefined;
    if (
      !names.has(text) &&
      names.size < MOST_PREPARED_STATEMENTS &&
      /^\s*(select|insert|update|delete|with)/.test(text)
    ) {
      // By its text, so that one name never means two statements on a connection that processes share.
      names.set(text, `handfast_${hash('sha256', text).slice(0, 32)}`);
    }
    return names.get(text);
  }
}
