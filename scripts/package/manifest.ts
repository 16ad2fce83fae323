import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ROOT } from './folder';

interface Manifest {
  name: string;
  license: string;
  engines: { node: string };
  exports: Record<string, string | { types: string }>;
  bin: { handfast: string };
  scripts: Record<string, string>;
  dependencies: Record<string, string>;
  peerDependencies: Record<string, string>;
  devDependencies: Record<string, string>;
}

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')) as Manifest;

/** The exports that are code: the name that a user imports, and the file of its types. */
export const ENTRY_POINTS = Object.entries(MANIFEST.exports).flatMap(([subpath, target]) =>
  typeof target === 'string' ? [] : [{ name: posix.join(MANIFEST.name, subpath), types: join(ROOT, target.types) }],
);
