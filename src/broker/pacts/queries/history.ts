import { sql } from 'kysely';
import type { Session } from '../../database/store';
import type { StoredPact } from './publications';

export interface ResultSummary {
  id: number;
  providerVersion: string;
  success: boolean;
  verifiedAt: string;
}

export interface EarlierFilter {
  /** A version's id. */
  before: number;
  /** On one of these. Without them, on any branch or none. */
  branches?: string[];
  /** With another content than the pact's. */
  isDistinct?: boolean;
  isOldest?: boolean;
}

/** The consumer's newest earlier version that has a pact with the same provider, or its oldest. */
export async function findEarlierPublisher(
  session: Session,
  { consumer, providerId, contentId }: StoredPact,
  { before, branches, isDistinct, isOldest }: EarlierFilter,
): Promise<{ id: number; number: string } | undefined> {
  if (branches?.length === 0) return undefined;
  let query = session
    .selectFrom('publications')
    .innerJoin('versions', 'versions.id', 'version_id')
    .select(['versions.id', 'number'])
    .where('consumer_id', '=', consumer.applicationId)
    .where('provider_id', '=', providerId)
    .where('version_id', '<', before);
  if (isDistinct) query = query.where('content_id', '!=', contentId);
  if (branches !== undefined) {
    query = query.where(sql<boolean>`exists (
      select 1 from branch_versions where version_id = publications.version_id and branch_id in (
        select id from branches where application_id = ${consumer.applicationId} and name in (${sql.join(branches)})))`);
  }
  return query
    .orderBy('version_id', isOldest ? 'asc' : 'desc')
    .limit(1)
    .executeTakeFirst();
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
