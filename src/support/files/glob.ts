import { readdirSync, type Dirent } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { codeOf } from '../errors';
import { compareText } from '../json';

export function isGlob(path: string): boolean {
  return /[*?[]/.test(path);
}

/** The paths that match `*`, `?`, `[a-z]`, `[!a-z]` and `**`. As in a shell, no wildcard matches a leading dot. */
export function expandGlob(pattern: string): string[] {
  const folder = dirname(`${pattern.slice(0, pattern.search(/[*?[]/))}x`);
  const rest = relative(folder, pattern).split(sep).join('/');
  // The library passes over a folder that it cannot read, which may hold a pact.
  const failures: unknown[] = [];
  const read = (path: string): Dirent[] => {
    try {
      return readdirSync(path, { withFileTypes: true });
    } catch (error) {
      if (!['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) failures.push(error);
      return [];
    }
  };
  const found = globSync(rest.replace(/[(){}|]|^!/g, '\\$&'), {
    cwd: folder,
    onlyFiles: false,
    expandDirectories: false,
    fs: { readdirSync: read as unknown as typeof readdirSync },
  });
  if (failures.length > 0) throw failures[0];
  return found.map((path) => join(folder, path.replace(/\/$/, ''))).sort(compareText);
}
