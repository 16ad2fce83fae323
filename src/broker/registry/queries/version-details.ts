import { groupBy } from '../../../support/lists';
import type { Page } from '../../database/page';
import type { Session } from '../../database/store';

export interface StoredVersionDetails {
  version: string;
  /** In the order in which the version got them. */
  branches: string[];
  tags: string[];
  buildUrl?: string;
  createdAt: string;
}

/** Newest first. */
export async function listVersionIds(session: Session, applicationId: number, page: Page): Promise<number[]> {
  const rows = await session
    .selectFrom('versions')
    .select('id')
    .where('application_id', '=', applicationId)
    .orderBy('id', 'desc')
    .limit(page.limit)
    .offset(page.offset)
    .execute();
  return rows.map(({ id }) => id);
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
    .select(['version_id', 'name'])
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
  return versions.map(({ id, number, build_url, created_at }) => ({
    version: number,
    branches: branchesOf(id),
    tags: tagsOf(id),
    buildUrl: build_url ?? undefined,
    createdAt: created_at,
  }));
}

function namesByVersion(rows: { version_id: number; name: string }[]): (id: number) => string[] {
  const groups = groupBy(rows, (row) => row.version_id);
  return (id) => groups.get(id)?.map(({ name }) => name) ?? [];
}
