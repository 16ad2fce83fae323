import { compareText } from '../pact/json';
import { isBlocking, type GateRow, type Outcome } from './answer';
import type { GateFacts, KnownPact, KnownResult, KnownVersion } from './facts';
import { groupBy } from '../group-by';
import type { GateQuestion, Ignore } from './question';

export interface Matrix {
  rows: GateRow[];
  /** Providers with older versions in the question that got no row. */
  partlyJudged: string[];
}

/** One row for each pact and each provider version that has a say in it. */
export function buildMatrix(question: GateQuestion, facts: GateFacts): Matrix {
  const selections = [
    ...facts.named.map(({ versions }) => versions),
    ...groupBy(facts.counterparts, ({ application }) => application).values(),
  ];
  const versions = [...new Map(selections.flat().map((version) => [version.id, version])).values()];
  const versionsOf = groupBy(versions.sort(newestFirst), ({ application }) => application);
  const results = new Map(facts.results.map((result) => [`${result.contentId}/${result.providerVersionId}`, result]));

  // Everything in an environment is live. Of a tag's or a branch's whole history, the newest version is.
  const isForEnvironment = question.target.environment !== undefined;
  const live = isForEnvironment ? versions : selections.flatMap((each) => each.toSorted(newestFirst).slice(0, 1));
  const liveIds = new Set(live.map(({ id }) => id));
  const olderResultsCount = question.selectors.length > 1;

  const partlyJudged = new Set<string>();
  const outcomesOf = (pact: KnownPact): Outcome[] => {
    const providerVersions = versionsOf.get(pact.provider);
    if (providerVersions === undefined) return [{ status: 'absent' }];
    return providerVersions.flatMap((version) => {
      const result = results.get(`${pact.contentId}/${version.id}`);
      if (liveIds.has(version.id) || (olderResultsCount && result)) return [outcomeOf(pact, version, result)];
      partlyJudged.add(pact.provider);
      return [];
    });
  };

  const rows = facts.pacts
    .toSorted(inReadingOrder)
    .flatMap((pact) => outcomesOf(pact).map((outcome) => rowOf(pact, outcome, question.ignore)))
    .sort((a, b) => Number(isBlocking(b)) - Number(isBlocking(a)));
  return { rows, partlyJudged: [...partlyJudged] };
}

function outcomeOf({ selectedByDefault }: KnownPact, provider: KnownVersion, result: KnownResult | undefined): Outcome {
  if (result === undefined) return { status: 'unverified', providerVersion: provider.number, selectedByDefault };
  const { success, verifiedAt, buildUrl, failures } = result;
  return { status: success ? 'passed' : 'failed', providerVersion: provider.number, verifiedAt, buildUrl, failures };
}

function rowOf({ consumer, provider }: KnownPact, outcome: Outcome, ignore: Ignore[]): GateRow {
  // Ignoring one provider version excuses a failure that someone has seen, never a missing result.
  const verifiedBy = outcome.status === 'unverified' ? undefined : outcome.providerVersion;
  const covers = (name: string, number: string | undefined): boolean =>
    ignore.some(({ application, version }) => application === name && (version === undefined || version === number));
  return {
    consumer: consumer.application,
    consumerVersion: consumer.number,
    provider,
    ...outcome,
    ignored: covers(consumer.application, consumer.number) || covers(provider, verifiedBy),
  };
}

function newestFirst(a: KnownVersion, b: KnownVersion): number {
  return b.id - a.id;
}

function inReadingOrder(a: KnownPact, b: KnownPact): number {
  return (
    compareText(a.consumer.application, b.consumer.application) ||
    newestFirst(a.consumer, b.consumer) ||
    compareText(a.provider, b.provider)
  );
}
