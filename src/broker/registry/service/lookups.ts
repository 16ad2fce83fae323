import { checkName } from '../../../core/gate/names';
import { findApplication, listApplications, type Application } from '../queries/applications';
import { findEnvironmentId, listEnvironments } from '../queries/environments';
import type { Session } from '../../database/store';
import { unknownApplication, unknownEnvironment } from '../refusals';

export async function requireApplication(session: Session, name: string): Promise<Application> {
  checkName(name, 'The name of the application');
  const application = await findApplication(session, name);
  if (application !== undefined) return application;
  const known = (await listApplications(session)).map((other) => other.name);
  throw unknownApplication(name, known);
}

export async function requireEnvironmentId(session: Session, name: string): Promise<number> {
  checkName(name, 'The name of the environment');
  const id = await findEnvironmentId(session, name);
  if (id !== undefined) return id;
  const known = (await listEnvironments(session)).map((other) => other.name);
  throw unknownEnvironment(name, known);
}
