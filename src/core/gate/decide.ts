import { isBlocking, type GateAnswer, type GateNote, type GateRow, type GateWarning } from './answer';
import { remarksOn, unrecordedWarnings } from './evidence';
import type { DocumentFacts, GateFacts } from './facts';
import { buildMatrix } from './matrix';
import { countTargets, namedApplications, type GateQuestion } from './question';
import { unjudgedWarnings, whyNoPactApplies } from './warnings';

export function decide(question: GateQuestion, facts: GateFacts): GateAnswer {
  const unmatched = facts.named.filter(({ versions }) => versions.length === 0).map(({ selector }) => selector);
  if (unmatched.length > 0)
    return { question, deployable: false, unmatched, rows: [], warnings: [], notes: [], hints: [] };

  const { rows, partlyJudged, missing } = buildMatrix(question, facts);
  const remarks = remarksOn(question, missing);
  const byRows = verdictOf(rows);
  const warnings: GateWarning[] = [
    ...ownTestWarnings(facts, rows),
    ...warningsAbout(question),
    ...facts.unknownIgnores.map((ignore): GateWarning => ({ code: 'unknown-ignore', ignore })),
    ...remarks.warnings,
    ...unrecordedWarnings(question, facts.consumers),
    ...partlyJudged.map((provider): GateWarning => ({ code: 'older-versions-skipped', provider })),
    ...(byRows ? unjudgedWarnings(question, facts) : []),
    ...(byRows ? facts.lookalikes.map((names): GateWarning => ({ code: 'lookalike', ...names })) : []),
  ];
  const { tag } = question.target;
  const isTagExplained = warnings.some(({ code }) => code === 'tag-for-environment');
  const notes: GateNote[] = [
    ...remarks.notes,
    ...(rows.length === 0 ? [whyNoPactApplies(question, facts)] : []),
    ...(tag !== undefined && facts.environmentOfTag && !isTagExplained
      ? [{ code: 'tag-is-environment' as const, tag }]
      : []),
  ];
  return {
    question,
    deployable: withWarnings(byRows, warnings, question),
    unmatched,
    rows,
    warnings,
    notes,
    hints: [],
  };
}

/** These turn a yes into a no. With `lost-version`, the version that was meant may be unknown to the broker. */
const MAKE_IT_NO: GateWarning['code'][] = ['lost-version', 'own-tests-failed', 'tag-for-environment'];
/** Under `strict`, these turn a yes into unknown. */
const MAKE_IT_UNKNOWN: GateWarning['code'][] = ['unrecorded-consumers', 'evidence-unread'];

export function withWarnings(
  byRows: boolean | null,
  warnings: GateWarning[],
  { strict }: GateQuestion,
): boolean | null {
  if (!byRows) return byRows;
  if (warnings.some(({ code }) => MAKE_IT_NO.includes(code))) return false;
  return strict && warnings.some(({ code }) => MAKE_IT_UNKNOWN.includes(code)) ? null : true;
}

export function hasFailedOwnTests({ documents }: DocumentFacts, versionId: number): boolean {
  return documents.some(({ providerVersionId, failedOwnTests }) => failedOwnTests && providerVersionId === versionId);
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
  const lacksTarget = countTargets(question.target) === 0 && namedApplications(question).length === 1;
  return lacksTarget ? [{ code: 'no-target' }, ...warnings] : warnings;
}
