import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { VERSION } from '../../version';

/** From src/ as from dist/, since the checker is a child process, which runs no TypeScript. */
export const BUILT = join(__dirname, '../../../dist');

const FOLDERS = ['broker/documents', 'openapi', 'pact', 'schema'];

let name: string | undefined;

/** Outcomes are kept under this name, so a release or a build that compares otherwise makes its own. */
export function checkerName(): string {
  return (name ??= `handfast ${VERSION} ${digestOfCode()}`);
}

function digestOfCode(): string {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(join(BUILT, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(BUILT, folder, file)),
  );
  const hash = createHash('sha256');
  for (const file of files.filter((each) => each.endsWith('.js')).sort()) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 12);
}
