import type { Migration } from './migration';

export const descriptions: Migration = async ({ schema }, { serialKey }) => {
  const statements = [
    schema.alterTable('applications').addColumn('display_name', 'text'),
    schema.alterTable('applications').addColumn('repository_url', 'text'),
    schema.alterTable('applications').addColumn('updated_at', 'text'),
    schema.alterTable('results').addColumn('details', 'text'),
    schema
      .createTable('labels')
      .addColumn('id', serialKey)
      .addColumn('created_at', 'text', (column) => column.notNull())
      .addColumn('application_id', 'integer', (column) => column.notNull().references('applications.id'))
      .addColumn('name', 'text', (column) => column.notNull()),
    schema.createIndex('labels_by_application_id_name').on('labels').columns(['application_id', 'name']).unique(),
  ];
  for (const statement of statements) await statement.execute();
};
