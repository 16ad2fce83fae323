import type { SelectQueryBuilder } from 'kysely';
import type { Page } from '../../database/page';
import type { Session } from '../../database/store';
import type { Tables } from '../../database/tables';
import { contains, COUNT, type Found } from './search-versions';

export interface Branch {
  id: number;
  name: string;
  head: string;
  createdAt: string;
}

export function findBranch(session: Session, applicationId: number, name: string): Promise<Branch | undefined> {
  return selectBranches(session, applicationId).where('name', '=', name).executeTakeFirst();
}

/** Newest first. */
export async function findBranches(
  session: Session,
  applicationId: number,
  text: string,
  { offset, limit }: Page,
): Promise<Found<Branch>> {
  const query = selectBranches(session, applicationId).where(contains('name', text));
  const items = await query.orderBy('branches.id', 'desc').limit(limit).offset(offset).execute();
  return { items, ...(await query.clearSelect().select(COUNT).executeTakeFirstOrThrow()) };
}

export async function removeBranch(session: Session, { id }: Branch): Promise<void> {
  await session.deleteFrom('branch_versions').where('branch_id', '=', id).execute();
  await session.deleteFrom('branches').where('id', '=', id).execute();
}

function selectBranches(
  session: Session,
  applicationId: number,
): SelectQueryBuilder<Tables, 'branches' | 'versions', Branch> {
  return session
    .selectFrom('branches')
    .innerJoin('versions', 'versions.id', 'head_version_id')
    .select(['branches.id', 'name', 'number as head', 'branches.created_at as createdAt'])
    .where('branches.application_id', '=', applicationId);
}
