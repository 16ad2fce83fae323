import { sql, type RawBuilder } from 'kysely';
import type { Session } from '../../database/store';
import type { StoredPact } from '../../pacts/queries/publications';
import type { StoredVersion } from '../../registry/queries/find-versions';

/** A version that might stand in for one that blocks. */
export interface Candidate extends StoredVersion {
  /** False too when its application has no main branch. */
  isOffMainBranch: boolean;
}

/** Versions of one side of a pact, newer than those that block. */
export interface CandidateSearch {
  side: 'consumer' | 'provider';
  pact: StoredPact;
  newerThanId: number;
}

/**
 * One statement for all the searches. Of a provider: the newest versions that have ever passed the pact's content, and
 * the few newest that have a document. Of a consumer: the newest that have a pact with that provider.
 */
export async function findCandidates(
  session: Session,
  searches: CandidateSearch[],
  limits: { versions: number; documents: number },
): Promise<Candidate[]> {
  const newest = (rows: RawBuilder<unknown>, limit: number): RawBuilder<unknown> =>
    sql`select * from (${rows} order by 1 desc limit ${limit}) as newest`;
  const sets = searches.flatMap(({ side, pact, newerThanId }) => {
    const ofProvider = sql`provider_id = ${pact.providerId} and version_id > ${newerThanId}`;
    if (side === 'consumer')
      return newest(
        sql`select version_id from publications where consumer_id = ${pact.consumer.applicationId} and ${ofProvider}`,
        limits.versions,
      );
    const passes = sql`content_id = ${pact.contentId} and success = 1 and provider_version_id > ${newerThanId}`;
    return [
      newest(sql`select distinct provider_version_id from results where ${passes}`, limits.versions),
      newest(sql`select version_id from provider_contracts where ${ofProvider}`, limits.documents),
    ];
  });
  if (sets.length === 0) return [];
  const offMain = sql<number>`case when main_branch is null or (
    select 1 from branch_versions where version_id = versions.id and branch_id = (
      select id from branches where application_id = applications.id and branches.name = main_branch)
  ) = 1 then 0 else 1 end`;
  const rows = await session
    .selectFrom('versions')
    .innerJoin('applications', 'applications.id', 'application_id')
    .select(['versions.id', 'number', 'application_id as applicationId', 'name as application', offMain.as('offMain')])
    .where(sql<boolean>`versions.id in (${sql.join(sets, sql` union `)})`)
    .execute();
  return rows.map(({ offMain, ...version }) => ({ ...version, isOffMainBranch: offMain === 1 }));
}
