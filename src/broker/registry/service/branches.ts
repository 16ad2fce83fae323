import { checkName } from '../../../core/gate/names';
import type { Page } from '../../database/page';
import type { Session } from '../../database/store';
import type { ApplicationBranch } from '../interface';
import { findBranch, findBranches, removeBranch, type Branch } from '../queries/branches';
import type { Found } from '../queries/search-versions';
import { mainBranchNeeded, unknownBranch } from '../refusals';
import { requireApplication } from './lookups';

export async function describeBranch(session: Session, key: ApplicationBranch): Promise<Branch> {
  checkName(key.branch, 'The branch');
  const branch = await findBranch(session, (await requireApplication(session, key.application)).id, key.branch);
  if (branch === undefined) throw unknownBranch(key);
  return branch;
}

export async function listBranches(
  session: Session,
  application: string,
  text: string,
  page: Page,
): Promise<Found<Branch>> {
  return findBranches(session, (await requireApplication(session, application)).id, text, page);
}

export async function deleteBranch(session: Session, key: ApplicationBranch): Promise<void> {
  const { mainBranch } = await requireApplication(session, key.application);
  if (key.branch === mainBranch) throw mainBranchNeeded(key);
  await removeBranch(session, await describeBranch(session, key));
}
