import { checkName, checkOptionalName, isMainBranchName } from '../../../gate/names';
import { ensureApplication, setMainBranchIfUnset } from '../../../store/applications';
import type { Session } from '../../../store/store';
import { addTag, addToBranch, ensureVersion, setBuildUrl, type VersionKey } from '../../../store/versions';
import type { ApplicationVersion } from '../../parts/registry';
import { checkBuildUrl } from '../../check-result';

export async function saveVersion(session: Session, details: ApplicationVersion): Promise<VersionKey> {
  const { application, version, branch, tags = [], buildUrl } = details;
  checkName(application, 'The name of the application');
  checkName(version, `The version of ${application}`);
  checkOptionalName(branch, `The branch of ${application}`);
  for (const tag of tags) checkName(tag, `A tag of ${application}`);
  checkBuildUrl(buildUrl);

  const { id: applicationId } = await ensureApplication(session, application);
  const saved = await ensureVersion(session, applicationId, version);
  if (buildUrl !== undefined) await setBuildUrl(session, saved, buildUrl);
  if (branch !== undefined) await addToBranch(session, saved, branch);
  for (const tag of tags) await addTag(session, saved, tag);
  const mainBranch = (branch === undefined ? tags : [branch, ...tags]).find(isMainBranchName);
  if (mainBranch !== undefined) await setMainBranchIfUnset(session, applicationId, mainBranch);
  return saved;
}
