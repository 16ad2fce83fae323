import { isMainBranchName } from '../../../core/gate/names';
import { takeCleanedNote } from '../../maintenance/queries/cleaned-versions';
import { ensureApplication, setMainBranchIfUnset } from '../queries/applications';
import { addTag, addToBranch, ensureVersion, setBuildUrl, type VersionKey } from '../queries/versions';
import type { Session } from '../../database/store';
import type { ApplicationVersion } from '../interface';
import { checkVersion } from '../checks';
import { versionCleaned } from '../refusals';

export async function saveVersion(
  session: Session,
  details: ApplicationVersion,
  { bringsPacts = false } = {},
): Promise<VersionKey> {
  const { application, version, branch, tags = [], buildUrl } = details;
  checkVersion(details);

  const { id: applicationId } = await ensureApplication(session, application);
  if ((await takeCleanedNote(session, applicationId, version)) && !bringsPacts) throw versionCleaned(details);
  const saved = await ensureVersion(session, applicationId, version);
  if (buildUrl !== undefined) await setBuildUrl(session, saved, buildUrl);
  if (branch !== undefined) await addToBranch(session, saved, branch);
  for (const tag of tags) await addTag(session, saved, tag);
  const mainBranch = (branch === undefined ? tags : [branch, ...tags]).find(isMainBranchName);
  if (mainBranch !== undefined) await setMainBranchIfUnset(session, applicationId, mainBranch);
  return saved;
}
