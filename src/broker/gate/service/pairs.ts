/** One consumer with one provider: the matrix of their versions, and the verdict on a choice of them. */
import type { GateRow } from '../../../core/gate/answer';
import { withinTotal, type Page } from '../../database/page';
import type { Session } from '../../database/store';
import { findPublishingVersions } from '../../pacts/queries/listings';
import { listPairs } from '../../pacts/queries/pairs';
import type { Application } from '../../registry/queries/applications';
import { findBranch } from '../../registry/queries/branches';
import { listEnvironments } from '../../registry/queries/environments';
import { findVersions, type StoredVersion, type VersionFilter } from '../../registry/queries/find-versions';
import { searchBranches, searchVersions, type Found } from '../../registry/queries/search-versions';
import { requireApplication, requireEnvironmentId } from '../../registry/service/lookups';
import {
  findCurrentVersions,
  findMissingPacts,
  judge,
  listIntegrations,
  rowsOfMissing,
  type GateRules,
  type Integration,
} from './integrations';
import { readFactsOf } from './row-details';

export const SIDES = ['consumer', 'provider'] as const;
export type Side = (typeof SIDES)[number];

const SUGGESTED_BRANCHES = 30;

export interface PairChoice extends Record<Side, string> {
  /** Of each side that has a branch of this name. */
  branch?: string;
  consumerBranch?: string;
  providerBranch?: string;
  /** What is live there, of a side without a branch. If both have one, it narrows both. */
  environment?: string;
}

interface SideChoice {
  application: Application;
  branch?: string;
  environment?: string;
}

export interface Axis {
  /** Newest first. */
  versions: { number: string; branches: string[]; environments: string[] }[];
  /** Of those that come in pages. */
  total: number;
  branch?: string;
  environment?: string;
  /** Some of the application's branches, to choose from. */
  branches: string[];
}

export interface PairMatrix extends Record<Side, Axis> {
  rows: GateRow[];
  environments: string[];
}

/** Undefined without a pact between them, so that nothing shows of the other application. Needs `readWithChecks`. */
export async function judgePairMatrix(
  session: Session,
  choice: PairChoice,
  pages: Record<Side, Page>,
  rules: GateRules,
): Promise<PairMatrix | undefined> {
  const { consumer, provider } = await sidesOf(session, choice);
  const providerId = provider.application.id;
  const down = await versionsOf(session, consumer, pages.consumer, providerId);
  const missing = (await findMissingPacts(session, down.items)).filter((pact) => pact.provider === choice.provider);
  const pairs = await listPairs(session, consumer.application.id);
  const hasPact = pairs.some((pair) => pair.consumer === choice.consumer && pair.providerId === providerId);
  if (!hasPact && missing.length === 0) return undefined;

  const across = await versionsOf(session, provider, pages.provider);
  const target = { environment: choice.environment };
  const rows = await judge(session, down.items, across.items, [providerId], { ...rules, target });
  return {
    consumer: await axisOf(session, consumer, down),
    provider: await axisOf(session, provider, across),
    rows: [...rowsOfMissing(missing, rules), ...rows],
    environments: (await listEnvironments(session)).map(({ name }) => name),
  };
}

/** As the overview judges them, with the head of a chosen branch for its side. Undefined if there is no such head. */
export async function judgePair(
  session: Session,
  choice: PairChoice,
  rules: GateRules,
): Promise<Integration | undefined> {
  const sides = await sidesOf(session, choice);
  const chosen: StoredVersion[] = [];
  for (const side of Object.values(sides).filter(({ branch }) => branch !== undefined)) {
    const [head] = await findVersions(session, [side.application.id], {
      ...(await filterOf(session, side)),
      latest: true,
    });
    if (head === undefined) return undefined;
    chosen.push(head);
  }
  const scope = { application: sides.consumer.application, environment: choice.environment, chosen };
  const integrations = await listIntegrations(session, scope, rules);
  return integrations.find(({ consumer, provider }) => consumer === choice.consumer && provider === choice.provider);
}

/** The latest pact with a tag, against the latest provider version with its tag or else the current one. */
export async function judgeTaggedPair(
  session: Session,
  { tag, providerTag, ...names }: Record<Side, string> & { tag?: string; providerTag?: string },
  rules: GateRules,
): Promise<GateRow | undefined> {
  const consumer = await requireApplication(session, names.consumer);
  const { id } = await requireApplication(session, names.provider);
  const newest = await findVersions(session, [consumer.id], { tag, latest: true });
  const missing = (await findMissingPacts(session, newest)).filter(({ provider }) => provider === names.provider);
  const consumers = await findPublishingVersions(session, consumer, id, { tag, limit: 1 });
  const providers = await (providerTag === undefined
    ? findCurrentVersions(session, [id])
    : findVersions(session, [id], { tag: providerTag, latest: true }));
  // An older version's pass does not speak for a newer one that has lost its pact.
  return rowsOfMissing(missing, rules)[0] ?? (await judge(session, consumers, providers, [id], rules))[0];
}

async function sidesOf(session: Session, choice: PairChoice): Promise<Record<Side, SideChoice>> {
  const { branch, environment } = choice;
  const consumer = await requireApplication(session, choice.consumer);
  const provider = await requireApplication(session, choice.provider);
  const branchOf = async ({ id }: Application): Promise<string | undefined> =>
    branch === undefined ? undefined : (await findBranch(session, id, branch))?.name;
  const found = [await branchOf(consumer), await branchOf(provider)];
  // A branch that neither has must match nothing, and not everything.
  const shared = found.some((name) => name !== undefined) ? found : [branch, branch];
  const branches = [choice.consumerBranch ?? shared[0], choice.providerBranch ?? shared[1]];
  const sideOf = (application: Application, own?: string): SideChoice => ({
    application,
    branch: own,
    environment: own === undefined || !branches.includes(undefined) ? environment : undefined,
  });
  return { consumer: sideOf(consumer, branches[0]), provider: sideOf(provider, branches[1]) };
}

async function filterOf(session: Session, { branch, environment }: SideChoice): Promise<VersionFilter> {
  if (environment === undefined) return { branch };
  return { branch, live: { environmentId: await requireEnvironmentId(session, environment) } };
}

/** What is live is never on a later page. Nor is the head, which may be the version that lacks its pact. */
async function versionsOf(
  session: Session,
  side: SideChoice,
  page: Page,
  providerId?: number,
): Promise<Found<StoredVersion>> {
  const { application, branch } = side;
  const ids = [application.id];
  const live = await findVersions(session, ids, { live: {}, ...(await filterOf(session, side)) });
  if (side.environment !== undefined) return { items: newestFirst(live), total: 0 };
  const { items, total } = await searchVersions(session, application, { providerId, branch }, page);
  if (withinTotal(page, total).offset > 0) return { items, total };
  const heads = await (branch === undefined
    ? findCurrentVersions(session, ids)
    : findVersions(session, ids, { branch, latest: true }));
  return { items: newestFirst([...items, ...live, ...heads]), total };
}

function newestFirst(versions: StoredVersion[]): StoredVersion[] {
  return [...new Map(versions.map((version) => [version.id, version])).values()].sort((a, b) => b.id - a.id);
}

async function axisOf(
  session: Session,
  { application, ...filter }: SideChoice,
  { items, total }: Found<StoredVersion>,
): Promise<Axis> {
  const factsOf = await readFactsOf(
    session,
    items.map(({ number }) => [application.name, number]),
  );
  const versions = items.map(({ number }) => {
    const { branches = [], environments = [] } = factsOf(application.name, number) ?? {};
    return { number, branches, environments };
  });
  const suggested = await searchBranches(session, application, {}, { offset: 0, limit: SUGGESTED_BRANCHES });
  return { ...filter, versions, total, branches: suggested.items.map(({ name }) => name) };
}
