import { checkName } from '../../../core/gate/names';
import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Page } from '../../database/page';
import { inBatches, type Session } from '../../database/store';
import { findPacts } from '../../pacts/queries/publications';
import { checkVersion, checkVersionChoice } from '../checks';
import type { ApplicationVersion, VersionChoice, VersionDescription, VersionTag } from '../interface';
import { findApplication } from '../queries/applications';
import { findVersions, findVersionsById, type StoredVersion } from '../queries/find-versions';
import type { Found } from '../queries/search-versions';
import { findVersionDetails, listVersionIds, type VersionLine } from '../queries/version-details';
import { removeTag } from '../queries/versions';
import { unknownTag, unknownVersion } from '../refusals';
import { describeBranch } from './branches';
import { requireApplication } from './lookups';
import { saveVersion } from './save-version';

export async function requireVersion(session: Session, choice: VersionChoice): Promise<StoredVersion> {
  checkVersionChoice(choice);
  const { application, version, tag, branch } = choice;
  const { id } = await requireApplication(session, application);
  const [found] = await findVersions(
    session,
    [id],
    version === undefined ? { latest: true, tag, branch } : { version },
  );
  if (found === undefined) throw unknownVersion(choice);
  return found;
}

export async function describeVersion(session: Session, choice: VersionChoice): Promise<VersionDescription> {
  const { id, application } = await requireVersion(session, choice);
  const [details] = await findVersionDetails(session, [id]);
  if (details === undefined) throw unknownVersion(choice);
  const { headOf: _, ...plain } = details;
  return { application, ...plain };
}

/** Newest first: all of them, or those on one branch or with one tag. */
export async function listVersions(
  session: Session,
  application: string,
  line: VersionLine,
  page: Page,
): Promise<Found<FullVersion>> {
  const { id } = await requireApplication(session, application);
  if (line.branch !== undefined) await describeBranch(session, { application, branch: line.branch });
  const { items, total } = await listVersionIds(session, id, line, page);
  return { items: await describeInFull(session, await findVersionsById(session, items)), total };
}

/** Saves the version, and tells what it was before: nothing, if it is new. */
export async function putVersion(
  session: Session,
  details: ApplicationVersion,
  { isTagging = false } = {},
): Promise<{ before?: Pick<VersionDescription, 'branches' | 'tags'>; saved: VersionDescription }> {
  checkVersion(details);
  const { application, version } = details;
  const owner = await findApplication(session, application);
  const known = await findVersions(session, owner === undefined ? [] : [owner.id], { version });
  const [before] = await findVersionDetails(
    session,
    known.map(({ id }) => id),
  );
  await saveVersion(session, details, { isTagging });
  return { before, saved: await describeVersion(session, { application, version }) };
}

export async function deleteTag(session: Session, { application, version, tag }: VersionTag): Promise<void> {
  checkName(tag, 'The tag');
  const wasTagged = await removeTag(session, await requireVersion(session, { application, version }), tag);
  if (!wasTagged) throw unknownTag({ application, version, tag });
}

export interface FullVersion extends VersionDescription {
  id: number;
  headOf: string[];
  /** Those with which it has a pact. */
  providers: string[];
}

/** Newest first. */
export async function describeInFull(session: Session, versions: StoredVersion[]): Promise<FullVersion[]> {
  const ordered = [...new Map(versions.map((one) => [one.id, one])).values()].sort((a, b) => b.id - a.id);
  const details = await inBatches(
    ordered.map(({ id }) => id),
    (ids) => findVersionDetails(session, ids),
  );
  const pactsOf = groupBy(await findPacts(session, ordered), ({ consumer }) => consumer.id);
  return ordered.flatMap(({ id, application }, index) => {
    const providers = (pactsOf.get(id) ?? []).map(({ provider }) => provider).sort(compareText);
    return details[index] ? { ...details[index], id, application, providers } : [];
  });
}
