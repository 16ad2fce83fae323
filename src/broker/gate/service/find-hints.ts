import { isBlocking, type GateAnswer, type GateRow, type Hint } from '../../../core/gate/answer';
import { hasFailedOwnTests } from '../../../core/gate/decide';
import { buildMatrix } from '../../../core/gate/matrix';
import { namedApplications, type GateQuestion } from '../../../core/gate/question';
import { groupBy } from '../../../support/lists';
import type { Session } from '../../database/store';
import { findDocumentFacts } from '../../documents/service/checks';
import { earlierIn } from '../../documents/service/earlier';
import { findPacts } from '../../pacts/queries/publications';
import { findReleased } from '../../registry/queries/deployments';
import { findVersions, type StoredVersion } from '../../registry/queries/find-versions';
import { findCandidates, type Candidate, type CandidateSearch } from '../queries/candidates';
import { findHistories, findKnownConsumers } from '../queries/histories';
import { findResults, possibleConsumers, type StoredFacts } from './gather-facts';

/** With these limits, a no takes no longer as the history grows. */
const MAX_COUNTERPARTS = 5;
const MAX_NAMED_VERSIONS = 20;
const SEARCHED_VERSIONS = 100;
const JUDGED_VERSIONS = 10;

interface HintContext {
  session: Session;
  question: GateQuestion;
  facts: StoredFacts;
}

/** For each counterpart that blocks, a version to deploy in its place. The gate's own rules judge each candidate. */
export async function findHints(session: Session, { question, rows }: GateAnswer, facts: StoredFacts): Promise<Hint[]> {
  // Only a question about an environment has one.
  const environmentId = facts.filter?.live?.environmentId;
  if (environmentId === undefined) return [];
  // No deployment turns such a question into a yes.
  if (question.selectors.some(({ mayHaveLostVersion }) => mayHaveLostVersion)) return [];
  const namedVersions = facts.named.flatMap(({ versions }) => versions);
  if (namedVersions.length > MAX_NAMED_VERSIONS) return [];
  if (namedVersions.some(({ id }) => hasFailedOwnTests(facts, id))) return [];
  const named = namedApplications(question);
  // A missing pact is mended by publishing it.
  const blockingRows = rows.filter((row) => isBlocking(row) && row.status !== 'missing');
  const blocking = groupBy(blockingRows, (row) => otherSide(row, named).application);
  const counterparts = [...blocking].filter(([application]) => !named.includes(application));

  const released = await findReleased(session, facts.counterparts, environmentId);

  const blockings = counterparts.slice(0, MAX_COUNTERPARTS).map(([application, itsRows]): Blocking => {
    const replaces = [...new Set(itsRows.flatMap((row) => otherSide(row, named).version ?? []))];
    const releases = replaces.filter((version) =>
      released.some((each) => each.application === application && each.number === version),
    );
    return { application, replaces, releases };
  });
  if (blockings.length === 0) return [];

  // Each step reads once for all the counterparts, so more blockers cost no more statements.
  const context = { session, question, facts };
  const searches = blockings.flatMap((one) => searchFor(facts, one) ?? []);
  const candidates = await findCandidates(session, searches, {
    versions: SEARCHED_VERSIONS,
    documents: JUDGED_VERSIONS,
  });
  const fitting = (await thoseThatFit(context, candidates)).sort(
    (a, b) => Number(a.isOffMainBranch) - Number(b.isOffMainBranch) || b.id - a.id,
  );
  const of = <Version extends StoredVersion>(versions: Version[], { application }: Blocking): Version[] =>
    versions.filter((version) => version.application === application);
  const toJudge = blockings.flatMap((one) => [
    ...of(fitting, one).slice(0, JUDGED_VERSIONS),
    ...replacedBy(facts, one).slice(0, JUDGED_VERSIONS),
  ]);
  const judge = await judgeFor(context, [...toJudge, ...namedVersions]);
  return blockings.map((one) => {
    const hint = hintAmong(of(fitting, one).slice(0, JUDGED_VERSIONS), one, context, judge);
    const searched = of(candidates, one).length >= SEARCHED_VERSIONS ? SEARCHED_VERSIONS : undefined;
    return hint ?? { kind: 'none', ...one, searched, lastPassed: lastPassed(context, one, judge) };
  });
}

type Blocking = Pick<Hint, 'application' | 'replaces' | 'releases'>;

/** The rows that `can-i-deploy` would give for these versions together. */
type Judge = (versions: StoredVersion[]) => GateRow[];

function otherSide(row: GateRow, named: string[]): { application: string; version?: string } {
  return named.includes(row.consumer)
    ? { application: row.provider, version: row.providerVersion }
    : { application: row.consumer, version: row.consumerVersion };
}

function replacedBy(facts: StoredFacts, { application, replaces }: Blocking): StoredVersion[] {
  return facts.counterparts.filter((each) => each.application === application && replaces.includes(each.number));
}

/** Only versions newer than those that block: going back is for people to decide. */
function searchFor(facts: StoredFacts, blocking: Blocking): CandidateSearch | undefined {
  const replaced = replacedBy(facts, blocking);
  const newerThanId = Math.max(0, ...replaced.map(({ id }) => id));
  const provided = facts.pacts.find(({ provider }) => provider === blocking.application);
  const pact = provided ?? facts.pacts.find(({ consumer }) => replaced.some(({ id }) => id === consumer.id));
  return pact && { side: provided ? 'provider' : 'consumer', pact, newerThanId };
}

function hintAmong(
  candidates: Candidate[],
  blocking: Blocking,
  { question, facts }: HintContext,
  judge: Judge,
): Hint | undefined {
  const judged = candidates.map((candidate) => ({ candidate, blockers: judge([candidate]).filter(isBlocking) }));
  const best = judged.find(({ blockers }) => blockers.length === 0) ?? judged[0];
  if (best === undefined) return undefined;
  const hint = { ...blocking, version: best.candidate.number, isOffMainBranch: best.candidate.isOffMainBranch };
  if (best.blockers.length === 0) return { kind: 'deploy-first', ...hint };

  const sides = best.blockers.map((row) => otherSide(row, [blocking.application]));
  const isDeadlock = sides.every((side) => namedApplications(question).includes(side.application));
  const together = [...facts.named.flatMap(({ versions }) => versions), best.candidate];
  if (isDeadlock && !judge(together).some(isBlocking)) return { kind: 'deploy-together', ...hint };
  const blockers = sides.map((side) => `${side.application} ${side.version ?? '(not there)'}`);
  return { kind: 'blocked', ...hint, blockers: [...new Set(blockers)] };
}

/** A live version of a named application that has passed with all that has failed with the named one. */
function lastPassed(
  { facts, question }: HintContext,
  blocking: Blocking,
  judge: Judge,
): { application: string; version: string } | undefined {
  const named = namedApplications(question);
  if (named.length > 1 || !facts.results.some(({ success }) => !success)) return undefined;
  const rows = replacedBy(facts, blocking)
    .slice(0, JUDGED_VERSIONS)
    .flatMap((version) => judge([version]))
    .filter((row) => named.includes(otherSide(row, [blocking.application]).application));
  const { application = '', version } = rows[0] ? otherSide(rows[0], [blocking.application]) : {};
  return version !== undefined && rows.every(({ status }) => status === 'passed')
    ? { application, version }
    : undefined;
}

/** Those that have passed with the named versions, in both directions. */
async function thoseThatFit({ session, question, facts }: HintContext, candidates: Candidate[]): Promise<Candidate[]> {
  if (candidates.length === 0) return [];
  const named = facts.named.flatMap(({ versions }) => versions);
  const provided = facts.pacts.filter(({ provider }) => candidates.some(({ application }) => application === provider));
  const consumed = await findPacts(
    session,
    candidates,
    named.map(({ applicationId }) => applicationId),
  );
  const results = await findResults(session, [...provided, ...consumed], [...named, ...candidates]);
  const documents = await findDocumentFacts(
    session,
    [...provided, ...consumed],
    [...named, ...candidates],
    earlierIn(question.target),
  );
  return candidates.filter((candidate) => {
    if (hasFailedOwnTests(documents, candidate.id)) return false;
    const pacts = [
      ...provided.filter(({ provider }) => provider === candidate.application),
      ...consumed.filter(({ consumer }) => consumer.id === candidate.id),
    ];
    const { rows } = buildMatrix(question, {
      ...facts,
      ...documents,
      counterparts: [candidate],
      pacts,
      results,
      histories: [],
    });
    return rows.every(({ status }) => status === 'passed');
  });
}

/** Reads all that is around any of the versions, so that each choice among them can be judged without a statement. */
async function judgeFor({ session, question, facts }: HintContext, versions: StoredVersion[]): Promise<Judge> {
  const idsOf = (some: StoredVersion[]): number[] => [...new Set(some.map(({ applicationId }) => applicationId))];
  const own = await findPacts(session, versions);
  const consumers = await findKnownConsumers(session, idsOf(versions));
  const counterpartIds = new Set([...own.map(({ providerId }) => providerId), ...consumers.map(({ id }) => id)]);
  const live = await findVersions(session, [...counterpartIds], facts.filter ?? {});
  const theirs = await findPacts(session, live, idsOf(versions));
  const results = await findResults(session, [...own, ...theirs], [...versions, ...live]);
  const documents = await findDocumentFacts(
    session,
    [...own, ...theirs],
    [...versions, ...live],
    earlierIn(question.target),
  );
  const histories = await findHistories(session, possibleConsumers(versions, { counterparts: live, consumers }));
  return (chosen) => {
    const applications = idsOf(chosen);
    const isOther = ({ applicationId }: StoredVersion): boolean => !applications.includes(applicationId);
    const named = chosen.map((one) => ({
      selector: { application: one.application, version: one.number },
      versions: [one],
    }));
    const pacts = [
      ...own.filter(({ consumer }) => chosen.some(({ id }) => id === consumer.id)),
      ...theirs.filter(({ consumer, providerId }) => isOther(consumer) && applications.includes(providerId)),
    ];
    const asked = { ...question, selectors: named.map(({ selector }) => selector), ignore: [] };
    return buildMatrix(asked, { ...documents, named, counterparts: live.filter(isOther), pacts, results, histories })
      .rows;
  };
}
