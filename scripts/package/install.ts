import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Folder } from './folder';
import { copyCheckout } from './pack';
import { words } from './release';

export function install(project: Folder, ...args: string[]): Promise<string> {
  return project.run([...words('npm install --prefer-offline --no-audit --no-fund --no-update-notifier'), ...args]);
}

/** The URL of a new repository that holds the checkout as it is now, committed or not. */
export async function gitUrl(scratch: string): Promise<string> {
  const repository = new Folder(join(scratch, 'repository'));
  copyCheckout(repository, 'dist', '.handfast');
  await repository.run(words('git init --quiet'));
  await repository.run(words('git add --all'));
  await repository.run(
    words('git -c user.name=test -c user.email=test@example.invalid commit --quiet --no-gpg-sign --message Copy'),
  );
  return `git+${pathToFileURL(repository.path).href}`;
}

/** Gives the path of a Node of that version. The package's install script fetches the one for this platform. */
export async function installNode(scratch: string, version: string): Promise<string> {
  const folder = new Folder(join(scratch, `node-${version}`));
  folder.write('package.json', { private: true });
  await install(folder, `node@${version}`);
  return join(folder.path, 'node_modules/node/bin/node');
}
