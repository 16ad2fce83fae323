import { randomUUID } from 'node:crypto';
import { sql, type ColumnBuilderCallback, type CreateIndexBuilder, type CreateTableBuilder } from 'kysely';
import { now } from '../store';
import type { Migration } from './migration';

const required: ColumnBuilderCallback = (column) => column.notNull();
const unique: ColumnBuilderCallback = (column) => column.notNull().unique();
const idOf =
  (table: string): ColumnBuilderCallback =>
  (column) =>
    column.notNull().references(`${table}.id`);

export const firstTables: Migration = async (session, { serialKey }) => {
  const table = (name: string): CreateTableBuilder<string, string> =>
    session.schema.createTable(name).addColumn('id', serialKey).addColumn('created_at', 'text', required);
  const index = (name: string, ...columns: string[]): CreateIndexBuilder<string> =>
    session.schema
      .createIndex(`${name}_by_${columns.join('_')}`)
      .on(name)
      .columns(columns);

  // Each reference is also indexed from the other side, so that deleting old versions scans nothing.
  const statements = [
    table('applications')
      .addColumn('name', 'text', unique)
      .addColumn('resemblance_key', 'text', required)
      .addColumn('main_branch', 'text'),
    index('applications', 'resemblance_key'),

    table('versions')
      .addColumn('application_id', 'integer', idOf('applications'))
      .addColumn('number', 'text', required)
      .addColumn('build_url', 'text'),
    index('versions', 'application_id', 'number').unique(),
    index('versions', 'application_id', 'id'),

    table('branches')
      .addColumn('application_id', 'integer', idOf('applications'))
      .addColumn('name', 'text', required)
      .addColumn('head_version_id', 'integer', idOf('versions')),
    index('branches', 'application_id', 'name').unique(),
    index('branches', 'head_version_id'),

    table('branch_versions')
      .addColumn('branch_id', 'integer', idOf('branches'))
      .addColumn('version_id', 'integer', idOf('versions')),
    index('branch_versions', 'branch_id', 'version_id').unique(),
    index('branch_versions', 'version_id'),

    table('tags')
      .addColumn('application_id', 'integer', idOf('applications'))
      .addColumn('name', 'text', required)
      .addColumn('version_id', 'integer', idOf('versions')),
    index('tags', 'application_id', 'name', 'version_id').unique(),
    index('tags', 'version_id'),

    table('integrations')
      .addColumn('provider_id', 'integer', idOf('applications'))
      .addColumn('consumer_id', 'integer', idOf('applications')),
    index('integrations', 'provider_id', 'consumer_id').unique(),
    index('integrations', 'consumer_id'),

    table('contents')
      .addColumn('provider_id', 'integer', idOf('applications'))
      .addColumn('consumer_id', 'integer', idOf('applications'))
      .addColumn('hash', 'text', required),
    index('contents', 'provider_id', 'consumer_id', 'hash').unique(),

    table('documents').addColumn('digest', 'text', unique).addColumn('text', 'text', required),

    table('publications')
      .addColumn('consumer_id', 'integer', idOf('applications'))
      .addColumn('version_id', 'integer', idOf('versions'))
      .addColumn('provider_id', 'integer', idOf('applications'))
      .addColumn('content_id', 'integer', idOf('contents'))
      .addColumn('document_id', 'integer', idOf('documents')),
    index('publications', 'version_id', 'provider_id').unique(),
    index('publications', 'consumer_id', 'provider_id', 'version_id'),
    index('publications', 'content_id'),
    index('publications', 'document_id'),

    table('results')
      .addColumn('content_id', 'integer', idOf('contents'))
      .addColumn('provider_version_id', 'integer', idOf('versions'))
      .addColumn('success', 'integer', required)
      .addColumn('wip', 'integer', (column) => column.notNull().defaultTo(0))
      .addColumn('build_url', 'text')
      .addColumn('interactions', 'text', required),
    index('results', 'content_id', 'success', 'provider_version_id'),
    index('results', 'provider_version_id'),

    session.schema
      .createTable('latest_results')
      .addColumn('provider_version_id', 'integer', idOf('versions'))
      .addColumn('content_id', 'integer', idOf('contents'))
      .addColumn('result_id', 'integer', idOf('results'))
      .addPrimaryKeyConstraint('latest_results_key', ['provider_version_id', 'content_id']),
    index('latest_results', 'result_id'),

    table('environments')
      .addColumn('uuid', 'text', unique)
      .addColumn('name', 'text', unique)
      .addColumn('display_name', 'text', required)
      .addColumn('production', 'integer', required)
      .addColumn('contacts', 'text', required),

    table('placements')
      .addColumn('uuid', 'text', unique)
      .addColumn('kind', 'text', required)
      .addColumn('environment_id', 'integer', idOf('environments'))
      .addColumn('application_id', 'integer', idOf('applications'))
      .addColumn('version_id', 'integer', idOf('versions'))
      .addColumn('slot', 'text', required)
      .addColumn('ended_at', 'text'),
    index('placements', 'application_id', 'environment_id', 'kind', 'slot')
      .unique()
      .where(sql.ref('ended_at'), 'is', null),
    index('placements', 'version_id', 'ended_at'),

    session.insertInto('environments').values(
      [
        { name: 'test', display_name: 'Test', production: 0 },
        { name: 'production', display_name: 'Production', production: 1 },
      ].map((environment) => ({ ...environment, uuid: randomUUID(), contacts: '[]', created_at: now() })),
    ),
  ];
  for (const statement of statements) await statement.execute();
};
