import { sql, type Expression } from 'kysely';
import type { StoredPact } from '../../pacts/queries/publications';
import type { StoredVersion } from '../../registry/queries/find-versions';
import type { Session } from '../../database/store';

/** A version that might stand in for one that blocks. */
export interface Candidate extends StoredVersion {
  /** False too when its application has no main branch. */
  isOffMainBranch: boolean;
}

export interface Window {
  newerThanId: number;
  size: number;
}

/** The newest provider versions that have ever passed the pact's content, and the few newest that have a document. */
export function findProviderCandidates(
  session: Session,
  pact: StoredPact,
  window: Window,
  documents: number,
): Promise<Candidate[]> {
  const documented = session
    .selectFrom('provider_contracts')
    .select('version_id')
    .where('provider_id', '=', pact.providerId)
    .where('version_id', '>', window.newerThanId)
    .orderBy('version_id', 'desc')
    .limit(documents);
  const passed = session
    .selectFrom('results')
    .select('provider_version_id')
    .distinct()
    .where('content_id', '=', pact.contentId)
    .where('success', '=', 1)
    .where('provider_version_id', '>', window.newerThanId)
    .orderBy('provider_version_id', 'desc')
    .limit(window.size);
  return candidatesAmong(
    session,
    sql`(select * from ${passed} as passed union select * from ${documented} as documented)`,
  );
}

/** The newest versions of the pact's consumer that have a pact with its provider. */
export function findConsumerCandidates(session: Session, pact: StoredPact, window: Window): Promise<Candidate[]> {
  const ids = session
    .selectFrom('publications')
    .select('version_id')
    .where('consumer_id', '=', pact.consumer.applicationId)
    .where('provider_id', '=', pact.providerId)
    .where('version_id', '>', window.newerThanId)
    .orderBy('version_id', 'desc')
    .limit(window.size);
  return candidatesAmong(session, ids);
}

async function candidatesAmong(session: Session, ids: Expression<unknown>): Promise<Candidate[]> {
  const offMain = sql<number>`case when main_branch is null or (
    select 1 from branch_versions where version_id = versions.id and branch_id = (
      select id from branches where application_id = applications.id and branches.name = main_branch)
    ) = 1 then 0 else 1 end`;
  const rows = await session
    .selectFrom('versions')
    .innerJoin('applications', 'applications.id', 'application_id')
    .select(['versions.id', 'number', 'application_id as applicationId', 'name as application', offMain.as('offMain')])
    .where(sql<boolean>`versions.id in ${ids}`)
    .execute();
  return rows.map(({ offMain, ...version }) => ({ ...version, isOffMainBranch: offMain === 1 }));
}
