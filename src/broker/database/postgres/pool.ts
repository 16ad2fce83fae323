import { Client, Pool, TypeOverrides, types, type ClientConfig, type PoolConfig } from 'pg';
import { LOCK_TIMEOUT_MS } from '../store';

export const STATEMENT_MS = 60_000;
/** For a host that has gone silent, and so cannot report its own time limit. */
const SILENCE_MS = STATEMENT_MS + 5000;
const CONNECT_SECONDS = 10;

export function newPool(url: URL, connections: number): Pool {
  // Counts and sums would come as text.
  const numbers = new TypeOverrides();
  numbers.setTypeParser(types.builtins.INT8, Number);
  numbers.setTypeParser(types.builtins.NUMERIC, Number);
  const config: ClientConfig = {
    connectionString: url.href,
    connectionTimeoutMillis: 1000 * (Number(url.searchParams.get('connect_timeout')) || CONNECT_SECONDS),
    query_timeout: SILENCE_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    fallback_application_name: 'handfast',
    types: numbers,
  };
  const pool = new Pool({
    Client: function () {
      return newClient(config);
    } as unknown as PoolConfig['Client'],
    max: connections,
    connectionTimeoutMillis: LOCK_TIMEOUT_MS,
    idleTimeoutMillis: 300_000,
    allowExitOnIdle: true,
  });
  return pool.on('error', ignore);
}

/** A client reads its certificate files when it is made, which the pool does where nothing would catch a failure. */
function newClient(config: ClientConfig): Client {
  try {
    return new Client(config).on('error', ignore);
  } catch (error) {
    const connect = (done: (error: unknown) => void): void => process.nextTick(done, error);
    return Object.assign(new Client(), { connect });
  }
}

/** An error event without a listener would end the process. The pool drops the connection, and whoever was using it is told. */
function ignore(): void {}
