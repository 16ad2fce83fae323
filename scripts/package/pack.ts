import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, ROOT } from './folder';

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

/** Packs dist/ as it was last built. */
export async function pack(scratch: string): Promise<Tarball> {
  const flags = ['--json', '--offline', '--no-update-notifier', '--ignore-scripts'];
  const output = await new Folder(scratch).run(['npm', 'pack', ROOT, ...flags]);
  const [{ filename, files }] = JSON.parse(output) as [{ filename: string; files: { path: string }[] }];
  return { file: join(scratch, filename), contents: files.map(({ path }) => path) };
}
