import { sql, type ColumnBuilderCallback, type CreateTableBuilder } from 'kysely';
import { schemaCoverageOf } from '../../../core/pact/schema-coverage';
import { isObject, parseJson } from '../../../support/json';
import type { Migration, UntypedSession } from './migration';

const required: ColumnBuilderCallback = (column) => column.notNull();
const zero: ColumnBuilderCallback = (column) => column.notNull().defaultTo(0);

export const evidence: Migration = async (session, { serialKey }) => {
  const { schema } = session;
  const providersOfVersions = (name: string): CreateTableBuilder<string, string> =>
    schema
      .createTable(name)
      .addColumn('id', serialKey)
      .addColumn('created_at', 'text', required)
      .addColumn('consumer_id', 'integer', (column) => column.notNull().references('applications.id'))
      .addColumn('version_id', 'integer', (column) => column.notNull().references('versions.id'))
      .addColumn('provider', 'text', required)
      .addUniqueConstraint(`${name}_key`, ['version_id', 'provider']);

  const statements = [
    schema.alterTable('applications').addColumn('was_placed', 'integer', zero),
    schema.alterTable('versions').addColumn('is_excused', 'integer', zero),
    schema.alterTable('publications').addColumn('is_whole', 'integer', zero),
    schema.alterTable('contents').addColumn('schemas', 'text', (column) => column.notNull().defaultTo('none')),
    schema.alterTable('contents').addColumn('unchecked_parts', 'integer', zero),
    schema.alterTable('results').addColumn('by_other', 'integer', zero),
    providersOfVersions('unpublished_pacts'),
    schema.createIndex('unpublished_pacts_by_provider').on('unpublished_pacts').columns(['provider', 'consumer_id']),
    providersOfVersions('dropped_providers'),
    schema.createIndex('dropped_providers_by_consumer').on('dropped_providers').column('consumer_id'),
  ];
  for (const statement of statements) await statement.execute();

  await sql`update applications set was_placed = 1 where id in (select application_id from placements)`.execute(
    session,
  );
  await sql`update versions set is_excused = 1`.execute(session);
  // A result without details went straight into the database, which only Handfast does.
  await sql`update results set by_other = 1 where details not like '%"verifiedBy":{"implementation":"Handfast"%'`.execute(
    session,
  );
  await countStoredSchemas(session);

  const lastOwn = sql`select max(id) from results as own where own.by_other = 0
    and own.content_id = latest_results.content_id and own.provider_version_id = latest_results.provider_version_id`;
  // Another verifier's pass has replaced Handfast's own result, of a pact whose schemas it could not see.
  await sql`update latest_results set result_id = coalesce((${lastOwn}), result_id)
    where content_id in (select id from contents where schemas = 'carried')
    and result_id in (select id from results where by_other = 1 and success = 1)`.execute(session);
};

async function countStoredSchemas(session: UntypedSession): Promise<void> {
  const { rows: contents } = await sql<{ id: number; document: number }>`
    select content_id as id, min(document_id) as document from publications
    where document_id in (select id from documents where text like '%"handfast"%') group by content_id`.execute(
    session,
  );
  for (const { id, document } of contents) {
    const { rows } = await sql<{ text: string }>`select text from documents where id = ${document}`.execute(session);
    const pact = parseJson(rows[0]?.text ?? '{}', 'A stored pact');
    if (!isObject(pact)) continue;
    const { schemas, unchecked } = schemaCoverageOf(pact);
    await sql`update contents set schemas = ${schemas}, unchecked_parts = ${unchecked} where id = ${id}`.execute(
      session,
    );
  }
}
