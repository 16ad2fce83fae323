/** What weaker or missing evidence does to an answer, whichever broker the rows came from. */
import { groupBy } from '../../support/lists';
import type { GateNote, GateRow, GateWarning } from './answer';
import type { KnownConsumer } from './facts';
import { blocks, type MissingPact } from './missing-pacts';
import { isIgnored, rowOf } from './outcome';
import { counterpartScope, namedApplications, type GateQuestion } from './question';

/** The missing pacts between a named application and another in the question's scope. */
export function missingInScope(question: GateQuestion, missing: MissingPact[]): MissingPact[] {
  const named = namedApplications(question);
  const hasCounterparts = counterpartScope(question) !== undefined;
  return missing.filter(
    ({ consumer, provider }) => named.includes(provider) || (hasCounterparts && named.includes(consumer)),
  );
}

/** A row for each missing pact that blocks. Under `strict`, a pass that did not check the schemas, or left findings undecided, is no result. */
export function weighRows(question: GateQuestion, rows: GateRow[], missing: MissingPact[]): GateRow[] {
  const weighed = rows.map((row): GateRow => {
    if (!question.strict || row.status !== 'passed') return row;
    const { providerVersion, limits } = row;
    const unverified = { status: 'unverified', providerVersion, selectedByDefault: false } as const;
    if (limits?.schemas !== undefined) return rowOf(row, { ...unverified, limits }, question.ignore);
    return row.check?.undecided
      ? rowOf(row, { ...unverified, basis: 'document', check: row.check }, question.ignore)
      : row;
  });
  const lacking = missing
    .filter((pact) => blocks(pact, question))
    .map(({ cause, previousVersion, ...pact }) =>
      rowOf(pact, { status: 'missing', cause, previousVersion }, question.ignore),
    );
  return [...lacking, ...weighed];
}

/** The missing pacts that do not block, once for each version and cause. */
export function remarksOn(
  question: GateQuestion,
  missing: MissingPact[],
): { warnings: GateWarning[]; notes: GateNote[] } {
  const notBlocking = missing.filter(
    (pact) =>
      !blocks(pact, question) &&
      !isIgnored(question.ignore, pact.consumer, pact.consumerVersion) &&
      !isIgnored(question.ignore, pact.provider, undefined),
  );
  const groups = groupBy(notBlocking, ({ consumer, consumerVersion, cause }) =>
    JSON.stringify([consumer, consumerVersion, cause]),
  );
  const remarks = [...groups.values()].map((group) => {
    const [{ consumer: application, consumerVersion: version, cause, previousVersion }] = group;
    return {
      cause,
      about: { application, version, previousVersion, providers: group.map(({ provider }) => provider) },
    };
  });
  return {
    warnings: remarks.flatMap(({ cause, about }): GateWarning[] =>
      cause === 'ended' ? [] : [{ code: cause === 'gone' ? 'providers-gone' : 'missing-pacts', ...about }],
    ),
    notes: remarks.flatMap(({ cause, about }): GateNote[] =>
      cause === 'ended' ? [{ code: 'providers-ended', ...about }] : [],
    ),
  };
}

/** A consumer that was never recorded anywhere may be live all the same, if its pipeline does not record deployments. */
export function unrecordedWarnings(question: GateQuestion, consumers: KnownConsumer[]): GateWarning[] {
  const named = namedApplications(question);
  const names = consumers
    .filter(
      ({ name, wasRecorded }) => !wasRecorded && !named.includes(name) && !isIgnored(question.ignore, name, undefined),
    )
    .map(({ name }) => name);
  return question.target.environment === undefined || names.length === 0
    ? []
    : [{ code: 'unrecorded-consumers', consumers: names }];
}
