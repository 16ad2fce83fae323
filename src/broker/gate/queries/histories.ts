import { sql, type RawBuilder } from 'kysely';
import type { KnownConsumer } from '../../../core/gate/facts';
import type { PactHistory } from '../../../core/gate/missing-pacts';
import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import { inBatches, now, type Session } from '../../database/store';
import type { StoredVersion } from '../../registry/queries/find-versions';
import type { VersionKey } from '../../registry/queries/versions';

export interface StoredHistory extends PactHistory {
  versionId: number;
  predecessorId?: number;
}

/** Two statements for any number of versions, and a third if some predecessor's provider is missing. */
export async function findHistories(session: Session, versions: StoredVersion[]): Promise<StoredHistory[]> {
  const byId = new Map(versions.map((version) => [version.id, version]));
  const lines = await inBatches([...byId.keys()], (ids) => findPredecessors(session, ids));
  const pacts = await inBatches(
    lines.flatMap(({ id, predecessorId }) => [id, predecessorId ?? id]),
    (ids) => findProviderNames(session, ids),
  );
  const pactsOf = groupBy(pacts, ({ versionId }) => versionId);
  const histories = lines.map(({ id, predecessorId, predecessor, excused }): StoredHistory => {
    const own = pactsOf.get(id) ?? [];
    const published = own.filter(({ whole }) => whole !== null);
    const providers = (pactsOf.get(predecessorId ?? 0) ?? []).map(({ provider }) => provider);
    return {
      versionId: id,
      application: byId.get(id)?.application ?? '',
      version: byId.get(id)?.number ?? '',
      published: published.map(({ provider }) => provider),
      recorded: own.filter(({ whole }) => whole === null).map(({ provider }) => provider),
      isWhole: published.length > 0 && published.every(({ whole }) => whole === 1),
      ...(predecessorId !== null && { predecessorId, predecessor: { version: predecessor ?? '', providers } }),
      dropped: [],
      isExcused: excused === 1,
    };
  });

  const lacking = histories.filter(({ published, recorded, predecessor }) =>
    [...recorded, ...(predecessor?.providers ?? [])].some((provider) => !published.includes(provider)),
  );
  const drops = await inBatches(
    lacking.map(({ versionId }) => versionId),
    (ids) => findDrops(session, ids),
  );
  const dropsFor = groupBy(drops, ({ versionId }) => versionId);
  for (const history of lacking) {
    const since = (dropsFor.get(history.versionId) ?? []).filter(
      ({ at }) => at >= (history.predecessorId ?? history.versionId),
    );
    history.dropped = since.map(({ provider }) => provider);
  }
  return histories;
}

/** Each search begins at the application's last pact, so a long history without any is never walked. */
async function findPredecessors(
  session: Session,
  ids: number[],
): Promise<{ id: number; excused: number; predecessorId: number | null; predecessor: string | null }[]> {
  const newestOn = (branchId: string): RawBuilder<number> => sql`(
    select version_id from branch_versions as earlier where earlier.branch_id = ${sql.ref(branchId)}
    and earlier.version_id <= asked.last_with_pacts
    and (select min(id) from publications where version_id = earlier.version_id) is not null
    order by version_id desc limit 1)`;
  // Unless each step is materialized, PostgreSQL works a search out again wherever its result is used.
  const { rows } = await sql<Awaited<ReturnType<typeof findPredecessors>>[number]>`with asked as materialized (
      select id, application_id, is_excused as excused, (
        select max((select max(version_id) from publications where consumer_id = integrations.consumer_id
          and provider_id = integrations.provider_id and version_id < versions.id))
        from integrations where consumer_id = versions.application_id) as last_with_pacts
      from versions where id in (${sql.join(ids)})
    ), found as materialized (
      select asked.id, excused, coalesce(
        (select max(${newestOn('own.branch_id')}) from branch_versions as own where own.version_id = asked.id),
        (select ${newestOn('branches.id')} from applications join branches
          on branches.application_id = applications.id and branches.name = main_branch
          where applications.id = asked.application_id),
        last_with_pacts) as predecessor_id
      from asked
    )
    select id, excused, predecessor_id as "predecessorId",
      (select number from versions where versions.id = predecessor_id) as predecessor
    from found`.execute(session);
  return rows;
}

/** `whole` is null for a pact that was recorded and not published. */
function findProviderNames(
  session: Session,
  versionIds: number[],
): Promise<{ versionId: number; provider: string; whole: number | null }[]> {
  return session
    .selectFrom('publications')
    .innerJoin('applications', 'applications.id', 'provider_id')
    .select(['version_id as versionId', 'name as provider', sql<number | null>`is_whole`.as('whole')])
    .where('version_id', 'in', versionIds)
    .unionAll(
      session
        .selectFrom('unpublished_pacts')
        .select(['version_id as versionId', 'provider', sql<number | null>`null`.as('whole')])
        .where('version_id', 'in', versionIds),
    )
    .execute();
}

/** A drop on another branch does not speak for this one, unless that is the main branch. */
async function findDrops(
  session: Session,
  ids: number[],
): Promise<{ versionId: number; at: number; provider: string }[]> {
  const { rows } = await sql<{ versionId: number; at: number; provider: string }>`
    select versions.id as "versionId", drops.version_id as at, provider
    from versions join applications on applications.id = versions.application_id
    join dropped_providers as drops on drops.consumer_id = versions.application_id and drops.version_id <= versions.id
    where versions.id in (${sql.join(ids)}) and (
      not exists (select 1 from branch_versions where version_id = drops.version_id) or
      exists (select 1 from branch_versions as there join branches on branches.id = there.branch_id
        where there.version_id = drops.version_id and (branches.name = main_branch or
          exists (select 1 from branch_versions where version_id = versions.id and branch_id = there.branch_id))))`.execute(
    session,
  );
  return rows;
}

/** Every application that has ever published a pact for one of the providers, or recorded one. */
export async function findKnownConsumers(
  session: Session,
  providerIds: number[],
): Promise<(KnownConsumer & { id: number })[]> {
  if (providerIds.length === 0) return [];
  const providers = sql.join(providerIds);
  const rows = await session
    .selectFrom('applications')
    .select(['id', 'name', 'was_placed'])
    .where(
      sql<boolean>`id in (
        select consumer_id from integrations where provider_id in (${providers}) union
        select consumer_id from unpublished_pacts where provider in (select name from applications where id in (${providers})))`,
    )
    .execute();
  return rows
    .map(({ id, name, was_placed }) => ({ id, name, wasRecorded: was_placed === 1 }))
    .sort((a, b) => compareText(a.name, b.name));
}

export async function addProviderNames(
  session: Session,
  table: 'unpublished_pacts' | 'dropped_providers',
  version: VersionKey,
  providers: string[],
): Promise<void> {
  if (providers.length === 0) return;
  const row = { consumer_id: version.applicationId, version_id: version.id, created_at: now() };
  await session
    .insertInto(table)
    .values(providers.map((provider) => ({ ...row, provider })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** Once a pact is there, it is neither unpublished nor dropped. */
export async function removeProviderNames(session: Session, version: VersionKey): Promise<void> {
  const published = session
    .selectFrom('publications')
    .innerJoin('applications', 'applications.id', 'provider_id')
    .select('name')
    .where('version_id', '=', version.id);
  for (const table of ['unpublished_pacts', 'dropped_providers'] as const)
    await session.deleteFrom(table).where('version_id', '=', version.id).where('provider', 'in', published).execute();
}
