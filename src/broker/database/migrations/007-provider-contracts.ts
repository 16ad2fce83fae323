import type { ColumnBuilderCallback, CreateTableBuilder } from 'kysely';
import type { Migration } from './migration';

const required: ColumnBuilderCallback = (column) => column.notNull();
const idOf =
  (table: string): ColumnBuilderCallback =>
  (column) =>
    column.notNull().references(`${table}.id`);

export const providerContracts: Migration = async ({ schema }, { serialKey }) => {
  const table = (name: string): CreateTableBuilder<string, string> =>
    schema.createTable(name).addColumn('id', serialKey).addColumn('created_at', 'text', required);

  const statements = [
    table('openapi_documents')
      .addColumn('digest', 'text', (column) => column.notNull().unique())
      .addColumn('text', 'text', required),

    table('provider_contracts')
      .addColumn('provider_id', 'integer', idOf('applications'))
      .addColumn('version_id', 'integer', idOf('versions'))
      .addColumn('openapi_id', 'integer', idOf('openapi_documents'))
      .addColumn('own_tests_passed', 'integer')
      .addColumn('own_tests', 'text')
      .addUniqueConstraint('provider_contracts_key', ['version_id']),
    schema
      .createIndex('provider_contracts_by_provider')
      .on('provider_contracts')
      .columns(['provider_id', 'version_id']),
    schema.createIndex('provider_contracts_by_openapi').on('provider_contracts').column('openapi_id'),

    table('document_checks')
      .addColumn('content_id', 'integer', idOf('contents'))
      .addColumn('openapi_id', 'integer', idOf('openapi_documents'))
      .addColumn('checker', 'text', required)
      .addColumn('expires_at', 'text')
      .addColumn('summary', 'text', required)
      .addColumn('findings', 'text', required)
      .addUniqueConstraint('document_checks_key', ['content_id', 'openapi_id', 'checker']),
    schema.createIndex('document_checks_by_openapi').on('document_checks').column('openapi_id'),
  ];
  for (const statement of statements) await statement.execute();
};
