import { sql } from 'kysely';
import { inBatches, now, type Session } from '../../database/store';

/**
 * Removes a few versions that are no branch's head, and the pacts that only they had. All results of a version or of a
 * content go together, so a verdict can fall back to unknown but never to an older pass.
 */
export async function pruneVersions(session: Session, ids: number[]): Promise<void> {
  if (ids.length === 0) return;
  await noteCleaned(session, ids);
  const judged = await session
    .deleteFrom('latest_results')
    .where('provider_version_id', 'in', ids)
    .returning('content_id')
    .execute();
  await session.deleteFrom('results').where('provider_version_id', 'in', ids).execute();
  for (const table of ['placements', 'tags', 'branch_versions', 'unpublished_pacts', 'dropped_providers'] as const) {
    await session.deleteFrom(table).where('version_id', 'in', ids).execute();
  }
  await prunePacts(session, ids);
  await pruneContents(
    session,
    judged.map(({ content_id }) => content_id),
  );
  await pruneProviderContracts(session, ids);
  await session.deleteFrom('versions').where('id', 'in', ids).execute();
}

/** The pacts of these versions: with one provider, or with any. */
export async function prunePacts(session: Session, versionIds: number[], providerId?: number): Promise<void> {
  const query = session
    .deleteFrom('publications')
    .where('version_id', 'in', versionIds)
    .returning(['content_id', 'document_id']);
  const pacts = await (providerId === undefined ? query : query.where('provider_id', '=', providerId)).execute();
  await pruneContents(
    session,
    pacts.map((pact) => pact.content_id),
  );
  const documents = await findUnused(
    session,
    'documents',
    pacts.map((pact) => pact.document_id),
  );
  await inBatches(documents, (batch) => session.deleteFrom('documents').where('id', 'in', batch).execute());
}

/** A content with a failure stays as long as that provider version. Otherwise a rollback could bring the pact back, and a document pass it. */
async function pruneContents(session: Session, ids: number[]): Promise<void> {
  const unused = await findUnused(session, 'contents', ids);
  const failed = await inBatches(unused, (batch) =>
    session
      .selectFrom('latest_results')
      .innerJoin('results', 'results.id', 'result_id')
      .select('latest_results.content_id as id')
      .where('latest_results.content_id', 'in', batch)
      .where('success', '=', 0)
      .execute(),
  );
  const kept = new Set(failed.map(({ id }) => id));
  await removeContents(
    session,
    unused.filter((id) => !kept.has(id)),
  );
}

export async function removeContents(session: Session, ids: number[]): Promise<void> {
  await inBatches(ids, async (batch) => {
    for (const table of ['latest_results', 'results', 'document_checks'] as const)
      await session.deleteFrom(table).where('content_id', 'in', batch).execute();
    return session.deleteFrom('contents').where('id', 'in', batch).execute();
  });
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

/** Notes those of the versions that have pacts, before they are removed. */
async function noteCleaned(session: Session, versionIds: number[]): Promise<void> {
  await session
    .insertInto('cleaned_versions')
    .columns(['application_id', 'number', 'created_at'])
    .expression(
      session
        .selectFrom('versions')
        .select((row) => ['application_id', 'number', row.val(now()).as('created_at')])
        .where(
          'id',
          'in',
          session.selectFrom('publications').select('version_id').where('version_id', 'in', versionIds),
        ),
    )
    .execute();
}

/** Removes the note that `clean` left for a version, and resolves to whether there was one. */
export async function takeCleanedNote(session: Session, applicationId: number, number: string): Promise<boolean> {
  const note = await session
    .deleteFrom('cleaned_versions')
    .where('application_id', '=', applicationId)
    .where('number', '=', number)
    .returning('id')
    .executeTakeFirst();
  return note !== undefined;
}
