import { sql } from 'kysely';
import type { Database } from '../../database/migrate';
import type { UntypedSession } from '../../database/migrations/migration';
import type { Session } from '../../database/store';
import type { Tables } from '../../database/tables';

export type Value = string | number | null;

/** Every table with data, each after those that it refers to. */
const DATA_TABLES: readonly (keyof Tables)[] = [
  ...(['applications', 'labels', 'versions', 'cleaned_versions', 'branches', 'branch_versions', 'tags'] as const),
  ...(['integrations', 'contents', 'documents', 'publications', 'results', 'latest_results'] as const),
  ...(['unpublished_pacts', 'dropped_providers'] as const),
  ...(['openapi_documents', 'provider_contracts', 'document_checks'] as const),
  ...(['environments', 'placements', 'tokens', 'sign_ins', 'webhooks', 'deliveries', 'imports'] as const),
];

const PAGE_ROWS = 1000;
export const PAGE_CHARACTERS = 2_000_000;

/** Those that the database has, since an older one has fewer. */
export async function dataTablesOf(session: Session, { dialect }: Database): Promise<string[]> {
  const present = await dialect.listTables(session);
  return DATA_TABLES.filter((table) => present.includes(table));
}

export function hasIds(table: string): boolean {
  return table !== 'latest_results';
}

/** None for an empty table. */
export async function columnsOf(session: Session, table: string): Promise<string[]> {
  return Object.keys((await untyped(session).selectFrom(table).selectAll().limit(1).executeTakeFirst()) ?? {});
}

/** All rows in order, in pages that are small however long a row may be. */
export async function* pagesOf(session: Session, table: string, columns: string[]): AsyncGenerator<Value[][]> {
  if (columns.length === 0) return;
  const key = hasIds(table) ? 'id' : 'result_id';
  const lengths = columns.map((column) => sql`coalesce(length(cast(${sql.ref(column)} as text)), 0)`);
  const ordered = untyped(session).selectFrom(table).orderBy(key);
  for (let last = 0; ;) {
    const sizes = await ordered
      .where(key, '>', last)
      .select([sql.ref<number>(key).as('id'), sql<number>`${sql.join(lengths, sql` + `)}`.as('size')])
      .limit(PAGE_ROWS)
      .execute();
    if (sizes.length === 0) return;
    let characters = 0;
    for (const [index, { id, size }] of sizes.entries()) {
      characters += size;
      if (characters < PAGE_CHARACTERS && index < sizes.length - 1) continue;
      const rows = await ordered.where(key, '>', last).select(columns).where(key, '<=', id).execute();
      yield rows.map((row) => columns.map((column) => row[column] as Value));
      [last, characters] = [id, 0];
    }
  }
}

export async function insertRows(session: Session, table: string, rows: Record<string, Value>[]): Promise<void> {
  if (rows.length > 0) await untyped(session).insertInto(table).values(rows).execute();
}

/** The first table that holds more than a new database does. */
export async function findUsedTable(session: Session, tables: string[]): Promise<string | undefined> {
  for (const table of tables) {
    const rows = await untyped(session).selectFrom(table).selectAll().limit(3).execute();
    if (!rows.every((row) => table === 'environments' && isFirstEnvironment(row))) return table;
  }
  return undefined;
}

function isFirstEnvironment({ name, display_name, production, contacts }: Record<string, unknown>): boolean {
  return ['test,Test,0,[]', 'production,Production,1,[]'].includes([name, display_name, production, contacts].join());
}

export async function dropTables(session: Session, tables: string[]): Promise<void> {
  for (const table of [...tables.toReversed(), 'handfast_migrations']) await session.schema.dropTable(table).execute();
}

export async function deleteEnvironments(session: Session): Promise<void> {
  await session.deleteFrom('environments').execute();
}

function untyped(session: Session): UntypedSession {
  return session as unknown as UntypedSession;
}
