import { compareText } from '../pact/json';
import { blockingFirst, type GateRow, type Outcome, type RowPact } from './answer';
import type { GateFacts, KnownPact, KnownResult, KnownVersion } from './facts';
import { groupBy } from '../group-by';
import { olderResultsCount, type GateQuestion, type Ignore } from './question';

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
  const placed = facts.named.flatMap(({ selector, versions }) => (selector.environment === undefined ? [] : versions));
  const liveIds = new Set([...live, ...placed].map(({ id }) => id));
  const countsOlder = olderResultsCount(question);

  const partlyJudged = new Set<string>();
  const outcomesOf = (pact: KnownPact): Outcome[] => {
    const providerVersions = versionsOf.get(pact.provider);
    if (providerVersions === undefined) return [{ status: 'absent' }];
    return providerVersions.flatMap((version) => {
      const result = results.get(`${pact.contentId}/${version.id}`);
      if (liveIds.has(version.id) || (countsOlder && result)) return [outcomeOf(pact, version, result)];
      partlyJudged.add(pact.provider);
      return [];
    });
  };

  const rows = facts.pacts.toSorted(inReadingOrder).flatMap((pact) => {
    const names = {
      consumer: pact.consumer.application,
      consumerVersion: pact.consumer.number,
      provider: pact.provider,
    };
    return outcomesOf(pact).map((outcome) => rowOf(names, outcome, question.ignore));
  });
  return { rows: blockingFirst(rows), partlyJudged: [...partlyJudged] };
}

function outcomeOf({ selectedByDefault }: KnownPact, provider: KnownVersion, result: KnownResult | undefined): Outcome {
  if (result === undefined) return { status: 'unverified', providerVersion: provider.number, selectedByDefault };
  const { success, verifiedAt, buildUrl, failures, key } = result;
  return {
    status: success ? 'passed' : 'failed',
    providerVersion: provider.number,
    verifiedAt,
    buildUrl,
    failures,
    key,
  };
}

export function rowOf({ consumer, consumerVersion, provider }: RowPact, outcome: Outcome, ignore: Ignore[]): GateRow {
  // Ignoring one provider version excuses a failure that someone has seen, never a missing result.
  const verifiedBy = outcome.status === 'unverified' ? undefined : outcome.providerVersion;
  const covers = (name: string, number: string | undefined): boolean =>
    ignore.some(({ application, version }) => application === name && (version === undefined || version === number));
  return {
    consumer,
    consumerVersion,
    provider,
    ...outcome,
    ignored: covers(consumer, consumerVersion) || covers(provider, verifiedBy),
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
