import { sql } from 'kysely';
import type { KnownResult } from '../../../core/gate/facts';
import { inBatches, type Session } from '../../database/store';
import type { StoredInteraction } from '../../pacts/queries/results';
import { failuresOf } from '../../pacts/test-results';

/** The last result of each of the versions for each content that it provides, for any number of providers at once. */
export async function findGateResults(
  session: Session,
  contentIds: number[],
  versionIds: number[],
): Promise<KnownResult[]> {
  // A subquery, unlike a join, leaves the planner no way but the primary key, whatever its statistics say.
  const lastResultId = sql<number>`(
    select result_id from latest_results where provider_version_id = versions.id and content_id = contents.id)`;
  const rows = await inBatches(contentIds, (contents) =>
    inBatches(versionIds, (versions) =>
      session
        .selectFrom('contents')
        .innerJoin('versions', 'versions.application_id', 'contents.provider_id')
        .innerJoin('results', (join) => join.on('results.id', '=', lastResultId))
        .select(['contents.id as contentId', 'versions.id as providerVersionId', 'hash', 'results.id', 'success'])
        .select(['results.created_at as verifiedAt', 'results.build_url as buildUrl', 'by_other'])
        .select(sql<string>`case when success = 0 then interactions else '[]' end`.as('interactions'))
        .where('contents.id', 'in', contents)
        .where('versions.id', 'in', versions)
        .execute(),
    ),
  );
  return rows.map((row) => ({
    contentId: row.contentId,
    providerVersionId: row.providerVersionId,
    key: { hash: row.hash, id: row.id },
    verifiedAt: row.verifiedAt,
    success: row.success === 1,
    isByOther: row.by_other === 1,
    buildUrl: row.buildUrl ?? undefined,
    failures: failuresOf(JSON.parse(row.interactions) as StoredInteraction[]),
  }));
}
