import { checkName } from '../../../core/gate/names';
import { unlessNotFound } from '../../client/client';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { checkVersion, checkVersionChoice } from '../checks';
import type {
  ApplicationBranch,
  ApplicationVersion,
  VersionChoice,
  VersionDescription,
  VersionTag,
} from '../interface';
import { mainBranchNeeded, unknownBranch, unknownTag, unknownVersion } from '../refusals';
import { applicationUrl, describeApplication, embeddedNames } from './applications';

export async function saveVersion(remote: Remote, details: ApplicationVersion): Promise<void> {
  checkVersion(details);
  const { application, version, branch, tags = [], buildUrl } = details;
  const at = (...path: string[]): URL => applicationUrl(remote, application, ...path);
  const puts: [URL, object][] = tags.map((tag) => [at('versions', version, 'tags', tag), { name: tag }]);
  // A Pact Broker makes a first tag the branch of a version that has none yet.
  if (branch !== undefined) puts.unshift([at('branches', branch, 'versions', version), { name: branch }]);
  if (buildUrl !== undefined || puts.length === 0) puts.unshift([at('versions', version), { buildUrl }]);
  for (const [url, body] of puts) await remote.submit('PUT', url, body);
}

export async function fetchVersion(remote: Remote, choice: VersionChoice): Promise<Resource> {
  checkVersionChoice(choice);
  const { application, version, tag, branch } = choice;
  const latest = [
    ...(branch === undefined ? [] : ['branches', branch]),
    'latest-version',
    ...(tag === undefined ? [] : [tag]),
  ];
  const url = applicationUrl(remote, application, ...(version === undefined ? latest : ['versions', version]));
  const found = await remote.get(url).catch(unlessNotFound);
  if (found !== undefined) return found;
  await describeApplication(remote, application);
  throw unknownVersion(choice);
}

export async function describeVersion(remote: Remote, choice: VersionChoice): Promise<VersionDescription> {
  const resource = await fetchVersion(remote, choice);
  return {
    application: choice.application,
    version: resource.requireText('number'),
    branches: embeddedNames(resource, 'branchVersions'),
    tags: embeddedNames(resource, 'tags'),
    buildUrl: resource.text('buildUrl'),
    createdAt: resource.text('createdAt'),
  };
}

export async function deleteTag(remote: Remote, { application, version, tag }: VersionTag): Promise<void> {
  checkName(tag, 'The tag');
  const { tags } = await describeVersion(remote, { application, version });
  if (!tags.includes(tag)) throw unknownTag({ application, version, tag });
  await remote.remove(applicationUrl(remote, application, 'versions', version, 'tags', tag));
}

export async function deleteBranch(remote: Remote, key: ApplicationBranch): Promise<void> {
  const { application, branch } = key;
  checkName(branch, 'The branch');
  if (branch === (await describeApplication(remote, application)).mainBranch) throw mainBranchNeeded(key);
  await remote.remove(applicationUrl(remote, application, 'branches', branch)).catch((error: unknown) => {
    unlessNotFound(error);
    throw unknownBranch(key);
  });
}
