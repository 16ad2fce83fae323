import { existsSync, mkdtempSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MEMORY = '/dev/shm';

/** A new scratch folder for databases. It is in memory where there is room, so that no commit waits for a disk. */
export function quickFolder(prefix: string): string {
  const room = existsSync(MEMORY) ? statfsSync(MEMORY) : undefined;
  return mkdtempSync(join(room && room.bavail * room.bsize > 2 ** 30 ? MEMORY : tmpdir(), prefix));
}
