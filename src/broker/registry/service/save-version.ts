import { isMainBranchName } from '../../../core/gate/names';
import type { Session } from '../../database/store';
import { takeCleanedNote } from '../../maintenance/queries/prune';
import { checkVersion } from '../checks';
import type { ApplicationVersion } from '../interface';
import { ensureApplication, setMainBranchIfUnset, type Application } from '../queries/applications';
import { findEnvironmentId } from '../queries/environments';
import { findVersionDetails } from '../queries/version-details';
import { addTag, addToBranch, ensureVersion, setBuildUrl, type VersionKey } from '../queries/versions';
import { versionCleaned } from '../refusals';
import { tagRulesOf, type TagRules } from '../tag-rules';
import { recordLiveVersion } from './deployments';

interface SaveOptions {
  bringsPacts?: boolean;
  /** The tags come one by one, and not with a publication. On a Pact Broker only those record deployments. */
  isTagging?: boolean;
  /** The application, where the caller has read it already. */
  owner?: Application;
}

export async function saveVersion(
  session: Session,
  details: ApplicationVersion,
  options: SaveOptions = {},
): Promise<VersionKey> {
  const { application, version, tags = [], buildUrl } = details;
  checkVersion(details);
  const { id: applicationId, mainBranch } = options.owner ?? (await ensureApplication(session, application));
  if ((await takeCleanedNote(session, applicationId, version)) && !options.bringsPacts) throw versionCleaned(details);
  const saved = await ensureVersion(session, applicationId, version);
  const rules = tagRulesOf(process.env);
  const branch = details.branch ?? (await branchFromTag(session, saved, tags, rules));
  if (buildUrl !== undefined) await setBuildUrl(session, saved, buildUrl);
  if (branch !== undefined) await addToBranch(session, saved, branch);
  for (const tag of tags) await addTag(session, saved, tag);
  const firstMain = (branch === undefined ? tags : [branch, ...tags]).find(isMainBranchName);
  if (firstMain !== undefined && mainBranch === null) await setMainBranchIfUnset(session, applicationId, firstMain);
  for (const environment of options.isTagging && rules.recordsDeployments ? tags : []) {
    if ((await findEnvironmentId(session, environment)) !== undefined)
      await recordLiveVersion(session, { kind: 'deployment', application, version, environment });
  }
  return saved;
}

async function branchFromTag(
  session: Session,
  version: VersionKey,
  [tag]: string[],
  rules: TagRules,
): Promise<string | undefined> {
  if (tag === undefined || rules.branchWithinSeconds === undefined) return undefined;
  const [stored] = await findVersionDetails(session, [version.id]);
  if (stored === undefined || stored.branches.length + stored.tags.length > 0) return undefined;
  return Date.now() - Date.parse(stored.createdAt) <= rules.branchWithinSeconds * 1000 ? tag : undefined;
}
