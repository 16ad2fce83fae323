import { isBlocking, type GateAnswer, type GateRow, type GateWarning } from './answer';
import type { GateFacts } from './facts';
import { buildMatrix } from './matrix';
import { countTargets, namedApplications, type GateQuestion } from './question';

export function decide(question: GateQuestion, facts: GateFacts): GateAnswer {
  const unmatched = facts.named.filter(({ versions }) => versions.length === 0).map(({ selector }) => selector);
  if (unmatched.length > 0) return { question, deployable: false, unmatched, rows: [], warnings: [], hints: [] };

  const { rows, partlyJudged } = buildMatrix(question, facts);
  const warnings = [
    ...warningsAbout(question),
    ...facts.unknownIgnores.map((ignore): GateWarning => ({ code: 'unknown-ignore', ignore })),
    ...facts.missingPacts.map((missing): GateWarning => ({ code: 'missing-pacts', ...missing })),
    ...partlyJudged.map((provider): GateWarning => ({ code: 'older-versions-skipped', provider })),
  ];
  const verdict = verdictOf(rows);
  // Though every known version passes, the one that was meant may be one that the broker has never heard of.
  const isInDoubt = verdict === true && question.selectors.some(({ mayHaveLostVersion }) => mayHaveLostVersion);
  return { question, deployable: isInDoubt ? false : verdict, unmatched, rows, warnings, hints: [] };
}

/** Unknown outranks failed, as in the Pact Broker. */
export function verdictOf(rows: GateRow[]): boolean | null {
  const blocking = rows.filter(isBlocking);
  if (blocking.length === 0) return true;
  return blocking.every(({ status }) => status === 'failed') ? false : null;
}

function warningsAbout(question: GateQuestion): GateWarning[] {
  const warnings = question.selectors
    .filter(({ version }) => version === undefined)
    .map(({ application, mayHaveLostVersion }): GateWarning => ({
      code: mayHaveLostVersion ? 'lost-version' : 'no-version-number',
      application,
    }));
  const isAimless = countTargets(question.target) === 0 && namedApplications(question).length === 1;
  return isAimless ? [{ code: 'no-target' }, ...warnings] : warnings;
}
