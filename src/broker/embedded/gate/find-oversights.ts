import { isBlocking, type GateWarning } from '../../../core/gate/answer';
import { buildMatrix } from '../../../core/gate/matrix';
import { namedApplications, type GateQuestion } from '../../../core/gate/question';
import { compareText } from '../../../support/json';
import { findConsumers, findResemblingApplication } from '../../database/registry/applications';
import { findEnvironmentId } from '../../database/registry/environments';
import type { Session } from '../../database/store';
import { gatherFacts, type StoredFacts } from './gather-facts';

/** Signs that a yes came easily because a name, a tag or a main branch is not what its user thinks. */
export async function findOversights(
  session: Session,
  question: GateQuestion,
  facts: StoredFacts,
): Promise<GateWarning[]> {
  return [...(await findUnjudgedConsumers(session, question, facts)), ...(await findLookalikes(session, facts))];
}

/** An unknown environment is refused, but any text is a tag, and an application need not have a main branch. */
async function findUnjudgedConsumers(
  session: Session,
  question: GateQuestion,
  facts: StoredFacts,
): Promise<GateWarning[]> {
  const { tag, mainBranch } = question.target;
  if (tag === undefined && !mainBranch) return [];
  const covered = new Set([
    ...namedApplications(question),
    ...[...question.ignore, ...facts.counterparts].map(({ application }) => application),
  ]);
  const all = await findConsumers(session, [...namedIds(facts).values()]);
  const consumers = all
    .map(({ name }) => name)
    .filter((name) => !covered.has(name))
    .sort(compareText);
  if (consumers.length === 0) return [];
  if (tag !== undefined) {
    const blockers = await findBlockingConsumers(session, question, tag);
    const live = consumers.filter((name) => blockers.includes(name));
    if (live.length > 0) return [{ code: 'tag-for-environment', consumers: live, tag }];
  }
  return [{ code: 'unjudged-consumers', consumers, tag }];
}

/** `--to production` is an easy slip for `--to-environment production`. */
async function findBlockingConsumers(session: Session, asked: GateQuestion, environment: string): Promise<string[]> {
  if ((await findEnvironmentId(session, environment)) === undefined) return [];
  const question = { ...asked, target: { environment } };
  const { rows } = buildMatrix(question, await gatherFacts(session, question));
  return rows.filter(isBlocking).map(({ consumer }) => consumer);
}

/** Only publishing refuses a name that resembles another. Creating a version does not. */
async function findLookalikes(session: Session, facts: StoredFacts): Promise<GateWarning[]> {
  const warnings: GateWarning[] = [];
  for (const [application, id] of namedIds(facts)) {
    if (facts.pacts.some(({ consumer, providerId }) => consumer.applicationId === id || providerId === id)) continue;
    const first = await findResemblingApplication(session, application);
    if (first !== undefined && first.id !== id)
      warnings.push({ code: 'lookalike', application, lookalike: first.name });
  }
  return warnings;
}

function namedIds({ named }: StoredFacts): Map<string, number> {
  return new Map(named.flatMap(({ versions }) => versions).map((each) => [each.application, each.applicationId]));
}
