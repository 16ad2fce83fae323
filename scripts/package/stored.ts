import { join } from 'node:path';
import { ROOT } from './folder';

export const MIGRATIONS_FOLDER = join(ROOT, 'src/broker/database/migrations');

/** It holds what the first release with this schema wrote. */
export function storedFolder(schema: number): string {
  return join(ROOT, 'test/store/released', `schema-${schema}`);
}

export function sampleToken(): string {
  return `hf_${'0'.repeat(8)}_${'0'.repeat(48)}`;
}
