import { compareText } from '../../support/json';
import { groupBy } from '../../support/lists';
import { blockingFirst, type GateRow, type Outcome } from './answer';
import { missingInScope, weighRows } from './evidence';
import type { GateFacts, KnownPact, KnownVersion } from './facts';
import { missingPactsOf, type MissingPact } from './missing-pacts';
import { outcomeOf, rowOf } from './outcome';
import { olderResultsCount, type GateQuestion } from './question';

export type MatrixFacts = Omit<GateFacts, 'consumers' | 'unknownIgnores' | 'lookalikes'>;

export interface Matrix {
  rows: GateRow[];
  /** Providers with older versions in the question that got no row. */
  partlyJudged: string[];
  /** Those that block have a row as well. */
  missing: MissingPact[];
}

/** One row for each pact and each provider version that must pass it. */
export function buildMatrix(question: GateQuestion, facts: MatrixFacts): Matrix {
  const versions = [
    ...new Map(
      selectionsOf(facts)
        .flat()
        .map((version) => [version.id, version]),
    ).values(),
  ];
  const versionsOf = groupBy(versions.sort(newestFirst), ({ application }) => application);
  const [results, checks] = [byPair(facts.results), byPair(facts.checks)];
  const documents = new Map(facts.documents.map((document) => [document.providerVersionId, document]));
  const live = liveVersions(question, facts);
  const liveIds = new Set(live.map(({ id }) => id));
  const countsOlder = olderResultsCount(question);

  const partlyJudged = new Set<string>();
  const outcomesOf = (pact: KnownPact): Outcome[] => {
    const providerVersions = versionsOf.get(pact.provider);
    if (providerVersions === undefined) return [{ status: 'absent' }];
    return providerVersions.flatMap((version) => {
      const pair = `${pact.contentId}/${version.id}`;
      const result = results.get(pair);
      if (liveIds.has(version.id) || (countsOlder && result))
        return [outcomeOf(pact, version, { result, document: documents.get(version.id), check: checks.get(pair) })];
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
  const liveNames = new Set(live.map(({ application, number }) => `${application}\n${number}`));
  const histories = facts.histories.filter(({ application, version }) => liveNames.has(`${application}\n${version}`));
  const missing = missingInScope(question, histories.flatMap(missingPactsOf));
  return { rows: blockingFirst(weighRows(question, rows, missing)), partlyJudged: [...partlyJudged], missing };
}

type Selected = Pick<GateFacts, 'named' | 'counterparts'>;

/** Everything in an environment is live. Of a tag's or a branch's whole history, the newest version is. */
export function liveVersions({ target }: GateQuestion, facts: Selected): KnownVersion[] {
  const selections = selectionsOf(facts);
  if (target.environment !== undefined) return selections.flat();
  const inEnvironment = facts.named.flatMap(({ selector, versions }) =>
    selector.environment === undefined ? [] : versions,
  );
  return [...selections.flatMap((each) => each.toSorted(newestFirst).slice(0, 1)), ...inEnvironment];
}

function selectionsOf({ named, counterparts }: Selected): KnownVersion[][] {
  return [
    ...named.map(({ versions }) => versions),
    ...groupBy(counterparts, ({ application }) => application).values(),
  ];
}

function byPair<T extends { contentId: number; providerVersionId: number }>(items: T[]): Map<string, T> {
  return new Map(items.map((item) => [`${item.contentId}/${item.providerVersionId}`, item]));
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
