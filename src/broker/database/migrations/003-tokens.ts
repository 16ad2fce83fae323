import type { Migration } from './migration';

export const tokens: Migration = ({ schema }, { serialKey }) =>
  schema
    .createTable('tokens')
    .addColumn('id', serialKey)
    .addColumn('created_at', 'text', (column) => column.notNull())
    .addColumn('public_id', 'text', (column) => column.notNull().unique())
    .addColumn('digest', 'text', (column) => column.notNull().unique())
    .addColumn('scope', 'text', (column) => column.notNull())
    .addColumn('application', 'text')
    .addColumn('description', 'text')
    .addColumn('revoked_at', 'text')
    .execute();
