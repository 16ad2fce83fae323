import type { FailedInteraction } from '../../../core/gate/facts';
import { now, type Session } from '../../database/store';

export type StoredInteraction = FailedInteraction & { success: boolean; error?: string; brokeSchema?: boolean };

export interface NewResult {
  contentId: number;
  providerVersionId: number;
  success: boolean;
  isWip: boolean;
  isByOther: boolean;
  /** An earlier result that goes on counting in place of this one. */
  outrankedBy?: number;
  buildUrl?: string;
  interactions: StoredInteraction[];
  /** JSON. */
  details?: string;
  /** For one that is imported. */
  origin?: { key: string; verifiedAt: string };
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
      by_other: result.isByOther ? 1 : 0,
      build_url: result.buildUrl ?? null,
      interactions: JSON.stringify(result.interactions),
      details: result.details ?? null,
      created_at: result.origin?.verifiedAt ?? now(),
      import_key: result.origin?.key ?? null,
    })
    .returning('id')
    .executeTakeFirstOrThrow();
  const counting = { result_id: result.outrankedBy ?? id };
  await session
    .insertInto('latest_results')
    .values({ ...key, ...counting })
    .onConflict((conflict) => conflict.columns(['provider_version_id', 'content_id']).doUpdateSet(counting))
    .execute();
  return id;
}

/** The last that Handfast's own verifier reported for a content and a provider version. */
export async function findOwnResult(
  session: Session,
  { contentId, providerVersionId }: Pick<NewResult, 'contentId' | 'providerVersionId'>,
): Promise<StoredResult | undefined> {
  const { id } = await session
    .selectFrom('results')
    .select(({ fn }) => fn.max<number | null>('id').as('id'))
    .where((where) => where.and({ content_id: contentId, provider_version_id: providerVersionId, by_other: 0 }))
    .executeTakeFirstOrThrow();
  return id === null ? undefined : findResult(session, contentId, id);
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
