import type { Session } from '../../database/store';
import type { StoredPact } from './publications';

export interface ResultSummary {
  id: number;
  providerVersion: string;
  success: boolean;
  verifiedAt: string;
}

/** The consumer's newest earlier version whose pact with this provider has another content. */
export async function findPreviousDistinct(session: Session, pact: StoredPact): Promise<string | undefined> {
  const version = await session
    .selectFrom('publications')
    .innerJoin('versions', 'versions.id', 'version_id')
    .select('number')
    .where('consumer_id', '=', pact.consumer.applicationId)
    .where('provider_id', '=', pact.providerId)
    .where('version_id', '<', pact.consumer.id)
    .where('content_id', '!=', pact.contentId)
    .orderBy('version_id', 'desc')
    .limit(1)
    .executeTakeFirst();
  return version?.number;
}

/** The last result of each provider version for a content, the most recent first. */
export async function findDecidingResults(
  session: Session,
  contentId: number,
  { limit, providerVersion }: { limit: number; providerVersion?: string },
): Promise<ResultSummary[]> {
  const query = session
    .selectFrom('results')
    .innerJoin('versions', 'versions.id', 'results.provider_version_id')
    .select(['results.id', 'number as providerVersion', 'success', 'results.created_at as verifiedAt'])
    .where('results.content_id', '=', contentId)
    .where('results.id', '=', (inner) =>
      inner
        .selectFrom('latest_results as latest')
        .select('result_id')
        .whereRef('latest.provider_version_id', '=', 'results.provider_version_id')
        .whereRef('latest.content_id', '=', 'results.content_id'),
    )
    .orderBy('results.id', 'desc')
    .limit(limit);
  const rows = await (providerVersion === undefined ? query : query.where('number', '=', providerVersion)).execute();
  return rows.map((row) => ({ ...row, success: row.success === 1 }));
}
