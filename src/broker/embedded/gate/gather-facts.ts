import type { GateFacts, KnownResult, MissingPacts } from '../../../core/gate/facts';
import { liveVersions } from '../../../core/gate/matrix';
import {
  counterpartScope,
  type CounterpartScope,
  type GateQuestion,
  type Ignore,
  type VersionSelector,
} from '../../../core/gate/question';
import { compareText } from '../../../support/json';
import { findGateResults } from '../../database/gate/results';
import { findPacts, type StoredPact } from '../../database/pacts/publications';
import { findApplication, findConsumers } from '../../database/registry/applications';
import {
  findPreviousVersion,
  findVersions,
  type StoredVersion,
  type VersionFilter,
} from '../../database/registry/find-versions';
import type { Session } from '../../database/store';
import { findDocumentFacts } from '../documents/checks';
import { requireApplication, requireEnvironmentId } from '../lookups';

/** The versions around some named ones, and the pacts and results between them. */
export interface Surroundings {
  counterparts: StoredVersion[];
  pacts: StoredPact[];
  results: KnownResult[];
}

export interface StoredFacts extends Omit<GateFacts, 'named' | keyof Surroundings>, Surroundings {
  named: { selector: VersionSelector; versions: StoredVersion[] }[];
  /** Which versions of the counterparts were looked for. */
  filter?: VersionFilter;
}

/** The number of statements does not depend on the number of counterparts. */
export async function gatherFacts(session: Session, question: GateQuestion): Promise<StoredFacts> {
  const named = [];
  const applicationIds = new Map<string, number>();
  for (const selector of question.selectors) {
    const id = applicationIds.get(selector.application) ?? (await requireApplication(session, selector.application)).id;
    applicationIds.set(selector.application, id);
    named.push({ selector, versions: await findVersions(session, [id], await filterOf(session, selector)) });
  }
  const scope = counterpartScope(question);
  const filter = scope && (await filterOf(session, scope));
  const selections = named.map(({ versions }) => versions);
  const ownPacts = await findPacts(session, selections.flat());
  const around = await findSurroundings(session, selections.flat(), ownPacts, filter);
  return {
    named,
    filter,
    ...around,
    ...(await findDocumentFacts(session, around.pacts, liveVersions(question, { named, ...around }))),
    missingPacts: await findMissingPacts(session, selections, ownPacts),
    unknownIgnores: await findUnknownIgnores(session, question.ignore),
  };
}

async function filterOf(session: Session, { environment, ...conditions }: CounterpartScope): Promise<VersionFilter> {
  if (environment === undefined) return conditions;
  return { ...conditions, live: { environmentId: await requireEnvironmentId(session, environment) } };
}

/** Without a filter there are no counterparts, and only the pacts among the named versions count. */
export async function findSurroundings(
  session: Session,
  named: StoredVersion[],
  ownPacts: StoredPact[],
  filter: VersionFilter | undefined,
): Promise<Surroundings> {
  const namedIds = [...new Set(named.map(({ applicationId }) => applicationId))];
  const isAlone = filter === undefined || namedIds.length === 0;
  const counterparts = isAlone ? [] : await findCounterparts(session, namedIds, ownPacts, filter);
  const pacts = [
    ...ownPacts.filter(({ providerId }) => !isAlone || namedIds.includes(providerId)),
    ...(await findPacts(session, counterparts, namedIds)),
  ];
  return { counterparts, pacts, results: await findResults(session, pacts, [...named, ...counterparts]) };
}

/** A named version stands in for whatever of its application is live, so a named application is no counterpart. */
async function findCounterparts(
  session: Session,
  namedIds: number[],
  ownPacts: StoredPact[],
  filter: VersionFilter,
): Promise<StoredVersion[]> {
  const consumers = await findConsumers(session, namedIds);
  const neighbours = new Set([...ownPacts.map(({ providerId }) => providerId), ...consumers.map(({ id }) => id)]);
  for (const id of namedIds) neighbours.delete(id);
  return findVersions(session, [...neighbours], filter);
}

export function findResults(session: Session, pacts: StoredPact[], versions: StoredVersion[]): Promise<KnownResult[]> {
  const providerIds = new Set(pacts.map(({ providerId }) => providerId));
  const versionIds = versions.filter(({ applicationId }) => providerIds.has(applicationId)).map(({ id }) => id);
  return findGateResults(
    session,
    pacts.map(({ contentId }) => contentId),
    versionIds,
  );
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
