import { sql, type RawBuilder } from 'kysely';
import { groupBy } from '../../../support/lists';
import type { Page } from '../../database/page';
import type { Session } from '../../database/store';
import { COUNT, type Found } from './search-versions';

export interface StoredVersionDetails {
  version: string;
  /** In the order in which the version got them. */
  branches: string[];
  tags: string[];
  /** The branches of which it is the head. */
  headOf: string[];
  buildUrl?: string;
  createdAt: string;
}

export interface VersionLine {
  branch?: string;
  tag?: string;
}

/** Newest first. */
export async function listVersionIds(
  session: Session,
  applicationId: number,
  { branch, tag }: VersionLine,
  page: Page,
): Promise<Found<number>> {
  let query = session.selectFrom('versions').where('application_id', '=', applicationId);
  const isNamed = (name: string): RawBuilder<unknown> => sql`application_id = ${applicationId} and name = ${name}`;
  if (branch !== undefined)
    query = query.where(
      sql<boolean>`id in (select version_id from branch_versions where branch_id = (select id from branches where ${isNamed(branch)}))`,
    );
  if (tag !== undefined) query = query.where(sql<boolean>`id in (select version_id from tags where ${isNamed(tag)})`);
  const rows = await query.select('id').orderBy('id', 'desc').limit(page.limit).offset(page.offset).execute();
  return { items: rows.map(({ id }) => id), ...(await query.select(COUNT).executeTakeFirstOrThrow()) };
}

/** Of one page of versions at most, newest first. */
export async function findVersionDetails(session: Session, ids: number[]): Promise<StoredVersionDetails[]> {
  if (ids.length === 0) return [];
  const versions = await session
    .selectFrom('versions')
    .selectAll()
    .where('id', 'in', ids)
    .orderBy('id', 'desc')
    .execute();
  const branches = await session
    .selectFrom('branch_versions')
    .innerJoin('branches', 'branches.id', 'branch_id')
    .select(['version_id', 'name', 'head_version_id'])
    .where('version_id', 'in', ids)
    .orderBy('branch_versions.id')
    .execute();
  const tags = await session
    .selectFrom('tags')
    .select(['version_id', 'name'])
    .where('version_id', 'in', ids)
    .orderBy('id')
    .execute();
  const [branchesOf, tagsOf] = [namesByVersion(branches), namesByVersion(tags)];
  const headsOf = namesByVersion(branches.filter((row) => row.version_id === row.head_version_id));
  return versions.map(({ id, number, build_url, created_at }) => ({
    version: number,
    branches: branchesOf(id),
    tags: tagsOf(id),
    headOf: headsOf(id),
    buildUrl: build_url ?? undefined,
    createdAt: created_at,
  }));
}

function namesByVersion(rows: { version_id: number; name: string }[]): (id: number) => string[] {
  const groups = groupBy(rows, (row) => row.version_id);
  return (id) => groups.get(id)?.map(({ name }) => name) ?? [];
}
