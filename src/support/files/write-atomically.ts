import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codedError, messageOf } from '../errors';

/** No reader ever sees half a file, and no file is replaced until all of the new ones are on disk. */
export function writeAtomically(files: readonly { path: string; text: string }[]): void {
  const staged: { path: string; temporary: string }[] = [];
  let current = '';
  try {
    for (const { path, text } of files) {
      current = path;
      mkdirSync(dirname(path), { recursive: true });
      const temporary = join(dirname(path), `.${randomUUID()}.tmp`);
      staged.push({ path, temporary });
      writeFileSync(temporary, text, { flush: true });
    }
    for (const { path, temporary } of staged) {
      current = path;
      renameSync(temporary, path);
    }
  } catch (error) {
    for (const { temporary } of staged) rmSync(temporary, { force: true });
    throw codedError('unwritable-file', `Cannot write ${current}: ${messageOf(error)}.`);
  }
}
