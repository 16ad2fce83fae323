import type { Session } from '../../database/store';
import { findConsumers, type Application } from '../../registry/queries/applications';
import { findVersions, type StoredVersion, type VersionFilter } from '../../registry/queries/find-versions';
import { requireEnvironmentId } from '../../registry/service/lookups';
import { unknownPact } from '../checks';
import { findPacts, type StoredPact } from '../queries/publications';
import type { ConsumerVersionSelector, PactQuery } from '../verification';

/** The provider's pacts that any of the selectors picks. One pact may appear more than once. */
export async function selectPacts(session: Session, provider: Application, query: PactQuery): Promise<StoredPact[]> {
  const consumers = await findConsumers(session, [provider.id]);
  if (query.selectors.length === 0) {
    return findPacts(session, await defaultVersions(session, consumers, provider), [provider.id]);
  }

  const pactsOf = async (applications: Application[], filter: VersionFilter): Promise<StoredPact[]> =>
    findPacts(session, await findVersions(session, idsOf(applications), filter), [provider.id]);
  const picked: StoredPact[][] = [];
  for (const selector of query.selectors) {
    const { consumer, fallbackBranch, fallbackTag } = selector;
    const candidates = consumers.filter(({ name }) => consumer === undefined || name === consumer);
    const pacts = await pactsOf(candidates, await filterFor(session, selector, provider, query.providerBranch));
    if (selector.consumerVersion !== undefined && pacts.length === 0) throw unknownPact(selector, provider.name);
    picked.push(pacts);
    if (fallbackBranch !== undefined) {
      const found = pacts.map((pact) => pact.consumer);
      picked.push(await pactsOf(without(candidates, found), { branch: fallbackBranch, latest: true }));
    }
    if (fallbackTag !== undefined && pacts.length === 0) {
      picked.push(await pactsOf(candidates, { tag: fallbackTag, latest: true }));
    }
  }
  return picked.flat();
}

async function filterFor(
  session: Session,
  selector: ConsumerVersionSelector,
  provider: Application,
  providerBranch: string | undefined,
): Promise<VersionFilter> {
  const { consumerVersion, mainBranch, matchingBranch, branch, tag, latest, deployed, released, environment } =
    selector;
  if (consumerVersion !== undefined) return { version: consumerVersion };
  if (mainBranch) return { mainBranch, latest: true };
  if (matchingBranch) return { branch: providerBranch, latest: true };
  if (branch !== undefined) return { branch, latest: true };
  if (tag !== undefined) return { tag, latest };
  if (latest) return { latestForProviderId: provider.id };
  const environmentId = environment === undefined ? undefined : await requireEnvironmentId(session, environment);
  if (deployed) return { live: { environmentId, kind: 'deployment' } };
  return { live: { environmentId, kind: released ? 'release' : undefined } };
}

/** What is live, and each consumer's main line: its main branch, else a tag of that name, else its newest pact. */
async function defaultVersions(
  session: Session,
  consumers: Application[],
  provider: Application,
): Promise<StoredVersion[]> {
  const mainLines = await findVersions(session, idsOf(consumers), { mainBranch: true, latest: true });
  for (const { id, mainBranch } of without(consumers, mainLines)) {
    if (mainBranch !== null) mainLines.push(...(await findVersions(session, [id], { tag: mainBranch, latest: true })));
  }
  return [
    ...mainLines,
    ...(await findVersions(session, idsOf(without(consumers, mainLines)), { latestForProviderId: provider.id })),
    ...(await findVersions(session, idsOf(consumers), { live: {} })),
  ];
}

function without(applications: Application[], versions: StoredVersion[]): Application[] {
  const covered = new Set(versions.map(({ applicationId }) => applicationId));
  return applications.filter(({ id }) => !covered.has(id));
}

function idsOf(applications: Application[]): number[] {
  return applications.map(({ id }) => id);
}
