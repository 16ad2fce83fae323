import { HandfastError } from '../../../errors';
import { checkName, checkOptionalName } from '../../../gate/names';
import { findEnvironmentId, insertEnvironment } from '../../../store/environments';
import type { Session } from '../../../store/store';
import type { Environment, NewEnvironment } from '../../parts/registry';

export async function createEnvironment(session: Session, environment: NewEnvironment): Promise<Environment> {
  const { name, displayName, production = false, contacts = [] } = environment;
  checkName(name, 'The name of the environment');
  checkOptionalName(displayName, 'The display name');
  if (/\s/.test(name)) throw new HandfastError('invalid-name', `The environment name "${name}" holds a space.`);
  if ((await findEnvironmentId(session, name)) !== undefined) {
    throw new HandfastError('environment-exists', `The environment "${name}" exists already.`);
  }
  return insertEnvironment(session, { name, displayName: displayName ?? titleOf(name), production, contacts });
}

function titleOf(name: string): string {
  return name.replace(/[_-]+/g, ' ').replace(/(?<=^| )\p{Ll}/gu, (letter) => letter.toUpperCase());
}
