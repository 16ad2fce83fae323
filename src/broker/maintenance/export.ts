import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codedError, codeOf, HandfastError, messageOf } from '../../support/errors';
import { schemaNumber, type Database } from '../database/migrate';
import { openDatabase } from '../database/open-store';
import type { Session } from '../database/store';
import { beginsLikeExport, headerOf, toText } from './export-file';
import { columnsOf, dataTablesOf, hasIds, pagesOf } from './queries/rows';

/** The number of rows in each table. */
export type RowCounts = Record<string, number>;

/** Writes one moment of the database to the file. It is not migrated, so this can be the backup before an upgrade. */
export async function exportDatabase(address: string, file: string): Promise<RowCounts> {
  const database = await openDatabase(address, { create: false });
  const draft = `${file}.${randomUUID()}.partial`;
  try {
    await refuseToReplace(file);
    await mkdir(dirname(file), { recursive: true });
    const counts: RowCounts = {};
    await database.store.read((session) =>
      writeFile(draft, toText(linesOf(session, database, counts)), { mode: 0o600 }),
    );
    await flush(draft);
    await rename(draft, file);
    if (process.platform !== 'win32') await flush(dirname(file));
    return counts;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    if (error instanceof HandfastError || codeOf(error) === undefined) throw error;
    throw codedError('unwritable-file', `Cannot write ${file}: ${messageOf(error)}`);
  } finally {
    await database.store.close();
  }
}

async function* linesOf(session: Session, database: Database, counts: RowCounts): AsyncGenerator<object[]> {
  const { dialect, name } = database;
  yield [headerOf(await schemaNumber(session, dialect, name))];
  for (const table of await dataTablesOf(session, database)) {
    const columns = await columnsOf(session, table);
    yield [{ table, columns, lastId: hasIds(table) ? await dialect.lastId(session, table) : 0 }];
    counts[table] = 0;
    for await (const page of pagesOf(session, table, columns)) {
      counts[table] += page.length;
      yield page;
    }
  }
}

/** Only an earlier export is overwritten, because a mistyped path could name the database itself. */
async function refuseToReplace(file: string): Promise<void> {
  const stats = await stat(file).catch(() => undefined);
  if (stats === undefined || (stats.isFile() && (stats.size === 0 || (await beginsLikeExport(file))))) return;
  throw codedError('file-exists', `${file} exists and is not an export, so it was not replaced.`);
}

async function flush(path: string): Promise<void> {
  const handle = await open(path, process.platform === 'win32' ? 'r+' : 'r');
  await handle.sync().finally(() => handle.close());
}
