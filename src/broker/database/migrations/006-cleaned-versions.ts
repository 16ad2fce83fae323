import type { Migration } from './migration';

export const cleanedVersions: Migration = ({ schema }, { serialKey }) =>
  schema
    .createTable('cleaned_versions')
    .addColumn('id', serialKey)
    .addColumn('created_at', 'text', (column) => column.notNull())
    .addColumn('application_id', 'integer', (column) => column.notNull().references('applications.id'))
    .addColumn('number', 'text', (column) => column.notNull())
    .addUniqueConstraint('cleaned_versions_key', ['application_id', 'number'])
    .execute();
