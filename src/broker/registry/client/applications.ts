import { compareText } from '../../../support/json';
import { fixedUrl } from '../../client/addresses';
import { unlessNotFound } from '../../client/client';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { checkApplication, checkApplicationName, checkMainBranchStays } from '../checks';
import { displayNameOf } from '../display-name';
import type { ApplicationChanges, ApplicationDescription, Registry } from '../interface';
import { unknownApplication } from '../refusals';

export function applicationUrl({ base }: Remote, application: string, ...beneath: string[]): URL {
  return fixedUrl(base, 'pacticipants', application, ...beneath);
}

export async function listApplications(remote: Remote): Promise<ApplicationDescription[]> {
  const answer = await fetchCollection(remote, 'pacticipants');
  const path = answer.value('pacticipants') === undefined ? ['_embedded', 'pacticipants'] : ['pacticipants'];
  return answer
    .requireList(...path)
    .map(applicationOf)
    .sort((a, b) => compareText(a.name, b.name));
}

export async function describeApplication(remote: Remote, name: string): Promise<ApplicationDescription> {
  checkApplicationName(name);
  const found = await findApplication(remote, name);
  if (found !== undefined) return found;
  // A wrong base URL gives a 404 too, and fails here.
  const known = await listApplications(remote);
  throw unknownApplication(
    name,
    known.map((application) => application.name),
  );
}

export async function saveApplication(
  remote: Remote,
  changes: ApplicationChanges,
): ReturnType<Registry['saveApplication']> {
  checkApplication(changes);
  const { name } = changes;
  const known = await findApplication(remote, name);
  checkMainBranchStays(changes, known?.mainBranch);
  const saved = await (known === undefined
    ? remote.submit('POST', fixedUrl(remote.base, 'pacticipants'), changes)
    : remote.submit('PATCH', applicationUrl(remote, name), changes));
  return { application: applicationOf(saved), isNew: known === undefined };
}

async function findApplication(remote: Remote, name: string): Promise<ApplicationDescription | undefined> {
  const resource = await remote.get(applicationUrl(remote, name)).catch(unlessNotFound);
  return resource && applicationOf(resource);
}

function applicationOf(resource: Resource): ApplicationDescription {
  const name = resource.requireText('name');
  return {
    name,
    displayName: resource.text('displayName') ?? displayNameOf(name),
    mainBranch: resource.text('mainBranch'),
    repositoryUrl: resource.text('repositoryUrl'),
    labels: embeddedNames(resource, 'labels'),
    createdAt: resource.text('createdAt'),
    updatedAt: resource.text('updatedAt'),
  };
}

export function embeddedNames(resource: Resource, key: string): string[] {
  return resource.list('_embedded', key).map((item) => item.requireText('name'));
}

/** Every broker has these, so after a 404 the index is asked whether there is a broker at all. */
export async function fetchCollection(remote: Remote, name: 'pacticipants' | 'environments'): Promise<Resource> {
  try {
    return await remote.get(fixedUrl(remote.base, name));
  } catch (error) {
    unlessNotFound(error);
    await remote.index();
    throw error;
  }
}
