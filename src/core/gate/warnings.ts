/** Signs that a yes came easily because a name, a tag or a main branch is not what its user thinks. */
import { isBlocking, type GateNote, type GateWarning } from './answer';
import type { GateFacts } from './facts';
import { buildMatrix, liveVersions } from './matrix';
import { counterpartScope, namedApplications, type GateQuestion } from './question';

/** An unknown environment is refused, but any text is a tag, and an application need not have a main branch. */
export function unjudgedWarnings(question: GateQuestion, facts: GateFacts): GateWarning[] {
  const { tag, mainBranch } = question.target;
  if (tag === undefined && !mainBranch) return [];
  const covered = new Set([
    ...namedApplications(question),
    ...[...question.ignore, ...facts.counterparts].map(({ application }) => application),
  ]);
  const consumers = facts.consumers.map(({ name }) => name).filter((name) => !covered.has(name));
  if (consumers.length === 0) return [];
  if (tag !== undefined && facts.environmentOfTag !== undefined) {
    const { rows } = buildMatrix({ ...question, target: { environment: tag } }, facts.environmentOfTag);
    const live = consumers.filter((name) => rows.some((row) => isBlocking(row) && row.consumer === name));
    if (live.length > 0) return [{ code: 'tag-for-environment', consumers: live, tag }];
  }
  return [{ code: 'unjudged-consumers', consumers, tag }];
}

/** Why a question has no row at all. */
export function whyNoPactApplies(question: GateQuestion, facts: GateFacts): GateNote {
  const named = namedApplications(question);
  const others = liveVersions(question, facts).filter(({ application }) => !named.includes(application));
  const consumers = counterpartScope(question) === undefined ? [] : facts.consumers.map(({ name }) => name);
  return {
    code: 'no-pact-applies',
    absent: consumers.filter(
      (name) => !named.includes(name) && !others.some(({ application }) => application === name),
    ),
    withoutPact: others.map(({ application, number }) => `${application} ${number}`),
  };
}
