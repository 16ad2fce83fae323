import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from '../bytes';
import { codedError, codeOf, messageOf } from '../errors';
import { compareText } from '../json';
import { expandGlob, isGlob } from './glob';

export const MAX_PACT_BYTES = 64 * 1024 * 1024;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder, and a file is needed here',
};

export interface PactText {
  /** Where it came from, for messages. */
  source: string;
  text: string;
  /** It was found in a folder or by a pattern, not named itself. */
  isFromFolder?: boolean;
}

/** Reads the named files, and the `.json` files directly inside the named folders. A path may be a pattern. */
export function readPactFiles(paths: readonly string[], { allowEmptyFolder = false } = {}): PactText[] {
  const files = listPactFiles(paths, allowEmptyFolder);
  return files.map((file) => ({ source: file, text: readTextFile(file), isFromFolder: !paths.includes(file) }));
}

export function listPactFiles(paths: readonly string[], allowEmptyFolder = false): string[] {
  return [...new Set(paths.flatMap(matchesOf).flatMap((path) => filesAt(path, allowEmptyFolder)))];
}

function matchesOf(path: string): string[] {
  if (!isGlob(path) || existsSync(path)) return [path];
  const matches = explainingFailure(path, () => expandGlob(path));
  if (matches.length === 0) throw codedError('no-pacts', `Nothing matches the pattern ${path}.`);
  return matches;
}

function filesAt(path: string, allowEmptyFolder: boolean): string[] {
  if (!explainingFailure(path, () => statSync(path)).isDirectory()) return [path];
  const names = explainingFailure(path, () => readdirSync(path));
  const pacts = names.filter((name) => /^[^.].*\.json$/i.test(name)).sort(compareText);
  if (pacts.length === 0 && !allowEmptyFolder) {
    throw codedError('no-pacts', `The folder ${path} holds no pact files (*.json).`);
  }
  return pacts.map((name) => join(path, name));
}

export function readTextFile(file: string): string {
  if (explainingFailure(file, () => statSync(file)).size > MAX_PACT_BYTES) {
    throw codedError('too-large', `${file} is larger than the limit of ${MAX_PACT_BYTES / 2 ** 20} MB.`);
  }
  return decodeText(
    explainingFailure(file, () => readFileSync(file)),
    file,
  );
}

function explainingFailure<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    const cause = CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
    throw codedError('unreadable-file', `Cannot read ${path}: ${cause}.`);
  }
}
