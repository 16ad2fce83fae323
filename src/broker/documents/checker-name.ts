import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../../support/version';

const ROOT = join(__dirname, '../..');

const FOLDERS = ['broker/documents', 'analysis/openapi', 'core', 'support'];

let name: string | undefined;

/** Outcomes are kept under this name, so a release or a build that compares otherwise makes its own. */
export function checkerName(): string {
  return (name ??= `handfast ${VERSION} ${digestOfCode()}`);
}

function digestOfCode(): string {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(ROOT, folder, file)),
  );
  const hash = createHash('sha256');
  for (const file of files.filter((each) => each.endsWith('.js')).sort()) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 12);
}
