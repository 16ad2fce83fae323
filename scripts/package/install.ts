import assert from 'node:assert/strict';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Folder } from './folder';
import { MANIFEST } from './manifest';
import { copyCheckout } from './pack';
import { words } from './release';

const NEEDED_TO_BUILD = /^(typescript|esbuild|@types\/(cross-spawn|express|pg)|msw|nock|zod)$/;

const INSTALL = words('npm install --prefer-offline --no-audit --no-fund --no-update-notifier');

export function install(project: Folder, ...args: string[]): Promise<string> {
  return project.run([...INSTALL, ...args]);
}

/** npm warns of each package that has a script to run, which would ask users to trust ours. */
export async function installWithoutWarning(project: Folder, tarball: string): Promise<void> {
  const output = await project.run(['sh', '-c', '"$@" 2>&1', 'sh', ...INSTALL, tarball]);
  assert.doesNotMatch(output, /warn.*script/i);
}

/**
 * The URL of a new repository that holds the checkout as it is now, committed or not. To build from it, npm installs
 * every development dependency, as `npm ci` does. A lean one lists only those that the build needs.
 */
export async function gitUrl(scratch: string, { lean }: { lean: boolean }): Promise<string> {
  const repository = new Folder(join(scratch, 'repository'));
  copyCheckout(repository, 'dist', '.handfast');
  if (lean) {
    const needed = Object.entries(MANIFEST.devDependencies).filter(([name]) => NEEDED_TO_BUILD.test(name));
    repository.write('package.json', { ...MANIFEST, devDependencies: Object.fromEntries(needed) });
  }
  await repository.run(words('git init --quiet'));
  await repository.run(words('git add --all'));
  await repository.run(
    words('git -c user.name=test -c user.email=test@example.invalid commit --quiet --no-gpg-sign --message Copy'),
  );
  return `git+${pathToFileURL(repository.path).href}`;
}
