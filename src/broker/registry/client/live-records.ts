import { checkOptionalName } from '../../../core/gate/names';
import { fixedUrl } from '../../client/addresses';
import type { RequestLimits } from '../../client/client';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import type { Environment, Placement, PlacementFilter, PlacementKind } from '../interface';
import { orderedPlacements } from '../placement-order';
import { PLACEMENT_KINDS, PLACEMENT_TERMS } from '../placement-terms';
import { listEnvironments, requireEnvironment } from './environments';

export interface LiveRecord extends Placement {
  resource: Resource;
}

interface LiveList {
  environment: Environment;
  kind: PlacementKind;
  application?: string;
}

export async function listPlacements(remote: Remote, filter: PlacementFilter): Promise<Placement[]> {
  const { environment, application } = filter;
  checkOptionalName(application, 'The name of the application');
  const environments =
    environment === undefined ? await listEnvironments(remote) : [await requireEnvironment(remote, environment)];
  return orderedPlacements(await readAllLive(remote, environments, application));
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
  return environments.flatMap((environment) => PLACEMENT_KINDS.map((kind) => ({ environment, kind })));
}

export async function readLive(remote: Remote, list: LiveList, limits?: Partial<RequestLimits>): Promise<LiveRecord[]> {
  const { environment, kind, application } = list;
  const { collection, liveList, listKey } = PLACEMENT_TERMS[kind];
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
