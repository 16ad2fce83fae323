import { sql } from 'kysely';
import type { FailedInteraction, KnownResult } from '../gate/facts';
import { inBatches, now, type Session } from './store';

type Interaction = FailedInteraction & { success: boolean; error?: string };

export interface NewResult {
  contentId: number;
  providerVersionId: number;
  success: boolean;
  isWip: boolean;
  buildUrl?: string;
  interactions: Interaction[];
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
      interactions: JSON.parse(row.interactions) as Interaction[],
      details: row.details ?? undefined,
    }
  );
}

export async function findLatestResults(
  session: Session,
  contentIds: number[],
  providerVersionIds: number[],
): Promise<KnownResult[]> {
  const rows = await inBatches(contentIds, (contents) =>
    inBatches(providerVersionIds, (versions) =>
      session
        .selectFrom('latest_results as latest')
        .innerJoin('results', 'results.id', 'result_id')
        .select(['latest.content_id as contentId', 'latest.provider_version_id as providerVersionId'])
        .select(['success', 'created_at as verifiedAt', 'build_url as buildUrl'])
        .select(sql<string>`case when success = 0 then interactions else '[]' end`.as('interactions'))
        .where('latest.provider_version_id', 'in', versions)
        .where('latest.content_id', 'in', contents)
        .execute(),
    ),
  );
  return rows.map(({ success, buildUrl, interactions, ...result }) => ({
    ...result,
    success: success === 1,
    buildUrl: buildUrl ?? undefined,
    failures: (JSON.parse(interactions) as Interaction[])
      .filter((interaction) => !interaction.success)
      .map(({ description, mismatches, error }) => ({
        description,
        mismatches: error === undefined ? mismatches : [...mismatches, { path: '', message: error }],
      })),
  }));
}
