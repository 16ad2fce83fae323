import type { Store } from '../../src/broker/database/store';
import { openStore } from '../../src/broker/database/open-store';

export async function onStore<T>(database: string, use: (store: Store) => Promise<T>): Promise<T> {
  const store = await openStore(database, { create: true });
  return use(store).finally(() => store.close());
}
