import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import process from 'node:process';

/** Debian and Ubuntu keep the server's programs off the PATH, in a folder for each major version. */
const DEBIAN = '/usr/lib/postgresql';

function candidates() {
  const { POSTGRES_BIN, PATH = '' } = process.env;
  if (POSTGRES_BIN) return [POSTGRES_BIN];
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  return [...PATH.split(delimiter), ...versions.map((version) => join(DEBIAN, version, 'bin'))];
}

/** The paths of `initdb` and `postgres`, as the system installed them. */
export function findPrograms() {
  const ending = process.platform === 'win32' ? '.exe' : '';
  const found = candidates()
    .map((folder) => ({ initdb: join(folder, `initdb${ending}`), postgres: join(folder, `postgres${ending}`) }))
    .find((programs) => Object.values(programs).every((program) => existsSync(program)));
  if (found !== undefined) return found;
  throw new Error(
    "This needs PostgreSQL's programs. Install them, such as with `apt-get install postgresql`, " +
      'or set POSTGRES_BIN to the folder that holds initdb and postgres.',
  );
}
