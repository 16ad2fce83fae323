export interface Postgres {
  url: string;
  /** Stops it without a checkpoint. */
  crash(): Promise<unknown>;
  /** On the same port and files. */
  restart(): Promise<unknown>;
  /** Stops it and removes its files. */
  end(): Promise<void>;
}

/** A real PostgreSQL on loopback, for tests and benchmarks. Settings are of the form `fsync=off`. */
export function startPostgres(settings?: string[]): Promise<Postgres>;
