import type { SelectQueryBuilder } from 'kysely';
import type { Page } from '../../database/page';
import type { Session } from '../../database/store';
import type { Tables } from '../../database/tables';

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
export function findBranches(session: Session, applicationId: number, { offset, limit }: Page): Promise<Branch[]> {
  return selectBranches(session, applicationId).orderBy('branches.id', 'desc').limit(limit).offset(offset).execute();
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
