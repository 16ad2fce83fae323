import { codedError } from '../../support/errors';
import {
  dataTablesOf,
  deleteEnvironments,
  dropTables,
  findUsedTable,
  hasIds,
  insertRows,
  PAGE_CHARACTERS,
  type Value,
} from './queries/rows';
import { migrate, schemaNumber, type Database } from '../database/migrate';
import { openDatabase } from '../database/open-store';
import type { Session } from '../database/store';
import type { RowCounts } from './export';
import { beginsLikeExport, damaged, readExport, unreadable, type Heading } from './export-file';

const BATCH_ROWS = 200;

/** One transaction: the tables as they were at the export, its rows, and then the migrations since. */
export async function restoreDatabase(address: string, file: string): Promise<RowCounts> {
  const schema = await checkExport(file);
  const database = await openDatabase(address, { create: true });
  try {
    return await database.store.write(async (session) => {
      await prepareTables(session, database, schema);
      const counts = await loadRows(session, database, file);
      await migrate(session, database);
      return counts;
    });
  } finally {
    await database.store.close();
  }
}

/** Reads all of it before the database is touched, so that damage is named as such. Gives its schema. */
async function checkExport(file: string): Promise<number> {
  const isExport = await beginsLikeExport(file).catch((error: unknown) => Promise.reject(unreadable(file, error)));
  if (!isExport) throw codedError('not-an-export', `${file} was not written by "handfast export".`);
  let schema = 0;
  for await (const entry of readExport(file)) if ('schema' in entry) schema = entry.schema;
  return schema;
}

async function prepareTables(session: Session, database: Database, schema: number): Promise<void> {
  const present = await schemaNumber(session, database.dialect, database.name);
  const tables = await dataTablesOf(session, database);
  const used = await findUsedTable(session, tables);
  if (used !== undefined) {
    const message = `${database.name} already holds ${used}, and was not changed. Restore into a new database.`;
    throw codedError('database-not-empty', message);
  }
  if (present > schema) await dropTables(session, tables);
  await migrate(session, database, schema);
  await deleteEnvironments(session);
}

async function loadRows(session: Session, database: Database, file: string): Promise<RowCounts> {
  const awaited = new Set(await dataTablesOf(session, database));
  const headings: Heading[] = [];
  const counts: RowCounts = {};
  let batch: Record<string, Value>[] = [];
  let characters = 0;
  const flush = async (): Promise<void> => {
    const table = headings.at(-1)?.table;
    if (table === undefined) return;
    await insertRows(session, table, batch);
    counts[table] = (counts[table] ?? 0) + batch.length;
    [batch, characters] = [[], 0];
  };

  for await (const entry of readExport(file)) {
    if ('table' in entry) {
      await flush();
      if (!awaited.delete(entry.table)) throw damaged(file, `its table "${entry.table}" is unknown or repeated`);
      headings.push(entry);
    } else if ('row' in entry) {
      const columns = headings.at(-1)?.columns ?? [];
      batch.push(Object.fromEntries(columns.map((column, index) => [column, entry.row[index] ?? null])));
      characters += entry.characters;
      if (batch.length === BATCH_ROWS || characters >= PAGE_CHARACTERS) await flush();
    }
  }
  await flush();
  const [missing] = awaited;
  if (missing !== undefined) throw damaged(file, `it lacks the table "${missing}"`);
  for (const { table, lastId } of headings) {
    if (hasIds(table) && lastId > 0) await database.dialect.continueFrom(session, table, lastId);
  }
  return counts;
}
