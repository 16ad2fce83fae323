import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const DATABASES = ['sqlite'] as readonly ('sqlite' | 'postgres')[];
export type DatabaseKind = (typeof DATABASES)[number];

const folder = mkdtempSync(join(tmpdir(), 'handfast-databases-'));
let count = 0;

afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** The address of a database that nothing has been stored in. */
export async function newDatabase(_kind: DatabaseKind = 'sqlite'): Promise<string> {
  return join(folder, `${(count += 1)}.db`);
}
