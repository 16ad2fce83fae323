import { fixedUrl } from '../../client/addresses';
import type { Remote } from '../../client/remote';
import { RELATIONS } from '../../paths';
import type { DeletionTarget } from '../interface';
import { refuseIfLive } from '../refusals';
import { describeApplication } from './applications';
import { listLiveVersions } from './live-versions';
import { describeVersion } from './versions';

export async function deleteTarget(
  remote: Remote,
  target: DeletionTarget,
  { force }: { force?: boolean },
): Promise<void> {
  const { application, version, provider } = target;
  await (version === undefined
    ? describeApplication(remote, application)
    : describeVersion(remote, { application, version }));
  // A Pact Broker would delete what is live without a word.
  if (!force && !(await remote.index()).hasLink(RELATIONS.history)) {
    const live = await listLiveVersions(remote, { application });
    refuseIfLive(
      target,
      live.filter((one) => version === undefined || one.version === version),
    );
  }
  const url = fixedUrl(remote.base, ...segmentsOf(application, version, provider));
  if (force) url.search = 'force=true';
  await remote.remove(url);
}

function segmentsOf(application: string, version?: string, provider?: string): string[] {
  if (provider === undefined)
    return ['pacticipants', application, ...(version === undefined ? [] : ['versions', version])];
  const pair = ['provider', provider, 'consumer', application];
  return version === undefined ? ['integrations', ...pair] : ['pacts', ...pair, 'version', version];
}
