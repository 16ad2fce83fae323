import type { Migration } from './migration';

export const imports: Migration = async ({ schema }, { serialKey }) => {
  const statements = [
    schema
      .createTable('imports')
      .addColumn('id', serialKey)
      .addColumn('created_at', 'text', (column) => column.notNull())
      .addColumn('source', 'text', (column) => column.notNull().unique())
      .addColumn('finished_at', 'text'),
    schema.alterTable('applications').addColumn('imported_through', 'text'),
    ...['publications', 'results', 'placements'].map((table) =>
      schema.alterTable(table).addColumn('import_key', 'text'),
    ),
  ];
  for (const statement of statements) await statement.execute();
};
