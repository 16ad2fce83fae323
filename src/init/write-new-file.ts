import { closeSync, existsSync, lstatSync, mkdirSync, openSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { codedError, HandfastError, messageOf } from '../support/errors';

/** Writes all of a new file inside a project, or none of it. A link counts as a file, even one that leads nowhere. */
export function writeNewFile(projectFolder: string, file: string, text: string): void {
  const path = join(projectFolder, file);
  try {
    if (lstatSync(path, { throwIfNoEntry: false }) !== undefined) {
      throw codedError('file-exists', `${file} exists already, so nothing was written.`);
    }
    if (!isInside(projectFolder, path)) throw new Error('a link leads out of the project');
    mkdirSync(dirname(path), { recursive: true });
    create(path, text);
  } catch (error) {
    if (error instanceof HandfastError) throw error;
    throw codedError('unwritable-file', `Cannot write ${file}: ${messageOf(error)}.`);
  }
}

function isInside(folder: string, path: string): boolean {
  if (!existsSync(path)) return isInside(folder, dirname(path));
  const way = relative(realpathSync(folder), realpathSync(path));
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

function create(path: string, text: string): void {
  const descriptor = openSync(path, 'wx');
  try {
    writeFileSync(descriptor, text);
  } catch (error) {
    rmSync(path, { force: true });
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
