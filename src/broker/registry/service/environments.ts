import { checkName } from '../../../core/gate/names';
import type { Session } from '../../database/store';
import { checkEnvironment } from '../checks';
import { displayNameOf } from '../display-name';
import type { Environment, EnvironmentChanges, NewEnvironment } from '../interface';
import {
  findEnvironment,
  findEnvironmentId,
  insertEnvironment,
  listEnvironments,
  removeEnvironment,
  replaceEnvironment,
} from '../queries/environments';
import { environmentExists, refuseIfInUse, unknownEnvironmentUuid } from '../refusals';
import { listLive } from './deployments';

export { listEnvironments, type Environment } from '../queries/environments';

export async function createEnvironment(session: Session, environment: NewEnvironment): Promise<Environment> {
  checkEnvironment(environment);
  const { name, displayName = displayNameOf(name), production = false, contacts = [] } = environment;
  await refuseTakenName(session, name);
  return insertEnvironment(session, { name, displayName, production, contacts });
}

/** All of them, or only the one with this name. */
export async function describeEnvironments(session: Session, only?: string): Promise<Environment[]> {
  return (await listEnvironments(session)).filter(({ name }) => (only ?? name) === name);
}

export async function describeEnvironment(session: Session, uuid: string): Promise<Environment> {
  checkName(uuid, 'The UUID of the environment');
  const environment = await findEnvironment(session, uuid);
  if (environment === undefined) throw unknownEnvironmentUuid(uuid);
  return environment;
}

export async function updateEnvironment(
  session: Session,
  uuid: string,
  changes: EnvironmentChanges,
): Promise<Environment> {
  checkEnvironment(changes);
  const old = await describeEnvironment(session, uuid);
  const { name = old.name, displayName = old.displayName, production = old.production } = changes;
  if (name !== old.name) {
    await refuseTakenName(session, name);
    refuseIfInUse('renamed', await listLive(session, { environment: old.name }));
  }
  const updated = { ...old, name, displayName, production, contacts: changes.contacts ?? old.contacts };
  await replaceEnvironment(session, updated);
  return updated;
}

export async function deleteEnvironment(session: Session, uuid: string): Promise<Environment> {
  const environment = await describeEnvironment(session, uuid);
  refuseIfInUse('deleted', await listLive(session, { environment: environment.name }));
  await removeEnvironment(session, uuid);
  return environment;
}

async function refuseTakenName(session: Session, name: string): Promise<void> {
  if ((await findEnvironmentId(session, name)) !== undefined) throw environmentExists(name);
}
