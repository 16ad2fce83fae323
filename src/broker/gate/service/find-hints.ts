import { isBlocking, type GateAnswer, type GateRow, type Hint } from '../../../core/gate/answer';
import { decide, hasFailedOwnTests } from '../../../core/gate/decide';
import { buildMatrix } from '../../../core/gate/matrix';
import { namedApplications, type GateQuestion } from '../../../core/gate/question';
import { groupBy } from '../../../support/lists';
import { findConsumerCandidates, findProviderCandidates, type Candidate } from '../queries/candidates';
import { findHistories } from '../queries/histories';
import { findPacts } from '../../pacts/queries/publications';
import type { StoredVersion } from '../../registry/queries/find-versions';
import { findReleased } from '../../registry/queries/placements';
import type { Session } from '../../database/store';
import { findDocumentFacts } from '../../documents/service/checks';
import { findResults, findSurroundings, gatherFacts, possibleConsumers, type StoredFacts } from './gather-facts';

/** These keep the cost of a no apart from the size of the history. */
const MAX_COUNTERPARTS = 5;
const MAX_NAMED_VERSIONS = 20;
const SEARCHED_VERSIONS = 100;
const JUDGED_VERSIONS = 10;

interface Inquiry {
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
  const obstacles = rows.filter((row) => isBlocking(row) && row.status !== 'missing');
  const blocking = groupBy(obstacles, (row) => otherSide(row, named).application);
  const counterparts = [...blocking].filter(([application]) => !named.includes(application));

  const released = await findReleased(session, facts.counterparts, environmentId);

  const hints: Hint[] = [];
  for (const [application, itsRows] of counterparts.slice(0, MAX_COUNTERPARTS)) {
    const replaces = [...new Set(itsRows.flatMap((row) => otherSide(row, named).version ?? []))];
    const releases = replaces.filter((version) =>
      released.some((each) => each.application === application && each.number === version),
    );
    hints.push(await findHint({ session, question, facts }, { application, replaces, releases }));
  }
  return hints;
}

function otherSide(row: GateRow, named: string[]): { application: string; version?: string } {
  return named.includes(row.consumer)
    ? { application: row.provider, version: row.providerVersion }
    : { application: row.consumer, version: row.consumerVersion };
}

async function findHint(
  inquiry: Inquiry,
  blocking: Pick<Hint, 'application' | 'replaces' | 'releases'>,
): Promise<Hint> {
  const { application, replaces } = blocking;
  const candidates = await findCandidates(inquiry, application, replaces);
  const fitting = (await thoseThatFit(inquiry, application, candidates))
    .sort((a, b) => Number(a.isOffMainBranch) - Number(b.isOffMainBranch) || b.id - a.id)
    .slice(0, JUDGED_VERSIONS);
  const judged = await judgeEach(inquiry, fitting);
  const best = judged.find(({ blockers }) => blockers.length === 0) ?? judged[0];
  if (best === undefined) {
    const searched = candidates.length >= SEARCHED_VERSIONS ? SEARCHED_VERSIONS : undefined;
    return { kind: 'none', ...blocking, searched, lastPassed: await findLastPassed(inquiry, blocking) };
  }

  const { number: version, isOffMainBranch } = best.candidate;
  const hint = { ...blocking, version, isOffMainBranch };
  if (best.blockers.length === 0) return { kind: 'deploy-first', ...hint };
  const sides = best.blockers.map((row) => otherSide(row, [application]));
  const named = namedApplications(inquiry.question);
  const isDeadlock = sides.every((side) => named.includes(side.application));
  if (isDeadlock && (await canGoTogether(inquiry, application, version))) return { kind: 'deploy-together', ...hint };
  const blockers = sides.map((side) => `${side.application} ${side.version ?? '(not there)'}`);
  return { kind: 'blocked', ...hint, blockers: [...new Set(blockers)] };
}

/** A live version of a named application that has passed with all that has failed with the named one. */
async function findLastPassed(
  inquiry: Inquiry,
  { application, replaces }: Pick<Hint, 'application' | 'replaces'>,
): Promise<{ application: string; version: string } | undefined> {
  const { facts, question } = inquiry;
  const named = namedApplications(question);
  if (named.length > 1 || !facts.results.some(({ success }) => !success)) return undefined;
  const blocking = facts.counterparts.filter(
    (each) => each.application === application && replaces.includes(each.number),
  );
  const rows = (await judgeEach(inquiry, blocking.slice(0, JUDGED_VERSIONS)))
    .flatMap((judged) => judged.rows)
    .filter((row) => named.includes(otherSide(row, [application]).application));
  const { application: name = '', version } = rows[0] ? otherSide(rows[0], [application]) : {};
  return version !== undefined && rows.every(({ status }) => status === 'passed')
    ? { application: name, version }
    : undefined;
}

/** Only versions newer than those that block: going back is for people to decide. */
async function findCandidates(
  { session, facts }: Inquiry,
  application: string,
  replaces: string[],
): Promise<Candidate[]> {
  const replaced = facts.counterparts.filter(
    (each) => each.application === application && replaces.includes(each.number),
  );
  const window = { newerThanId: Math.max(0, ...replaced.map(({ id }) => id)), size: SEARCHED_VERSIONS };
  const provided = facts.pacts.find(({ provider }) => provider === application);
  if (provided !== undefined) return findProviderCandidates(session, provided, window, JUDGED_VERSIONS);
  const consumed = facts.pacts.find(({ consumer }) => replaced.some(({ id }) => id === consumer.id));
  return consumed === undefined ? [] : findConsumerCandidates(session, consumed, window);
}

/** Those that have passed with the named versions, in both directions. */
async function thoseThatFit(
  { session, question, facts }: Inquiry,
  application: string,
  candidates: Candidate[],
): Promise<Candidate[]> {
  if (candidates.length === 0) return [];
  const named = facts.named.flatMap(({ versions }) => versions);
  const provided = facts.pacts.filter(({ provider }) => provider === application);
  const consumed = await findPacts(
    session,
    candidates,
    named.map(({ applicationId }) => applicationId),
  );
  const results = await findResults(session, [...provided, ...consumed], [...named, ...candidates]);
  const documents = await findDocumentFacts(session, [...provided, ...consumed], [...named, ...candidates]);
  return candidates.filter((candidate) => {
    if (hasFailedOwnTests(documents, candidate.id)) return false;
    const pacts = [...provided, ...consumed.filter(({ consumer }) => consumer.id === candidate.id)];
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

/** What `can-i-deploy` would say of each candidate alone, from one reading for them all. */
async function judgeEach<Version extends StoredVersion>(
  { session, question, facts }: Inquiry,
  candidates: Version[],
): Promise<{ candidate: Version; rows: GateRow[]; blockers: GateRow[] }[]> {
  const around = await findSurroundings(session, candidates, await findPacts(session, candidates), facts.filter);
  const documents = await findDocumentFacts(session, around.pacts, [...candidates, ...around.counterparts]);
  const histories = await findHistories(session, possibleConsumers(candidates, around));
  return candidates.map((candidate) => {
    const selector = { application: candidate.application, version: candidate.number };
    const pacts = around.pacts.filter(
      ({ consumer }) => consumer.id === candidate.id || consumer.applicationId !== candidate.applicationId,
    );
    const { rows } = buildMatrix(
      { ...question, selectors: [selector], ignore: [] },
      { ...facts, ...around, ...documents, named: [{ selector, versions: [candidate] }], pacts, histories },
    );
    return { candidate, rows, blockers: rows.filter(isBlocking) };
  });
}

async function canGoTogether({ session, question }: Inquiry, application: string, version: string): Promise<boolean> {
  const joint = { ...question, selectors: [...question.selectors, { application, version }], ignore: [] };
  return decide(joint, await gatherFacts(session, joint)).deployable === true;
}
