import type { GateRow } from '../../../core/gate/answer';
import { weighRows } from '../../../core/gate/evidence';
import type { KnownConsumer } from '../../../core/gate/facts';
import { buildMatrix, type MatrixFacts } from '../../../core/gate/matrix';
import { blocks, missingPactsOf, type MissingPact } from '../../../core/gate/missing-pacts';
import type { GateQuestion, Target } from '../../../core/gate/question';
import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { findDocumentFacts } from '../../documents/service/checks';
import { earlierIn } from '../../documents/service/earlier';
import { findContent, findNewestWithContent } from '../../pacts/queries/listings';
import { type Pair, listPairs } from '../../pacts/queries/pairs';
import { findPacts } from '../../pacts/queries/publications';
import type { ContentKey } from '../../paths';
import { findVersions, type StoredVersion } from '../../registry/queries/find-versions';
import { requireEnvironmentId } from '../../registry/service/lookups';
import { findHistories, findKnownConsumers } from '../queries/histories';
import { findResults } from './gather-facts';

/**
 * From the worst to the best. `idle` is a pair with no pact among the versions that were judged. `unrecorded` is such a
 * pair for the strict gate, if its consumer was never recorded in any environment.
 */
export const STATUSES = ['failed', 'missing', 'unverified', 'absent', 'unrecorded', 'passed', 'idle'] as const;
export type Status = (typeof STATUSES)[number];

/** How much evidence a server asks for. */
export type GateRules = Pick<GateQuestion, 'strict' | 'missingPacts'>;

/** What the gate only mentions: a missing pact that does not block, or a consumer that was never recorded. */
export type Remark = MissingPact['cause'] | 'unrecorded';

/** A consumer and its provider, with the verdict on the versions that were judged. */
export interface Integration {
  consumer: string;
  provider: string;
  status: Status;
  /** One for each pair of versions, the worst first. */
  rows: GateRow[];
  remarks: Remark[];
}

export interface IntegrationScope {
  /** What is live there. Without it, each application's current version. */
  environment?: string;
  /** Only the pairs that this application is part of. */
  application?: { id: number; name: string };
  /** Each stands in for the other versions of its application, as in a question to the gate. */
  chosen?: StoredVersion[];
}

/** Each pair that has a pact now or lacks one, the worst first. Needs `readWithChecks`. */
export async function listIntegrations(
  session: Session,
  scope: IntegrationScope,
  rules: GateRules,
): Promise<Integration[]> {
  return judgePairs(session, await readPairs(session, scope), scope, rules);
}

/** Who has pacts with whom, which is the same in every environment. */
interface Pairs {
  pairs: Pair[];
  known: (KnownConsumer & { id: number })[];
  providerIds: number[];
  consumerIds: Set<number>;
}

export async function readPairs(session: Session, { application }: IntegrationScope): Promise<Pairs> {
  const pairs = await listPairs(session, application?.id);
  const providerIds = [...new Set(pairs.map(({ providerId }) => providerId))];
  const known = await findKnownConsumers(session, providerIds);
  // A consumer whose pact was recorded and never published is in no pair yet.
  const own = application === undefined ? [] : [application, ...(await findKnownConsumers(session, [application.id]))];
  const consumerIds = new Set([...pairs.map(({ consumerId }) => consumerId), ...own.map(({ id }) => id)]);
  return { pairs, known, providerIds, consumerIds };
}

/** Like `listIntegrations`, for pairs that were read already. */
export async function judgePairs(
  session: Session,
  { pairs, known, providerIds, consumerIds }: Pairs,
  { environment, application, chosen = [] }: IntegrationScope,
  rules: GateRules,
): Promise<Integration[]> {
  const isChosen = (id: number): boolean => chosen.some(({ applicationId }) => applicationId === id);
  const ids = [...new Set([...consumerIds, ...providerIds])].filter((id) => !isChosen(id));
  const versions = [...chosen, ...(await findVersionsIn(session, ids, environment))];
  const consumers = versions.filter(({ applicationId }) => consumerIds.has(applicationId));

  const target = environment === undefined ? { mainBranch: true } : { environment };
  const missing = (await findMissingPacts(session, consumers)).filter(
    ({ consumer, provider }) => application === undefined || [consumer, provider].includes(application.name),
  );
  const blocking = rowsOfMissing(missing, rules);
  const judged = await judge(session, consumers, versions, providerIds, { ...rules, target });
  const rowsOf = groupBy([...judged, ...blocking].sort(worstFirst), keyOf);
  const mildOf = groupBy(
    missing.filter((pact) => !blocks(pact, rules)),
    keyOf,
  );
  const unrecorded = new Set(
    known.filter(({ id, wasRecorded }) => !wasRecorded && !isChosen(id)).map(({ name }) => name),
  );
  return [...groupBy<Names, string>([...pairs, ...blocking], keyOf)]
    .map(([key, [{ consumer, provider }]]): Integration => {
      const rows: GateRow[] = rowsOf.get(key) ?? [];
      const remarks: Remark[] = [...new Set(mildOf.get(key)?.map(({ cause }) => cause))];
      if (environment !== undefined && unrecorded.has(consumer)) remarks.push('unrecorded');
      const status = rows[0]?.status ?? (rules.strict && remarks.includes('unrecorded') ? 'unrecorded' : 'idle');
      return { consumer, provider, status, rows, remarks };
    })
    .sort((a, b) => worstFirst(a, b) || compareText(a.consumer, b.consumer) || compareText(a.provider, b.provider));
}

type Names = Pick<Integration, 'consumer' | 'provider'>;

function keyOf({ consumer, provider }: Names): string {
  return `${consumer}\n${provider}`;
}

/** What is live in the environment. Without one, each application's current version. */
async function findVersionsIn(session: Session, ids: number[], environment?: string): Promise<StoredVersion[]> {
  if (environment === undefined) return findCurrentVersions(session, ids);
  return findVersions(session, ids, { live: { environmentId: await requireEnvironmentId(session, environment) } });
}

/** The head of each application's main branch, or its newest version if it has no such branch. */
export async function findCurrentVersions(session: Session, applicationIds: number[]): Promise<StoredVersion[]> {
  const heads = await findVersions(session, applicationIds, { mainBranch: true, latest: true });
  const withHead = new Set(heads.map(({ applicationId }) => applicationId));
  const others = applicationIds.filter((id) => !withHead.has(id));
  return [...heads, ...(await findVersions(session, others, { latest: true }))];
}

/** The gate's own rows for the consumers' pacts, as if all of the providers' versions were live together. Needs `readWithChecks`. */
export async function judge(
  session: Session,
  consumers: StoredVersion[],
  providers: StoredVersion[],
  providerIds?: number[],
  { strict, target = {} }: GateRules & { target?: Target } = {},
): Promise<GateRow[]> {
  const pacts = await findPacts(session, consumers, providerIds);
  const facts: MatrixFacts = {
    pacts,
    counterparts: providers,
    results: await findResults(session, pacts, providers),
    ...(await findDocumentFacts(session, pacts, providers, earlierIn(target))),
    named: [],
    histories: [],
  };
  return buildMatrix({ ...ALL_LIVE, strict }, facts).rows;
}

const ALL_LIVE: GateQuestion = { selectors: [], ignore: [], target: { environment: 'any' } };

/** The pacts that these versions should have and have not. */
export async function findMissingPacts(session: Session, consumers: StoredVersion[]): Promise<MissingPact[]> {
  return (await findHistories(session, consumers)).flatMap(missingPactsOf);
}

/** The gate's rows for those of them that block. */
export function rowsOfMissing(missing: MissingPact[], { strict, missingPacts }: GateRules): GateRow[] {
  return weighRows({ ...ALL_LIVE, strict, missingPacts }, [], missing);
}

/** The gate's row for a content and a provider version. It has none if no version has that content any more. */
export async function judgeContent(
  session: Session,
  key: ContentKey,
  version: string,
  rules: GateRules,
): Promise<GateRow | undefined> {
  const content = await findContent(session, key);
  if (content === undefined) return undefined;
  const providers = await findVersions(session, [content.providerId], { version });
  return (
    await judge(session, await findNewestWithContent(session, content), providers, [content.providerId], rules)
  )[0];
}

type Ranked = Pick<GateRow, 'basis' | 'limits'> & { status: Status };

/** A pass with a mark is the weaker one, so it comes before a full replay. */
export function worstFirst(a: Ranked, b: Ranked): number {
  const isReplay = ({ basis, limits, status }: Ranked): number =>
    Number(status !== 'passed' || (basis ?? limits) === undefined);
  return STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) || isReplay(a) - isReplay(b);
}
