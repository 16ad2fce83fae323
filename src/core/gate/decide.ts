import { isBlocking, type GateAnswer, type GateRow, type GateWarning } from './answer';
import type { DocumentFacts, GateFacts } from './facts';
import { buildMatrix } from './matrix';
import { countTargets, namedApplications, type GateQuestion } from './question';

export function decide(question: GateQuestion, facts: GateFacts): GateAnswer {
  const unmatched = facts.named.filter(({ versions }) => versions.length === 0).map(({ selector }) => selector);
  if (unmatched.length > 0) return { question, deployable: false, unmatched, rows: [], warnings: [], hints: [] };

  const { rows, partlyJudged } = buildMatrix(question, facts);
  const selfFailed = ownTestWarnings(facts, rows);
  const warnings = [
    ...selfFailed,
    ...warningsAbout(question),
    ...facts.unknownIgnores.map((ignore): GateWarning => ({ code: 'unknown-ignore', ignore })),
    ...facts.missingPacts.map((missing): GateWarning => ({ code: 'missing-pacts', ...missing })),
    ...partlyJudged.map((provider): GateWarning => ({ code: 'older-versions-skipped', provider })),
  ];
  const verdict = verdictOf(rows);
  // Though every known version passes, the one that was meant may be one that the broker has never heard of.
  const isInDoubt = question.selectors.some(({ mayHaveLostVersion }) => mayHaveLostVersion);
  const deployable = verdict && !isInDoubt && selfFailed.length === 0;
  return { question, deployable, unmatched, rows, warnings, hints: [] };
}

export function hasFailedOwnTests({ contracts }: DocumentFacts, versionId: number): boolean {
  return contracts.some(({ providerVersionId, failedOwnTests }) => failedOwnTests && providerVersionId === versionId);
}

/** A named version whose own tests failed may not go, even where no row says so. */
function ownTestWarnings(facts: GateFacts, rows: GateRow[]): GateWarning[] {
  const failed = facts.named.flatMap(({ versions }) => versions).filter(({ id }) => hasFailedOwnTests(facts, id));
  return failed.flatMap(({ application, number: version }) =>
    rows.some((row) => isBlocking(row) && row.provider === application && row.providerVersion === version)
      ? []
      : { code: 'own-tests-failed', application, version },
  );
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
