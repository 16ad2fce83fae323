import { sql } from 'kysely';
import { inBatches, type Session } from '../../database/store';
import { noteCleaned } from './cleaned-versions';

/**
 * Removes a few versions that are no branch's head, and the pacts that only they had. All results of a version or of a
 * content go together, so a verdict can fall back to unknown but never to an older pass.
 */
export async function pruneVersions(session: Session, ids: number[]): Promise<void> {
  if (ids.length === 0) return;
  await noteCleaned(session, ids);
  await session.deleteFrom('latest_results').where('provider_version_id', 'in', ids).execute();
  await session.deleteFrom('results').where('provider_version_id', 'in', ids).execute();
  for (const table of ['placements', 'tags', 'branch_versions', 'unpublished_pacts', 'dropped_providers'] as const) {
    await session.deleteFrom(table).where('version_id', 'in', ids).execute();
  }
  const pacts = await session
    .deleteFrom('publications')
    .where('version_id', 'in', ids)
    .returning(['content_id', 'document_id'])
    .execute();
  await pruneProviderContracts(session, ids);
  await session.deleteFrom('versions').where('id', 'in', ids).execute();

  const contents = await findUnused(
    session,
    'contents',
    pacts.map((pact) => pact.content_id),
  );
  await inBatches(contents, async (batch) => {
    await session.deleteFrom('latest_results').where('content_id', 'in', batch).execute();
    await session.deleteFrom('results').where('content_id', 'in', batch).execute();
    await session.deleteFrom('document_checks').where('content_id', 'in', batch).execute();
    return session.deleteFrom('contents').where('id', 'in', batch).execute();
  });
  const documents = await findUnused(
    session,
    'documents',
    pacts.map((pact) => pact.document_id),
  );
  await inBatches(documents, (batch) => session.deleteFrom('documents').where('id', 'in', batch).execute());
}

async function pruneProviderContracts(session: Session, versionIds: number[]): Promise<void> {
  const contracts = await session
    .deleteFrom('provider_contracts')
    .where('version_id', 'in', versionIds)
    .returning('openapi_id')
    .execute();
  const unused = await findUnused(
    session,
    'openapi_documents',
    contracts.map((contract) => contract.openapi_id),
  );
  await inBatches(unused, async (batch) => {
    await session.deleteFrom('document_checks').where('openapi_id', 'in', batch).execute();
    return session.deleteFrom('openapi_documents').where('id', 'in', batch).execute();
  });
}

/** The table and the column that refer to each. */
const USES = {
  contents: ['publications', 'content_id'],
  documents: ['publications', 'document_id'],
  openapi_documents: ['provider_contracts', 'openapi_id'],
} as const;

async function findUnused(session: Session, table: keyof typeof USES, ids: number[]): Promise<number[]> {
  const [user, column] = USES[table];
  const rows = await inBatches(ids, (batch) =>
    session
      .selectFrom(table)
      .select('id')
      .where('id', 'in', batch)
      .where(
        sql<boolean>`not exists (select 1 from ${sql.table(user)} where ${sql.ref(column)} = ${sql.ref(`${table}.id`)})`,
      )
      .execute(),
  );
  return rows.map(({ id }) => id);
}
