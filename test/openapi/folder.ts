import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFile } from '../broker/support';

/** Writes the files, and gives the path for a name. */
export function folderWith(files: Record<string, unknown>): (name: string) => string {
  const folder = dirname(scratchFile());
  for (const [name, value] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof value === 'string' ? value : JSON.stringify(value, null, 1));
  }
  return (name) => join(folder, name);
}
