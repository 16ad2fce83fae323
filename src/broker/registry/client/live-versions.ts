import { checkOptionalName } from '../../../core/gate/names';
import { HandfastError } from '../../../support/errors';
import { compareText } from '../../../support/json';
import { fixedUrl } from '../../client/addresses';
import type { RequestLimits } from '../../client/client';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import type { Environment, LiveVersion, LiveVersionFilter, RecordKind } from '../interface';
import { orderedLiveVersions, RECORD_KINDS, RECORD_TERMS } from '../live-versions';
import { environmentsIn, listEnvironments, requireEnvironment } from './environments';

export interface LiveRecord extends LiveVersion {
  resource: Resource;
}

interface LiveList {
  environment: Environment;
  kind: RecordKind;
  application?: string;
}

export async function listLiveVersions(remote: Remote, filter: LiveVersionFilter): Promise<LiveVersion[]> {
  const { environment, application } = filter;
  checkOptionalName(application, 'The name of the application');
  const environments =
    environment === undefined ? await listEnvironments(remote) : [await requireEnvironment(remote, environment)];
  return orderedLiveVersions(await readAllLive(remote, environments, application));
}

export async function readAllLive(
  remote: Remote,
  environments: Environment[],
  application?: string,
): Promise<LiveRecord[]> {
  const lists = liveListsOf(environments).map((list) => readLive(remote, { ...list, application }));
  return (await Promise.all(lists)).flat();
}

export function liveListsOf(environments: Environment[]): LiveList[] {
  return environments.flatMap((environment) => RECORD_KINDS.map((kind) => ({ environment, kind })));
}

export async function readLive(remote: Remote, list: LiveList, limits?: Partial<RequestLimits>): Promise<LiveRecord[]> {
  const { environment, kind, application } = list;
  const { collection, liveList, listKey } = RECORD_TERMS[kind];
  const url = fixedUrl(remote.base, 'environments', environment.uuid, collection, liveList);
  if (application !== undefined) url.searchParams.set('pacticipant', application);
  const records = (await remote.get(url, limits)).requireList('_embedded', listKey).map((resource) => ({
    application: resource.requireText('_embedded', 'pacticipant', 'name'),
    version: resource.requireText('_embedded', 'version', 'number'),
    environment: environment.name,
    kind,
    instance: instanceOf(resource),
    resource,
  }));
  // A broker that ignored the filter must not get another application's record ended.
  return records.filter((record) => application === undefined || record.application === application);
}

export function instanceOf(record: Resource): string | undefined {
  return record.text('applicationInstance') ?? record.text('target');
}

const ONE_QUICK_TRY = { attempts: 1, answerMs: 5000 };

/** What is deployed or released now, if the broker answers at once. It is only shown in reports, and decides nothing. */
export async function tryListLiveVersions(remote: Remote): Promise<LiveVersion[]> {
  const environments = await remote
    .get(fixedUrl(remote.base, 'environments'), ONE_QUICK_TRY)
    .then(environmentsIn)
    .catch(asEmptyList);
  const lists = liveListsOf(environments).map((list) => readLive(remote, list, ONE_QUICK_TRY).catch(asEmptyList));
  return (await Promise.all(lists)).flat();
}

export function environmentsOf(
  liveVersions: LiveVersion[],
  application: string | undefined,
  version: string,
): string[] {
  const own = liveVersions.filter(
    (liveVersion) => liveVersion.application === application && liveVersion.version === version,
  );
  return [...new Set(own.map(({ environment }) => environment))].sort(compareText);
}

function asEmptyList(error: unknown): never[] {
  if (error instanceof HandfastError) return [];
  throw error;
}
