import type { GateRow } from '../../../core/gate/answer';
import { rowOf } from '../../../core/gate/outcome';
import {
  counterpartScope,
  namedApplications,
  type CounterpartScope,
  type GateQuestion,
} from '../../../core/gate/question';
import { groupBy } from '../../../support/lists';
import type { Release } from '../../registry/interface';

/**
 * A Pact Broker gives no row to a provider version without a result, once any other has one. This adds the rows of the
 * versions that are named by number or are `live` in the target environment.
 */
export function withUnlistedVersions(rows: GateRow[], question: GateQuestion, live: Release[] | undefined): GateRow[] {
  const named = namedApplications(question);
  const pacts = groupBy(rows, (row) => JSON.stringify([row.consumer, row.consumerVersion, row.provider]));
  return [...pacts.values()].flatMap((itsRows) => {
    const [pact] = itsRows;
    const isNamed = named.includes(pact.provider);
    const selected: { application: string; version?: string }[] = isNamed ? question.selectors : (live ?? []);
    const due = new Set(
      selected.flatMap(({ application, version }) => (application === pact.provider ? (version ?? []) : [])),
    );
    const unlisted = [...due]
      .filter((version) => !itsRows.some(({ providerVersion }) => providerVersion === version))
      .map((providerVersion) =>
        rowOf(pact, { status: 'unverified', providerVersion, selectedByDefault: false }, question.ignore),
      );
    if (unlisted.length > 0)
      return [...unlisted, ...itsRows.filter(({ providerVersion }) => providerVersion !== undefined)];
    const isAbsent = !isNamed && live !== undefined && due.size === 0;
    return itsRows.map((row) =>
      isAbsent && row.providerVersion === undefined ? rowOf(row, { status: 'absent' }, question.ignore) : row,
    );
  });
}

/**
 * The same question about the newest version of each selection alone, or nothing if it is that already.
 * Asked about a whole tag or branch, a Pact Broker lets an old pass speak for a newest version that has no result.
 */
export function aboutNewest(question: GateQuestion): GateQuestion | undefined {
  const scope = counterpartScope(question);
  const selectors = question.selectors.map((selector) => (isWide(selector) ? { ...selector, latest: true } : selector));
  const hasWideScope = scope !== undefined && isWide(scope);
  if (!hasWideScope && !question.selectors.some(isWide)) return undefined;
  return { ...question, selectors, target: hasWideScope ? { ...question.target, latest: true } : question.target };
}

function isWide({ version, latest, environment }: CounterpartScope): boolean {
  return version === undefined && environment === undefined && !latest;
}
