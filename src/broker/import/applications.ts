import { fixedUrl } from '../client/addresses';
import { unlessNotFound } from '../client/client';
import { Resource } from '../client/resource';
import type { Session } from '../database/store';
import { environmentsIn } from '../registry/client/environments';
import { findApplicationDetails, insertLabel, updateApplication } from '../registry/queries/application-details';
import { ensureApplication } from '../registry/queries/applications';
import { findEnvironmentId, insertEnvironment, type Environment } from '../registry/queries/environments';
import { adoptEnvironment, setCreationTime } from './queries/registry';
import { pagesAt, timeOf, type Import } from './source';

export async function copyEnvironments({ source, store, note }: Import): Promise<Environment[]> {
  // A broker from before environments has none.
  const answer = await source.get(fixedUrl(source.base, 'environments')).catch(unlessNotFound);
  const environments = answer === undefined ? [] : environmentsIn(answer);
  for (const environment of environments) {
    const isNew = await store.write(async (session) => {
      const isKnown = (await findEnvironmentId(session, environment.name)) !== undefined;
      if (!isKnown) await insertEnvironment(session, environment);
      await adoptEnvironment(session, environment);
      return !isKnown;
    });
    if (isNew) note({ added: 'environment' });
  }
  return environments;
}

/** Resolves to their names. */
export async function copyApplications({ source, store, note }: Import): Promise<string[]> {
  const names = new Set<string>();
  for await (const page of pagesAt(source, fixedUrl(source.base, 'pacticipants'), 'pacticipants')) {
    for (const resource of page) {
      names.add(resource.requireText('name'));
      if (await store.write((session) => saveApplication(session, resource))) note({ added: 'application' });
    }
  }
  return [...names];
}

/** Resolves to whether it is new. Settings that it has here already are not overwritten. */
async function saveApplication(session: Session, resource: Resource): Promise<boolean> {
  const name = resource.requireText('name');
  const [known] = await findApplicationDetails(session, name);
  const { id } = await ensureApplication(session, name);
  if (known === undefined) await setCreationTime(session, id, timeOf(resource, 'createdAt'));
  await updateApplication(session, id, {
    displayName: known?.displayName ?? resource.text('displayName'),
    mainBranch: known?.mainBranch ?? resource.text('mainBranch'),
    repositoryUrl: known?.repositoryUrl ?? withoutPassword(resource.text('repositoryUrl')),
  });
  for (const label of resource.list('_embedded', 'labels')) await insertLabel(session, id, label.requireText('name'));
  return known === undefined;
}

function withoutPassword(url: string | undefined): string | undefined {
  return url?.replace(/^(\w+:\/\/)[^/@]*:[^/@]*@/, '$1');
}
