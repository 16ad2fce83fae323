import type { GateFacts, KnownConsumer, KnownResult } from '../../../core/gate/facts';
import { liveVersions } from '../../../core/gate/matrix';
import {
  counterpartScope,
  type CounterpartScope,
  type GateQuestion,
  type Ignore,
  type VersionSelector,
} from '../../../core/gate/question';
import type { Session } from '../../database/store';
import { findDocumentFacts } from '../../documents/service/checks';
import { earlierIn } from '../../documents/service/earlier';
import { findPacts, type StoredPact } from '../../pacts/queries/publications';
import { findApplication, findResemblingApplication } from '../../registry/queries/applications';
import { findEnvironmentId } from '../../registry/queries/environments';
import { findVersions, type StoredVersion, type VersionFilter } from '../../registry/queries/find-versions';
import { requireApplication, requireEnvironmentId } from '../../registry/service/lookups';
import { findHistories, findKnownConsumers } from '../queries/histories';
import { findGateResults } from '../queries/results';

/** The versions around some named ones, and the pacts and results between them. */
export interface CounterpartFacts {
  counterparts: StoredVersion[];
  pacts: StoredPact[];
  results: KnownResult[];
  consumers: KnownConsumer[];
}

export interface StoredFacts extends Omit<GateFacts, 'named' | keyof CounterpartFacts>, CounterpartFacts {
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
  const versions = named.flatMap((selection) => selection.versions);
  const around = await findCounterpartFacts(session, versions, await findPacts(session, versions), filter);
  const live = new Set(liveVersions(question, { named, ...around }).map(({ id }) => id));
  const { tag } = question.target;
  const isEnvironment = tag !== undefined && (await findEnvironmentId(session, tag)) !== undefined;
  return {
    named,
    filter,
    ...around,
    ...(await findDocumentFacts(
      session,
      around.pacts,
      [...live].map((id) => ({ id })),
      earlierIn(question.target),
    )),
    histories: await findHistories(
      session,
      possibleConsumers(versions, around).filter(({ id }) => live.has(id)),
    ),
    unknownIgnores: await findUnknownIgnores(session, question.ignore),
    lookalikes: await findLookalikes(session, applicationIds, around.pacts),
    ...(isEnvironment && {
      environmentOfTag: await gatherFacts(session, { ...question, target: { environment: tag } }),
    }),
  };
}

/** The versions whose missing pacts would matter. */
export function possibleConsumers(
  named: StoredVersion[],
  { counterparts, consumers }: Pick<CounterpartFacts, 'counterparts' | 'consumers'>,
): StoredVersion[] {
  return [...named, ...counterparts.filter(({ application }) => consumers.some(({ name }) => name === application))];
}

async function filterOf(session: Session, { environment, ...conditions }: CounterpartScope): Promise<VersionFilter> {
  if (environment === undefined) return conditions;
  return { ...conditions, live: { environmentId: await requireEnvironmentId(session, environment) } };
}

/** Without a filter there are no counterparts, and only the pacts among the named versions count. */
async function findCounterpartFacts(
  session: Session,
  named: StoredVersion[],
  ownPacts: StoredPact[],
  filter: VersionFilter | undefined,
): Promise<CounterpartFacts> {
  const namedIds = [...new Set(named.map(({ applicationId }) => applicationId))];
  const isAlone = filter === undefined || namedIds.length === 0;
  const consumers = isAlone ? [] : await findKnownConsumers(session, namedIds);
  const counterpartIds = new Set([...ownPacts.map(({ providerId }) => providerId), ...consumers.map(({ id }) => id)]);
  // A named version stands in for whatever of its application is live, so a named application is no counterpart.
  for (const id of namedIds) counterpartIds.delete(id);
  const counterparts = isAlone ? [] : await findVersions(session, [...counterpartIds], filter);
  const pacts = [
    ...ownPacts.filter(({ providerId }) => !isAlone || namedIds.includes(providerId)),
    ...(await findPacts(session, counterparts, namedIds)),
  ];
  return { counterparts, consumers, pacts, results: await findResults(session, pacts, [...named, ...counterparts]) };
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

/** A misspelt application can exist, because only publishing refuses a name that resembles another. */
async function findLookalikes(
  session: Session,
  named: Map<string, number>,
  pacts: StoredPact[],
): Promise<GateFacts['lookalikes']> {
  const lookalikes = [];
  for (const [application, id] of named) {
    if (pacts.some(({ consumer, providerId }) => consumer.applicationId === id || providerId === id)) continue;
    const first = await findResemblingApplication(session, application);
    if (first !== undefined && first.id !== id) lookalikes.push({ application, lookalike: first.name });
  }
  return lookalikes;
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
