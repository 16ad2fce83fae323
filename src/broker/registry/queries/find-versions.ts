import { sql, type Expression, type SelectQueryBuilder } from 'kysely';
import type { KnownVersion } from '../../../core/gate/facts';
import type { VersionConditions } from '../../../core/gate/question';
import { inBatches, type Session } from '../../database/store';
import type { RecordKind, Tables } from '../../database/tables';

export interface StoredVersion extends KnownVersion {
  applicationId: number;
}

export interface VersionFilter extends Omit<VersionConditions, 'branch'> {
  /** True is every branch. */
  branch?: string | true;
  /** Deployed or released now. */
  live?: { environmentId?: number; kind?: RecordKind };
  /** The newest version that has a pact with this provider. */
  latestForProviderId?: number;
}

/** Each condition is a set of ids read from an index, so the cost follows the answer and not the history. */
export async function findVersions(
  session: Session,
  applicationIds: number[],
  filter: VersionFilter,
): Promise<StoredVersion[]> {
  if (applicationIds.length === 0) return [];
  const sets = idSets(session, applicationIds, filter);
  let query = selectVersions(session);
  if (filter.version !== undefined) query = query.where('number', '=', filter.version);
  if (filter.version !== undefined || sets.length === 0) query = query.where('application_id', 'in', applicationIds);
  for (const ids of sets) query = query.where(sql<boolean>`versions.id in ${ids}`);
  return query.execute();
}

/** Branch heads, and the latest with each tag, whose pact with the provider was published after the time. */
export function findRecentHeads(session: Session, providerId: number, since: string): Promise<StoredVersion[]> {
  // Subqueries that give a value, unlike `exists`, leave the planner no way but to begin with the recent pacts.
  const heads = sql`
    select version_id from publications as recent where provider_id = ${providerId} and created_at > ${since}
    and coalesce(
      (select min(id) from branches where head_version_id = recent.version_id),
      (select min(id) from tags where version_id = recent.version_id and version_id = (
        select max(version_id) from tags as same where same.application_id = tags.application_id and same.name = tags.name))
    ) is not null`;
  return selectVersions(session)
    .where(sql<boolean>`versions.id in (${heads})`)
    .execute();
}

export function findVersionsById(session: Session, ids: number[]): Promise<StoredVersion[]> {
  return inBatches(ids, (batch) => selectVersions(session).where('versions.id', 'in', batch).execute());
}

function selectVersions(session: Session): SelectQueryBuilder<Tables, 'versions' | 'applications', StoredVersion> {
  return session
    .selectFrom('versions')
    .innerJoin('applications', 'applications.id', 'application_id')
    .select(['versions.id', 'number', 'application_id as applicationId', 'name as application']);
}

function idSets(session: Session, applicationIds: number[], filter: VersionFilter): Expression<unknown>[] {
  const { tag, branch, mainBranch, latest, live, latestForProviderId } = filter;
  const owners = session.selectFrom('applications as owner').where('owner.id', 'in', applicationIds);
  const forEachOwner = (id: Expression<unknown>): Expression<unknown> => owners.select(sql`(${id})`.as('id'));
  const onBranch = (name: Expression<string> | string | true): Expression<unknown> => {
    const all = owners.innerJoin('branches', 'branches.application_id', 'owner.id');
    const branches = name === true ? all : all.where('branches.name', '=', name);
    return latest
      ? branches.select('head_version_id')
      : branches.innerJoin('branch_versions', 'branch_id', 'branches.id').select('version_id');
  };

  const sets: Expression<unknown>[] = [];
  if (branch !== undefined) sets.push(onBranch(branch));
  if (mainBranch) sets.push(onBranch(sql.ref('owner.main_branch')));

  const wantsNewest = latest && branch === undefined && !mainBranch;
  if (wantsNewest && tag === undefined) {
    sets.push(forEachOwner(sql`select max(id) from versions where application_id = owner.id`));
  } else if (wantsNewest) {
    sets.push(forEachOwner(sql`select max(version_id) from tags where application_id = owner.id and name = ${tag}`));
  } else if (tag !== undefined) {
    sets.push(owners.innerJoin('tags', 'application_id', 'owner.id').where('tags.name', '=', tag).select('version_id'));
  }

  if (latestForProviderId !== undefined) {
    sets.push(
      forEachOwner(sql`
        select max(version_id) from publications where consumer_id = owner.id and provider_id = ${latestForProviderId}`),
    );
  }
  if (live !== undefined) {
    let placed = owners.innerJoin('placements', 'application_id', 'owner.id').where('ended_at', 'is', null);
    if (live.environmentId !== undefined) placed = placed.where('environment_id', '=', live.environmentId);
    if (live.kind !== undefined) placed = placed.where('kind', '=', live.kind);
    sets.push(placed.select('version_id'));
  }
  return sets;
}

/** The shortest first. `prefix` holds no wildcard. */
export async function findNumbersStartingWith(
  session: Session,
  application: string,
  prefix: string,
  limit: number,
): Promise<string[]> {
  const rows = await session
    .selectFrom('versions')
    .innerJoin('applications', 'applications.id', 'application_id')
    .select('number')
    .where('applications.name', '=', application)
    .where(sql<boolean>`lower(number) like ${`${prefix.toLowerCase()}%`}`)
    .orderBy(sql`length(number)`)
    .orderBy('number')
    .limit(limit)
    .execute();
  return rows.map(({ number }) => number);
}
