import type { Migration } from './migration';

const INDEXES = [
  // Removing a content looks here for what refers to it.
  ['latest_results', 'content_id', 'provider_version_id'],
  // Work-in-progress pacts are those published since a date.
  ['publications', 'provider_id', 'created_at', 'version_id'],
] as const;

export const indexes: Migration = async ({ schema }) => {
  for (const [table, ...columns] of INDEXES) {
    await schema
      .createIndex(`${table}_by_${columns.join('_')}`)
      .on(table)
      .columns(columns)
      .execute();
  }
};
