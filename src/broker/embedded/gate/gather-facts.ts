import type { GateFacts, KnownResult, MissingPacts } from '../../../gate/facts';
import { groupBy } from '../../../group-by';
import { counterpartScope, type CounterpartScope, type GateQuestion, type Ignore } from '../../../gate/question';
import { compareText } from '../../../pact/json';
import { findApplication, findConsumers } from '../../../store/applications';
import {
  findPreviousVersion,
  findVersions,
  type StoredVersion,
  type VersionFilter,
} from '../../../store/find-versions';
import { findPacts, type StoredPact } from '../../../store/publications';
import { findLatestResults } from '../../../store/results';
import type { Session } from '../../../store/store';
import { requireApplication, requireEnvironmentId } from '../lookups';

export async function gatherFacts(session: Session, question: GateQuestion): Promise<GateFacts> {
  const named = [];
  for (const selector of question.selectors) {
    const { id } = await requireApplication(session, selector.application);
    named.push({ selector, id, versions: await findVersions(session, [id], selector) });
  }
  const namedIds = named.map(({ id }) => id);
  const namedVersions = named.flatMap(({ versions }) => versions);
  const ownPacts = await findPacts(session, namedVersions);

  const scope = counterpartScope(question);
  const counterparts = scope === undefined ? [] : await findCounterparts(session, namedIds, ownPacts, scope);
  const pacts = [
    ...ownPacts.filter(({ providerId }) => scope !== undefined || namedIds.includes(providerId)),
    ...(await findPacts(session, counterparts, namedIds)),
  ];
  const selections = named.map(({ versions }) => versions);
  return {
    named,
    counterparts,
    pacts,
    results: await findResults(session, pacts, [...namedVersions, ...counterparts]),
    missingPacts: await findMissingPacts(session, selections, ownPacts),
    unknownIgnores: await findUnknownIgnores(session, question.ignore),
  };
}

/** A named version stands in for whatever of its application is live, so a named application is no counterpart. */
async function findCounterparts(
  session: Session,
  namedIds: number[],
  ownPacts: StoredPact[],
  { environment, ...conditions }: CounterpartScope,
): Promise<StoredVersion[]> {
  const filter: VersionFilter =
    environment === undefined
      ? conditions
      : { live: { environmentId: await requireEnvironmentId(session, environment) } };
  const consumers = await findConsumers(session, namedIds);
  const neighbours = new Set([...ownPacts.map(({ providerId }) => providerId), ...consumers.map(({ id }) => id)]);
  for (const id of namedIds) neighbours.delete(id);
  return findVersions(session, [...neighbours], filter);
}

async function findResults(session: Session, pacts: StoredPact[], versions: StoredVersion[]): Promise<KnownResult[]> {
  const versionsOf = groupBy(versions, ({ applicationId }) => applicationId);
  const results: KnownResult[][] = [];
  for (const [providerId, itsPacts] of groupBy(pacts, (pact) => pact.providerId)) {
    const contentIds = itsPacts.map(({ contentId }) => contentId);
    const versionIds = versionsOf.get(providerId)?.map(({ id }) => id) ?? [];
    results.push(await findLatestResults(session, contentIds, versionIds));
  }
  return results.flat();
}

/** Looks at the newest version of each selection only, since a whole branch would bury the answer in warnings. */
async function findMissingPacts(
  session: Session,
  selections: StoredVersion[][],
  ownPacts: StoredPact[],
): Promise<MissingPacts[]> {
  const missing: MissingPacts[] = [];
  for (const versions of selections) {
    const [newest] = versions.toSorted((a, b) => b.id - a.id);
    if (newest === undefined || ownPacts.some(({ consumer }) => consumer.id === newest.id)) continue;
    const previous = await findPreviousVersion(session, newest);
    if (previous === undefined) continue;
    const providers = (await findPacts(session, [previous])).map(({ provider }) => provider).sort(compareText);
    if (providers.length === 0) continue;
    missing.push({
      application: newest.application,
      version: newest.number,
      previousVersion: previous.number,
      providers,
    });
  }
  return missing;
}

async function findUnknownIgnores(session: Session, ignores: Ignore[]): Promise<Ignore[]> {
  const unknown: Ignore[] = [];
  for (const ignore of ignores) {
    const application = await findApplication(session, ignore.application);
    const isKnown =
      application !== undefined &&
      (ignore.version === undefined || (await findVersions(session, [application.id], ignore)).length > 0);
    if (!isKnown) unknown.push(ignore);
  }
  return unknown;
}
