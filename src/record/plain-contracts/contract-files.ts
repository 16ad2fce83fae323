import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { codedError } from '../../support/errors';
import { expandGlob, isGlob } from '../../support/files/glob';
import { compareText } from '../../support/json';

/** The named files, and the JSON and YAML files anywhere below the named folders. A path may be a pattern. */
export function contractFiles(paths: readonly string[]): string[] {
  const files = paths.flatMap((path) => {
    const found = (isGlob(path) && !existsSync(path) ? expandGlob(path) : [path]).flatMap(filesAt);
    if (found.length > 0) return found;
    throw codedError('no-contracts', `There is no contract (*.json, *.yaml or *.yml) in ${path}.`);
  });
  return [...new Map(files.map((file) => [resolve(file), file])).values()];
}

function filesAt(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !entry.name.startsWith('.') && (entry.isDirectory() || /\.(json|ya?ml)$/i.test(entry.name)))
    .map(({ name }) => join(path, name))
    .sort(compareText)
    .flatMap(filesAt);
}
