/** Where a folder lies in a monorepo. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';

/** The nearest folder, from this path up, that has a `package.json`. */
export function packageOf(path: string): string | undefined {
  return foldersFrom(path).find((folder) => existsSync(join(folder, 'package.json')));
}

/** The root of the monorepo that this path is in. */
export function workspaceOf(path: string): string | undefined {
  return foldersFrom(path).find(
    (folder) =>
      existsSync(join(folder, 'pnpm-workspace.yaml')) ||
      (existsSync(join(folder, 'package.json')) &&
        /"workspaces"\s*:/.test(readFileSync(join(folder, 'package.json'), 'utf8'))),
  );
}

/** Such as `packages/cart`. Undefined outside a monorepo, and at its root. */
export function partOf(path: string): string | undefined {
  const own = packageOf(path);
  const workspace = own && workspaceOf(own);
  return own && workspace && own !== workspace ? relative(workspace, own).replaceAll(sep, '/') : undefined;
}

function foldersFrom(path: string): string[] {
  const here = resolve(path);
  return dirname(here) === here ? [here] : [here, ...foldersFrom(dirname(here))];
}
