import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, ROOT } from './folder';
import { MANIFEST } from './manifest';

export interface Tarball {
  file: string;
  contents: string[];
}

/** Copies the checkout as it is now, less what was installed and the top-level entries that are named. */
export function copyCheckout(copy: Folder, ...without: string[]): void {
  for (const name of readdirSync(ROOT).filter((each) => !['node_modules', '.git', ...without].includes(each))) {
    cpSync(join(ROOT, name), join(copy.path, name), { recursive: true });
  }
}

/** Packs dist/ as it was last built. It does so in a copy with no `prepare`, which npm 10 runs even if told not to. */
export async function pack(scratch: string): Promise<Tarball> {
  const copy = new Folder(join(scratch, 'packed'));
  copyCheckout(copy, '.handfast');
  copy.write('package.json', { ...MANIFEST, scripts: { ...MANIFEST.scripts, prepare: undefined } });
  const output = await copy.run(['npm', 'pack', '--json', '--offline', '--no-update-notifier']);
  const [{ filename, files }] = JSON.parse(output) as [{ filename: string; files: { path: string }[] }];
  return { file: join(copy.path, filename), contents: files.map(({ path }) => path) };
}
