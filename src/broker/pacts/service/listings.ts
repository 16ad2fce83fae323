import { checkOptionalName } from '../../../core/gate/names';
import { compareText } from '../../../support/json';
import { findLatestPacts, findPublishingVersions } from '../queries/listings';
import { findPacts, type StoredPact } from '../queries/publications';
import { findConsumers, type Application } from '../../registry/queries/applications';
import { findVersions, type StoredVersion } from '../../registry/queries/find-versions';
import type { Session } from '../../database/store';
import { MAX_LISTED_PACTS, type LatestPact, type PactSearch } from '../interface';
import { requireApplication } from '../../registry/service/lookups';

/** One line of versions at most: a branch, the main branch, a tag, or one version. Without any, all of them. */
export interface PactFilter extends PactSearch {
  mainBranch?: boolean;
  tag?: string;
  version?: string;
}

export async function listLatestPacts(session: Session): Promise<LatestPact[]> {
  const pacts = await findLatestPacts(session);
  return pacts.sort((a, b) => compareText(a.consumer, b.consumer) || compareText(a.provider, b.provider));
}

/** By consumer, and then newest first. */
export async function listPacts(session: Session, filter: PactFilter): Promise<StoredPact[]> {
  checkOptionalName(filter.branch, 'The branch');
  const provider = await requireApplication(session, filter.provider);
  const consumers =
    filter.consumer === undefined
      ? await findConsumers(session, [provider.id])
      : [await requireApplication(session, filter.consumer)];
  const pacts = await findPacts(session, await versionsFor(session, consumers, provider.id, filter), [provider.id]);
  return pacts.sort(({ consumer: a }, { consumer: b }) => compareText(a.application, b.application) || b.id - a.id);
}

async function versionsFor(
  session: Session,
  consumers: Application[],
  providerId: number,
  { version, branch, mainBranch, tag, latest }: PactFilter,
): Promise<StoredVersion[]> {
  const ids = consumers.map(({ id }) => id);
  if (version !== undefined) return findVersions(session, ids, { version });
  if (latest) {
    const hasLine = mainBranch || (branch ?? tag) !== undefined;
    return findVersions(
      session,
      ids,
      hasLine ? { branch, mainBranch, tag, latest } : { latestForProviderId: providerId },
    );
  }
  const versions: StoredVersion[] = [];
  for (const consumer of consumers) {
    const name = mainBranch ? consumer.mainBranch : branch;
    if (name === null) continue;
    const line = { branch: name, tag, limit: MAX_LISTED_PACTS };
    versions.push(...(await findPublishingVersions(session, consumer, providerId, line)));
  }
  return versions;
}
