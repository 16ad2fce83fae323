import type { Migration } from './migration';

/** A check now depends on the earlier documents too. Checks can be made again, and no older one would be used. */
export const earlierDocuments: Migration = async ({ schema }, { serialKey }) => {
  const statements = [
    schema.dropTable('document_checks'),
    schema
      .createTable('document_checks')
      .addColumn('id', serialKey)
      .addColumn('created_at', 'text', (column) => column.notNull())
      .addColumn('content_id', 'integer', (column) => column.notNull().references('contents.id'))
      .addColumn('openapi_id', 'integer', (column) => column.notNull().references('openapi_documents.id'))
      .addColumn('earlier', 'text', (column) => column.notNull())
      .addColumn('checker', 'text', (column) => column.notNull())
      .addColumn('expires_at', 'text')
      .addColumn('summary', 'text', (column) => column.notNull())
      .addColumn('findings', 'text', (column) => column.notNull())
      .addUniqueConstraint('document_checks_key', ['content_id', 'openapi_id', 'earlier', 'checker']),
    schema.createIndex('document_checks_by_openapi').on('document_checks').column('openapi_id'),
  ];
  for (const statement of statements) await statement.execute();
};
