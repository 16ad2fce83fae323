import { checkName } from '../../../core/gate/names';
import { compareText } from '../../../support/json';
import { fixedUrl } from '../../client/addresses';
import { unlessNotFound } from '../../client/client';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { checkEnvironment } from '../checks';
import { displayNameOf } from '../display-name';
import type { Environment, NewEnvironment } from '../interface';
import { environmentExists, unknownEnvironment, unknownEnvironmentUuid } from '../refusals';
import { fetchCollection } from './applications';

export async function listEnvironments(remote: Remote): Promise<Environment[]> {
  return environmentsIn(await fetchCollection(remote, 'environments'));
}

export function environmentsIn(answer: Resource): Environment[] {
  const environments = answer.requireList('_embedded', 'environments').map(environmentOf);
  return environments.sort((a, b) => compareText(a.name, b.name));
}

export async function requireEnvironment(remote: Remote, name: string): Promise<Environment> {
  checkName(name, 'The name of the environment');
  const all = await listEnvironments(remote);
  const found = all.find((environment) => environment.name === name);
  if (found !== undefined) return found;
  throw unknownEnvironment(
    name,
    all.map((environment) => environment.name),
  );
}

export async function fetchEnvironment(remote: Remote, uuid: string): Promise<Resource> {
  checkName(uuid, 'The UUID of the environment');
  const found = await remote.get(environmentUrl(remote, uuid)).catch(unlessNotFound);
  if (found !== undefined) return found;
  // A wrong base URL gives a 404 too, and fails here.
  await listEnvironments(remote);
  throw unknownEnvironmentUuid(uuid);
}

export async function createEnvironment(remote: Remote, environment: NewEnvironment): Promise<Environment> {
  checkEnvironment(environment);
  const { name, displayName, production = false, contacts } = environment;
  await refuseTakenName(remote, name);
  const body = { name, displayName, production, contacts: contacts?.map(contactJson) };
  return environmentOf(await remote.submit('POST', fixedUrl(remote.base, 'environments'), body));
}

export async function refuseTakenName(remote: Remote, name: string): Promise<void> {
  if ((await listEnvironments(remote)).some((environment) => environment.name === name)) throw environmentExists(name);
}

export function environmentUrl({ base }: Remote, uuid: string): URL {
  return fixedUrl(base, 'environments', uuid);
}

export function contactJson({ name, emailAddress }: Environment['contacts'][number]): object {
  return { name, details: { emailAddress } };
}

export function environmentOf(resource: Resource): Environment {
  const name = resource.requireText('name');
  return {
    uuid: resource.requireText('uuid'),
    name,
    displayName: resource.text('displayName') ?? displayNameOf(name),
    production: resource.value('production') === true,
    contacts: resource.list('contacts').map((contact) => ({
      name: contact.text('name'),
      emailAddress: contact.text('details', 'emailAddress') ?? contact.text('email'),
    })),
    createdAt: resource.text('createdAt'),
  };
}
