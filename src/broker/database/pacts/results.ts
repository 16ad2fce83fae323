import type { FailedInteraction } from '../../../core/gate/facts';
import { now, type Session } from '../store';

export type StoredInteraction = FailedInteraction & { success: boolean; error?: string };

export interface NewResult {
  contentId: number;
  providerVersionId: number;
  success: boolean;
  isWip: boolean;
  buildUrl?: string;
  interactions: StoredInteraction[];
  /** JSON. */
  details?: string;
}

export interface StoredResult extends Pick<NewResult, 'success' | 'buildUrl' | 'interactions' | 'details'> {
  id: number;
  providerVersion: string;
  verifiedAt: string;
}

export async function insertResult(session: Session, result: NewResult): Promise<number> {
  const key = { content_id: result.contentId, provider_version_id: result.providerVersionId };
  const { id } = await session
    .insertInto('results')
    .values({
      ...key,
      success: result.success ? 1 : 0,
      wip: result.isWip ? 1 : 0,
      build_url: result.buildUrl ?? null,
      interactions: JSON.stringify(result.interactions),
      details: result.details ?? null,
      created_at: now(),
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  await session
    .insertInto('latest_results')
    .values({ ...key, result_id: id })
    .onConflict((conflict) => conflict.columns(['provider_version_id', 'content_id']).doUpdateSet({ result_id: id }))
    .execute();
  return id;
}

export async function findResult(session: Session, contentId: number, id: number): Promise<StoredResult | undefined> {
  const row = await session
    .selectFrom('results')
    .innerJoin('versions', 'versions.id', 'provider_version_id')
    .select(['number as providerVersion', 'results.created_at as verifiedAt', 'results.build_url as buildUrl'])
    .select(['success', 'interactions', 'details'])
    .where('results.id', '=', id)
    .where('content_id', '=', contentId)
    .executeTakeFirst();
  return (
    row && {
      ...row,
      id,
      success: row.success === 1,
      buildUrl: row.buildUrl ?? undefined,
      interactions: JSON.parse(row.interactions) as StoredInteraction[],
      details: row.details ?? undefined,
    }
  );
}
