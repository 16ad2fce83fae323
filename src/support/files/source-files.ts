/** Which of a project's files are its source, and which of those are tests. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

export const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const NOT_SOURCES = /^(\.|(node_modules|dist|build|out|coverage)$)/;

/** The JavaScript and TypeScript files at any depth, but for those that were installed or built. */
export function sourceFilesIn(folder: string, names = SOURCE_FILE): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return NOT_SOURCES.test(entry.name) ? [] : sourceFilesIn(path, names);
      return names.test(entry.name) ? [path] : [];
    });
  } catch {
    // No runner can take tests from a folder that cannot be read.
    return [];
  }
}

const TEST_NAME = /[._-](test|spec|pact|contract)s?\.\w+$|(^|[/\\])(__tests__|tests?|specs?)[/\\]/;

/** Whether a path, as seen from the project's root, is one that runners take tests from. */
export function hasTestName(path: string): boolean {
  return TEST_NAME.test(path);
}
