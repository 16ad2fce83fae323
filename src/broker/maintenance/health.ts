import { mapValues } from '../../support/json';
import { hasTokens } from '../access/queries/tokens';
import type { Store } from '../database/store';
import { countRows, tryWriting } from './queries/counts';

export async function checkDatabase(store: Store): Promise<void> {
  await store.read(hasTokens);
  await store.write(tryWriting);
}

export async function readMetrics(store: Store): Promise<Record<string, { count: number }>> {
  return mapValues(await store.read(countRows), (count) => ({ count }));
}
