import type { GateRow } from '../../../core/gate/answer';
import { weighRows } from '../../../core/gate/evidence';
import { buildMatrix, type MatrixFacts } from '../../../core/gate/matrix';
import { missingPactsOf } from '../../../core/gate/missing-pacts';
import type { GateQuestion } from '../../../core/gate/question';
import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { findDocumentFacts } from '../../documents/service/checks';
import { findContent, findNewestWithContent } from '../../pacts/queries/listings';
import { listPairs, type Pair } from '../../pacts/queries/pairs';
import { findPacts } from '../../pacts/queries/publications';
import type { ContentKey } from '../../paths';
import { findVersions, type StoredVersion } from '../../registry/queries/find-versions';
import { requireEnvironmentId } from '../../registry/service/lookups';
import { findHistories } from '../queries/histories';
import { findResults } from './gather-facts';

/** From the worst to the best. `idle` is a pair with no pact among the versions that were judged. */
export const STATUSES = ['failed', 'missing', 'unverified', 'absent', 'passed', 'idle'] as const;
export type Status = (typeof STATUSES)[number];

/** A consumer and its provider, with the verdict on the versions that were judged. */
export interface Integration extends Pair {
  status: Status;
  /** One for each pair of versions, the worst first. */
  rows: GateRow[];
}

export interface IntegrationScope {
  /** What is live there. Without it, each application's current version. */
  environment?: string;
  /** Only the pairs that this application is part of. */
  applicationId?: number;
}

/** Each pair that has a pact now, the worst first. */
export async function listIntegrations(session: Session, scope: IntegrationScope): Promise<Integration[]> {
  const { environment, applicationId } = scope;
  const pairs = await listPairs(session, applicationId);
  const ids = [...new Set(pairs.flatMap(({ consumerId, providerId }) => [consumerId, providerId]))];
  const versions =
    environment === undefined
      ? await findCurrentVersions(session, ids)
      : await findVersions(session, ids, { live: { environmentId: await requireEnvironmentId(session, environment) } });
  const consumerIds = new Set(pairs.map(({ consumerId }) => consumerId));
  const consumers = versions.filter((version) => consumerIds.has(version.applicationId));
  const keyOf = ({ consumer, provider }: Pair | GateRow): string => `${consumer}\n${provider}`;
  const all = [...(await judge(session, consumers, versions)), ...(await judgeMissing(session, consumers))];
  const rowsOf = groupBy(all.sort(worstFirst), keyOf);
  return pairs
    .map((pair): Integration => {
      const rows: GateRow[] = rowsOf.get(keyOf(pair)) ?? [];
      return { ...pair, rows, status: rows[0]?.status ?? 'idle' };
    })
    .sort((a, b) => worstFirst(a, b) || compareText(a.consumer, b.consumer) || compareText(a.provider, b.provider));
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
): Promise<GateRow[]> {
  const pacts = await findPacts(session, consumers, providerIds);
  const facts: MatrixFacts = {
    pacts,
    counterparts: providers,
    results: await findResults(session, pacts, providers),
    ...(await findDocumentFacts(session, pacts, providers)),
    named: [],
    histories: [],
  };
  return buildMatrix(ALL_LIVE, facts).rows;
}

const ALL_LIVE: GateQuestion = { selectors: [], ignore: [], target: { environment: 'any' } };

/** The gate's rows for the pacts that these versions should have and have not. */
export async function judgeMissing(session: Session, consumers: StoredVersion[]): Promise<GateRow[]> {
  return weighRows(ALL_LIVE, [], (await findHistories(session, consumers)).flatMap(missingPactsOf));
}

/** The gate's row for a content and a provider version. It has none if no version has that content any more. */
export async function judgeContent(session: Session, key: ContentKey, version: string): Promise<GateRow | undefined> {
  const content = await findContent(session, key);
  if (content === undefined) return undefined;
  const providers = await findVersions(session, [content.providerId], { version });
  return (await judge(session, await findNewestWithContent(session, content), providers, [content.providerId]))[0];
}

type Ranked = Pick<GateRow, 'basis' | 'limits'> & { status: Status };

/** A pass with a mark is the weaker one, so it comes before a full replay. */
export function worstFirst(a: Ranked, b: Ranked): number {
  const isReplay = ({ basis, limits, status }: Ranked): number =>
    Number(status !== 'passed' || (basis ?? limits) === undefined);
  return STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) || isReplay(a) - isReplay(b);
}
