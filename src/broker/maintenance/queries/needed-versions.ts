import { sql, type AliasedRawBuilder, type Expression } from 'kysely';
import { missingPactsOf } from '../../../core/gate/missing-pacts';
import { inBatches, type Session } from '../../database/store';
import { findHistories } from '../../gate/queries/histories';
import { findVersionsById } from '../../registry/queries/find-versions';

/** The highest id in each table at one moment. A row with a higher id was added later. */
export interface LastIds {
  publications: number;
  results: number;
  provider_contracts: number;
}

export async function findLastIds(session: Session): Promise<LastIds> {
  const last = (table: keyof LastIds): AliasedRawBuilder<number, keyof LastIds> =>
    sql<number>`(select coalesce(max(id), 0) from ${sql.table(table)})`.as(table);
  return session
    .selectNoFrom([last('publications'), last('results'), last('provider_contracts')])
    .executeTakeFirstOrThrow();
}

/** The versions that have published a pact, a result or a document since, and the contents of those. */
export function findActivity(
  session: Session,
  since: LastIds,
): Promise<{ versionId: number; contentId: number | null }[]> {
  return session
    .selectFrom('provider_contracts')
    .select(['version_id as versionId', sql<number | null>`null`.as('contentId')])
    .where('id', '>', since.provider_contracts)
    .union(
      session
        .selectFrom('publications')
        .select(['version_id as versionId', 'content_id as contentId'])
        .where('id', '>', since.publications),
    )
    .union(
      session
        .selectFrom('results')
        .select(['provider_version_id as versionId', 'content_id as contentId'])
        .where('id', '>', since.results),
    )
    .execute();
}

export async function findContentIds(session: Session, versionIds: number[]): Promise<number[]> {
  const rows = await inBatches(versionIds, (ids) =>
    session.selectFrom('publications').select('content_id as id').distinct().where('version_id', 'in', ids).execute(),
  );
  return rows.map(({ id }) => id);
}

/**
 * Provider versions whose passes are enough to keep the contents from turning pending, on any branch or tag, present or
 * future: one on each branch and tag, and the very first on any, which counts for all that begin after it.
 */
export async function findNeededForPending(session: Session, contentIds: number[]): Promise<number[]> {
  const rows = await inBatches(contentIds, async (ids) => {
    const passes = sql`content_id in (${sql.join(ids)}) and success = 1`;
    const onEach = (lines: string, line: string): Expression<unknown> => sql`
      select max(provider_version_id) as id from results left join ${sql.table(lines)} on version_id = provider_version_id
      where ${passes} group by content_id, wip, ${sql.ref(line)}`;
    const firstOnAny = (lines: string): Expression<unknown> => sql`
      select provider_version_id as id from (
        select provider_version_id, row_number() over (partition by content_id, wip order by created_at, id) as place
        from results where ${passes} and exists (select 1 from ${sql.table(lines)} where version_id = provider_version_id)
      ) as ranked where place = 1`;
    const queries = [
      onEach('branch_versions', 'branch_id'),
      onEach('tags', 'name'),
      firstOnAny('branch_versions'),
      firstOnAny('tags'),
    ];
    return (await sql<{ id: number }>`${sql.join(queries, sql` union `)}`.execute(session)).rows;
  });
  return rows.map(({ id }) => id);
}

/**
 * The gate compares a version's providers with its predecessor's. That needs these versions: the predecessor
 * of a version that lacks one of its pacts, and the first version with pacts after a provider's last one, without which
 * that provider would seem to have gone just now.
 */
export async function findNeededForHistory(session: Session, versionIds: number[]): Promise<number[]> {
  const histories = await findHistories(session, await findVersionsById(session, versionIds));
  const successors = await inBatches(versionIds, async (ids) => {
    const query = sql<{ id: number | null }>`
      select distinct (
        select min((select min(version_id) from publications where consumer_id = integrations.consumer_id
          and provider_id = integrations.provider_id and version_id > ends.last_pact))
        from integrations where consumer_id = ends.application_id) as id
      from (
        select versions.application_id, (select max(version_id) from publications where consumer_id = integrations.consumer_id
          and provider_id = integrations.provider_id and version_id < versions.id) as last_pact
        from versions join integrations on consumer_id = versions.application_id
        where versions.id in (${sql.join(ids)}) and not exists (
          select 1 from publications where version_id = versions.id and provider_id = integrations.provider_id)
      ) as ends where last_pact is not null`;
    return (await query.execute(session)).rows;
  });
  return [
    ...histories.flatMap((history) => (missingPactsOf(history).length > 0 ? (history.predecessorId ?? []) : [])),
    ...successors.flatMap(({ id }) => id ?? []),
  ];
}
