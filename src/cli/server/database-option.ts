import { Option } from 'commander';
import { shownDatabase } from '../../broker/database/address';
import type { Store } from '../../broker/database/store';
import { DEFAULT_DATABASE } from '../../broker/location';
import { notify } from '../output';
import { databaseOf } from './variables';

export interface DatabaseFlag {
  database: string;
}

/** For the commands of whoever runs a broker. The variable keeps a password out of the list of processes. */
export function serverDatabaseOption(): Option {
  return new Option('--database <path|url>', 'a SQLite file or a postgres:// URL')
    .default(DEFAULT_DATABASE)
    .env('PACT_BROKER_DATABASE_URL');
}

/** The flag and the URL's variable come first, and then the variables for a database's parts. */
export function chosenDatabase({ database }: DatabaseFlag): string {
  return database === DEFAULT_DATABASE ? (databaseOf(process.env) ?? database) : database;
}

/** With PACT_BROKER_BASE_URL set, other commands talk to the server. A user may expect that of these too. */
export function sayServerIsNotAsked({ database }: DatabaseFlag): void {
  if (chosenDatabase({ database }) !== DEFAULT_DATABASE || !process.env.PACT_BROKER_BASE_URL) return;
  notify(
    'Warning: This command ignores PACT_BROKER_BASE_URL, and works on the database in this folder. ' +
      "Run it in the server's folder, or name the server's database with --database.",
  );
}

export async function withStore<T>(
  flag: DatabaseFlag,
  { create }: { create: boolean },
  use: (store: Store) => Promise<T>,
): Promise<T> {
  const database = chosenDatabase(flag);
  sayServerIsNotAsked(flag);
  const store = await (await import('../../broker/database/open-store')).openStore(database, { create });
  try {
    notify(`Using the database at ${shownDatabase(database)}`);
    return await use(store);
  } finally {
    await store.close();
  }
}
