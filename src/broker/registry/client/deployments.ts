import { checkName } from '../../../core/gate/names';
import { codedError, HandfastError } from '../../../support/errors';
import type { Remote } from '../../client/remote';
import { checkApplicationName, checkInstance, checkVersion } from '../checks';
import type { Deployment, LiveVersion, Release } from '../interface';
import { RECORD_TERMS } from '../live-versions';
import { notDeployed, notReleased, unknownEnvironment } from '../refusals';
import { describeApplication } from './applications';
import { requireEnvironment } from './environments';
import { instanceOf, readLive, type LiveRecord } from './live-versions';
import { fetchVersion } from './versions';

export async function recordLiveVersion(remote: Remote, liveVersion: LiveVersion): Promise<void> {
  const { kind, application, version, environment, instance } = liveVersion;
  const { recordLink, liveFlag } = RECORD_TERMS[kind];
  checkInstance(instance);
  checkName(environment, 'The name of the environment');
  const links = (await fetchVersion(remote, { application, version })).links(recordLink);
  const target = links.find(({ name }) => name === environment);
  if (target === undefined)
    throw unknownEnvironment(
      environment,
      links.flatMap(({ name }) => name ?? []),
    );
  const record = await remote.submit('POST', target.url, { applicationInstance: instance, target: instance });
  if (record.value(liveFlag) !== true || instanceOf(record) !== instance) throw unconfirmed(liveVersion, 'made');
}

export async function recordUndeployment(remote: Remote, where: Omit<Deployment, 'version'>): Promise<Deployment> {
  checkApplicationName(where.application);
  checkInstance(where.instance);
  const deployed = await readOwn(remote, { ...where, kind: 'deployment' });
  const matches = deployed.filter(({ instance }) => instance === where.instance);
  if (matches[0] === undefined) throw notDeployed(where, deployed);
  await endAll(remote, matches);
  return { ...where, version: matches[0].version };
}

export async function recordSupportEnded(remote: Remote, release: Release): Promise<void> {
  checkVersion(release);
  const released = await readOwn(remote, { ...release, kind: 'release' });
  const matches = released.filter(({ version }) => version === release.version);
  if (matches.length === 0) throw notReleased(release);
  await endAll(remote, matches);
}

async function readOwn(remote: Remote, where: Omit<LiveVersion, 'version'>): Promise<LiveRecord[]> {
  const { kind, application } = where;
  const environment = await requireEnvironment(remote, where.environment);
  const records = await readLive(remote, { environment, kind, application });
  // The list is empty for a misspelt application too.
  if (records.length === 0) await describeApplication(remote, application);
  return records;
}

async function endAll(remote: Remote, records: LiveRecord[]): Promise<void> {
  for (const record of records) {
    const { liveFlag } = RECORD_TERMS[record.kind];
    const ended = await remote.submit('PATCH', record.resource.requireLink('self'), { [liveFlag]: false });
    if (ended.value(liveFlag) !== false) throw unconfirmed(record, 'ended');
  }
}

/** The gate judges by these records, so a 2xx alone is not enough. */
function unconfirmed({ kind, application, version, environment }: LiveVersion, change: string): HandfastError {
  return codedError(
    'unexpected-answer',
    `The broker's answer does not confirm that the ${kind} of ${application} ${version} to ${environment} was ${change}. ` +
      '"handfast describe-version" with --environment shows what it holds.',
  );
}
