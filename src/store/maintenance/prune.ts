import { sql } from 'kysely';
import { inBatches, type Session } from '../store';

/**
 * Removes a few versions that are no branch's head, and the pacts that only they had. All results of a version or of a
 * content go together, so a verdict can fall back to unknown but never to an older pass.
 */
export async function pruneVersions(session: Session, ids: number[]): Promise<void> {
  if (ids.length === 0) return;
  await session.deleteFrom('latest_results').where('provider_version_id', 'in', ids).execute();
  await session.deleteFrom('results').where('provider_version_id', 'in', ids).execute();
  for (const table of ['placements', 'tags', 'branch_versions'] as const) {
    await session.deleteFrom(table).where('version_id', 'in', ids).execute();
  }
  const pacts = await session
    .deleteFrom('publications')
    .where('version_id', 'in', ids)
    .returning(['content_id', 'document_id'])
    .execute();
  await session.deleteFrom('versions').where('id', 'in', ids).execute();

  const deleteUnused = (table: string, key: string, use: 'content_id' | 'document_id'): Promise<unknown> =>
    inBatches(
      pacts.map((pact) => pact[use]),
      async (batch) => {
        const statement = sql`delete from ${sql.table(table)} where ${sql.ref(key)} in (${sql.join(batch)})
          and not exists (select 1 from publications where publications.${sql.ref(use)} = ${sql.ref(`${table}.${key}`)})`;
        return (await statement.execute(session)).rows;
      },
    );
  await deleteUnused('latest_results', 'content_id', 'content_id');
  await deleteUnused('results', 'content_id', 'content_id');
  await deleteUnused('contents', 'id', 'content_id');
  await deleteUnused('documents', 'id', 'document_id');
}
