import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';

const isRoot = process.getuid?.() === 0;

/** PostgreSQL refuses to run as root, so root runs it as `nobody`. */
export const account = isRoot ? { uid: 65534, gid: 65534 } : {};
export const USER = 'handfast';
export const PASSWORD = 'loopback-secret';

const parent = isRoot ? '/tmp' : tmpdir();

export function newFolder() {
  return handOver(fs.mkdtempSync(join(parent, 'handfast-postgres-')));
}

export function handOver(folder) {
  if (!isRoot) return folder;
  for (const entry of ['', ...fs.readdirSync(folder, { recursive: true })]) {
    fs.lchownSync(join(folder, entry), account.uid, account.gid);
  }
  return folder;
}

/** The data folder of an empty cluster, to be copied. It is kept between runs because initdb takes seconds. */
export function emptyCluster(initdb) {
  const version = execFileSync(initdb, ['--version'], { encoding: 'utf8' }).replaceAll(/\W+/g, '-');
  const home = join(parent, `handfast-${version}${process.getuid?.()}`);
  const data = join(home, 'data');
  if (fs.existsSync(home)) return data;

  const draft = newFolder();
  try {
    fs.writeFileSync(join(draft, 'password'), PASSWORD);
    const flags = ['-D', 'data', '-U', USER, '--pwfile=password', '--auth=md5', '-E', 'UTF8', '--no-locale'];
    const options = { ...account, cwd: handOver(draft), stdio: 'pipe' };
    execFileSync(initdb, [...flags, '--no-sync', '--wal-segsize=1'], options);
    fs.renameSync(draft, home);
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true });
    // Another run may have been quicker.
    if (!fs.existsSync(home)) throw error;
  }
  return data;
}
