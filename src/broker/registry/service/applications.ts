import { checkName } from '../../../core/gate/names';
import { codedError } from '../../../support/errors';
import { inBatches, type Session } from '../../database/store';
import { checkApplication, checkApplicationName, checkMainBranchStays } from '../checks';
import { displayNameOf } from '../display-name';
import type { ApplicationChanges, ApplicationDescription, Registry } from '../interface';
import { findApplicationDetails, insertLabel, removeLabel, updateApplication } from '../queries/application-details';
import { ensureApplication, findApplication, listApplications } from '../queries/applications';
import { findVersions } from '../queries/find-versions';
import { unknownApplication } from '../refusals';
import { requireApplication } from './lookups';

/** All of them, or only the one with this name. */
export async function describeApplications(session: Session, only?: string): Promise<ApplicationDescription[]> {
  return (await findApplicationDetails(session, only)).map((details) => ({
    name: details.name,
    displayName: details.displayName ?? displayNameOf(details.name),
    mainBranch: details.mainBranch ?? undefined,
    repositoryUrl: details.repositoryUrl ?? undefined,
    labels: details.labels,
    createdAt: details.createdAt,
    updatedAt: details.updatedAt ?? details.createdAt,
  }));
}

export async function describeApplication(session: Session, name: string): Promise<ApplicationDescription> {
  await requireApplication(session, name);
  const [application] = await describeApplications(session, name);
  if (application === undefined) throw unknownApplication(name, []);
  return application;
}

export async function saveApplication(
  session: Session,
  changes: ApplicationChanges,
): ReturnType<Registry['saveApplication']> {
  checkApplication(changes);
  const { name } = changes;
  const known = await findApplication(session, name);
  checkMainBranchStays(changes, known?.mainBranch);
  await updateApplication(session, (known ?? (await ensureApplication(session, name))).id, changes);
  return { application: await describeApplication(session, name), isNew: known === undefined };
}

/** Creates the application if need be. Resolves to whether the label is new. */
export async function addLabel(session: Session, application: string, label: string): Promise<boolean> {
  checkApplicationName(application);
  checkName(label, 'The label');
  return insertLabel(session, (await ensureApplication(session, application)).id, label);
}

export async function requireLabel(session: Session, application: string, label: string): Promise<void> {
  const { labels } = await describeApplication(session, application);
  if (!labels.includes(label)) throw codedError('unknown-label', `${application} has no label "${label}".`);
}

export async function deleteLabel(session: Session, application: string, label: string): Promise<void> {
  await requireLabel(session, application, label);
  await removeLabel(session, (await requireApplication(session, application)).id, label);
}

/** By the names of their applications: of all, or of the one. */
export async function latestVersionsOf(session: Session, only?: string): Promise<Map<string, string>> {
  const ids = (await listApplications(session)).filter(({ name }) => (only ?? name) === name).map(({ id }) => id);
  const versions = await inBatches(ids, (some) => findVersions(session, some, { latest: true }));
  return new Map(versions.map(({ application, number }) => [application, number]));
}
