import type { Remote } from '../../client/remote';
import { checkEnvironment } from '../checks';
import type { Environment, EnvironmentChanges } from '../interface';
import { refuseIfInUse } from '../refusals';
import { contactJson, environmentOf, environmentUrl, fetchEnvironment, refuseTakenName } from './environments';
import { readAllLive } from './live-versions';

export async function updateEnvironment(
  remote: Remote,
  uuid: string,
  changes: EnvironmentChanges,
): Promise<Environment> {
  checkEnvironment(changes);
  const resource = await fetchEnvironment(remote, uuid);
  const old = environmentOf(resource);
  const { name = old.name, displayName = old.displayName, production = old.production } = changes;
  if (name !== old.name) {
    await refuseTakenName(remote, name);
    refuseIfInUse('renamed', await readAllLive(remote, [old]));
  }
  // The PUT replaces everything, and a Pact Broker's contacts may hold details that are unknown here.
  const contacts = changes.contacts?.map(contactJson) ?? resource.value('contacts');
  const body = { name, displayName, production, contacts };
  return environmentOf(await remote.submit('PUT', environmentUrl(remote, uuid), body));
}

/** A Pact Broker would delete the live records with it, so the check is made here as well. */
export async function deleteEnvironment(remote: Remote, uuid: string): Promise<Environment> {
  const environment = environmentOf(await fetchEnvironment(remote, uuid));
  refuseIfInUse('deleted', await readAllLive(remote, [environment]));
  await remote.remove(environmentUrl(remote, uuid));
  return environment;
}
