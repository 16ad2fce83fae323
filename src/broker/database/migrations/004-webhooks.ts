import type { ColumnBuilderCallback, CreateIndexBuilder, CreateTableBuilder } from 'kysely';
import type { Migration } from './migration';

const required: ColumnBuilderCallback = (column) => column.notNull();

export const webhooks: Migration = async ({ schema }, { serialKey }) => {
  const table = (name: string): CreateTableBuilder<string, string> =>
    schema
      .createTable(name)
      .addColumn('id', serialKey)
      .addColumn('created_at', 'text', required)
      .addColumn('uuid', 'text', (column) => column.notNull().unique());
  const deliveriesBy = (...columns: string[]): CreateIndexBuilder<string> =>
    schema
      .createIndex(`deliveries_by_${columns.join('_')}`)
      .on('deliveries')
      .columns(columns);

  const statements = [
    table('webhooks')
      .addColumn('updated_at', 'text', required)
      .addColumn('description', 'text')
      .addColumn('enabled', 'integer', required)
      .addColumn('events', 'text', required)
      .addColumn('consumer_name', 'text')
      .addColumn('consumer_label', 'text')
      .addColumn('provider_name', 'text')
      .addColumn('provider_label', 'text')
      .addColumn('request', 'text', required),

    table('deliveries')
      .addColumn('webhook_id', 'integer', (column) => column.notNull().references('webhooks.id'))
      .addColumn('occasion', 'text', required)
      .addColumn('state', 'text', required)
      .addColumn('attempts', 'integer', required)
      .addColumn('outcome', 'text')
      .addColumn('due_at', 'text')
      .addColumn('finished_at', 'text'),
    deliveriesBy('webhook_id', 'id'),
    deliveriesBy('webhook_id', 'due_at', 'id'),
    deliveriesBy('finished_at'),
  ];
  for (const statement of statements) await statement.execute();
};
