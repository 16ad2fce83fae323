import type { Migration } from './migration';

export const signIns: Migration = ({ schema }, { serialKey }) =>
  schema
    .createTable('sign_ins')
    .addColumn('id', serialKey)
    .addColumn('created_at', 'text', (column) => column.notNull())
    .addColumn('digest', 'text', (column) => column.notNull().unique())
    .addColumn('holder', 'text', (column) => column.notNull())
    .execute();
