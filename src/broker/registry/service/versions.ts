import { checkName } from '../../../core/gate/names';
import type { Page } from '../../database/page';
import { findApplication } from '../queries/applications';
import { findVersions, type StoredVersion } from '../queries/find-versions';
import { findVersionDetails, listVersionIds } from '../queries/version-details';
import { removeTag } from '../queries/versions';
import type { Session } from '../../database/store';
import type { ApplicationVersion, VersionChoice, VersionDescription, VersionTag } from '../interface';
import { checkVersion, checkVersionChoice } from '../checks';
import { unknownTag, unknownVersion } from '../refusals';
import { requireApplication } from './lookups';
import { saveVersion } from './save-version';

export async function requireVersion(session: Session, choice: VersionChoice): Promise<StoredVersion> {
  checkVersionChoice(choice);
  const { application, version, tag } = choice;
  const { id } = await requireApplication(session, application);
  const [found] = await findVersions(session, [id], version === undefined ? { latest: true, tag } : { version });
  if (found === undefined) throw unknownVersion(choice);
  return found;
}

export async function describeVersion(session: Session, choice: VersionChoice): Promise<VersionDescription> {
  const { id, application } = await requireVersion(session, choice);
  const [details] = await findVersionDetails(session, [id]);
  if (details === undefined) throw unknownVersion(choice);
  return { application, ...details };
}

export async function listVersions(session: Session, application: string, page: Page): Promise<VersionDescription[]> {
  const { id } = await requireApplication(session, application);
  const versions = await findVersionDetails(session, await listVersionIds(session, id, page));
  return versions.map((details) => ({ application, ...details }));
}

/** Saves the version, and tells what it was before: nothing, if it is new. */
export async function putVersion(
  session: Session,
  details: ApplicationVersion,
): Promise<{ before?: Pick<VersionDescription, 'branches' | 'tags'>; saved: VersionDescription }> {
  checkVersion(details);
  const { application, version } = details;
  const owner = await findApplication(session, application);
  const known = await findVersions(session, owner === undefined ? [] : [owner.id], { version });
  const [before] = await findVersionDetails(
    session,
    known.map(({ id }) => id),
  );
  await saveVersion(session, details);
  return { before, saved: await describeVersion(session, { application, version }) };
}

export async function deleteTag(session: Session, { application, version, tag }: VersionTag): Promise<void> {
  checkName(tag, 'The tag');
  const wasTagged = await removeTag(session, await requireVersion(session, { application, version }), tag);
  if (!wasTagged) throw unknownTag({ application, version, tag });
}
