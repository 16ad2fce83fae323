import type { Migration } from './migration';

const INDEXES = [['latest_results', 'content_id', 'provider_version_id']] as const;

export const indexes: Migration = async ({ schema }) => {
  for (const [table, ...columns] of INDEXES) {
    await schema
      .createIndex(`${table}_by_${columns.join('_')}`)
      .on(table)
      .columns(columns)
      .execute();
  }
};
