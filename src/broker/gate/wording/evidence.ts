/** The words for evidence that is weak or missing. */
import type { CheckNote, GateAnswer, GateNote, GateRow, GateWarning, RowPact } from '../../../core/gate/answer';
import type { MissingPact } from '../../../core/gate/missing-pacts';
import { counterpartScope, namedApplications, type GateQuestion } from '../../../core/gate/question';
import { indented, listUpTo, plural, shellWord } from '../../../support/text';
import type { Integration, Remark } from '../service/integrations';

/** What sets a row apart from a full replay, wherever it is shown. */
export function marksOf({ check, limits }: GateRow): string[] {
  return [
    ...(check ? [markOfCheck(check)] : []),
    ...(limits?.schemas ? ['schemas not checked'] : []),
    ...(limits?.unchecked ? [plural(limits.unchecked, 'unchecked part')] : []),
  ];
}

const REMARKS: Record<Remark, string> = {
  'no-pacts': 'a version has no pacts',
  unpublished: 'a pact was not published',
  gone: 'a pact is gone, and nothing says why',
  ended: 'no longer used',
  unrecorded: 'a consumer was never recorded in an environment',
};

const WARNING_MARKS: Partial<Record<GateWarning['code'], string>> = {
  'missing-pacts': REMARKS['no-pacts'],
  'providers-gone': REMARKS.gone,
  'unrecorded-consumers': REMARKS.unrecorded,
  'unjudged-consumers': 'a consumer was not judged',
  lookalike: 'the name resembles another',
};

/** The warnings that weaken a yes, in a few words each. */
export function marksOfWarnings({ warnings }: GateAnswer): string[] {
  return [...new Set(warnings.flatMap(({ code }) => WARNING_MARKS[code] ?? []))];
}

/** A pass rests on all its rows, so it has the marks of each. Any other status is that of the worst row alone. */
export function marksOfIntegration({ status, rows, remarks }: Integration): string[] {
  const marks = (status === 'passed' ? rows : rows.slice(0, 1)).flatMap(marksOf);
  return [...new Set([...marks, ...remarks.map((remark) => REMARKS[remark])])];
}

function markOfCheck({ undecided, newUndecided }: CheckNote): string {
  if (undecided === 0) return 'document check';
  return `document check, ${undecided} undecided${newUndecided ? `, ${newUndecided} of them new` : ''}`;
}

/** Whether only the strict gate keeps it from being a pass. */
export function isTooWeak({ status, limits, check }: GateRow): boolean {
  return status === 'unverified' && (limits !== undefined || check?.gaps.length === 0);
}

/** The official CLI's table has no place for the marks, so each pass that has one gets a notice. */
export function describeWeakPass(row: GateRow): string[] {
  const { status, check, limits, provider, providerVersion } = row;
  if (status !== 'passed') return [];
  const pact = `pact of ${row.consumer} ${row.consumerVersion}`;
  const link = check?.url === undefined ? '' : ` Findings: ${check.url}`;
  return [
    ...(check
      ? [
          `The ${pact} fits the OpenAPI document of ${provider} ${providerVersion} (${marksOf(row)[0]}), and was not replayed.${link}`,
        ]
      : []),
    ...(limits?.schemas ? [describeUncheckedSchemas(row)] : []),
    ...(limits?.unchecked
      ? [
          `The ${pact} with ${provider} has ${plural(limits.unchecked, 'unchecked part')}: code in the consumer's ` +
            'schemas, such as a refine, which a pact cannot carry.',
        ]
      : []),
  ];
}

export function describeUncheckedSchemas({ limits, provider, providerVersion, ...row }: GateRow): string {
  const passed = `${provider} ${providerVersion} passed the pact of ${row.consumer} ${row.consumerVersion}`;
  return limits?.schemas === 'v3'
    ? `${passed}, which was recorded as V3, so the consumer's schemas were not checked. Record it as V4.`
    : `${passed} under another verifier, so the consumer's schemas were not checked. Only "handfast verify" checks them.`;
}

type Missing = RowPact & Pick<MissingPact, 'cause' | 'previousVersion'>;

export function describeMissingPact({ consumer, consumerVersion, provider, cause, previousVersion }: Missing): string {
  const version = `${consumer} ${consumerVersion}`;
  if (cause === 'unpublished')
    return `The recording of ${version} made a pact with ${provider}, which was not published.`;
  const lack = cause === 'no-pacts' ? `has no pacts` : `has no pact with ${provider}`;
  const had = `${version} ${lack}, although ${consumer} ${previousVersion} had one with ${provider}`;
  return cause === 'gone' ? `${had}. Nothing says that its pacts are all there are.` : `${had}.`;
}

export function describeMissingRow(row: Missing, brokerFlags: readonly string[]): string[] {
  const { consumer, consumerVersion, provider, cause } = row;
  const command = (...words: string[]): string[] =>
    indented([['handfast', ...words, ...brokerFlags].map(shellWord).join(' ')]);
  return [
    `${describeMissingPact(row)} In a checkout of that version, record and publish all its pacts:`,
    ...command('publish', 'pacts', '--consumer-app-version', consumerVersion),
    ...(cause === 'unpublished'
      ? []
      : [
          `Or, if ${consumer} no longer uses ${provider}:`,
          ...command('drop-provider', '--consumer', consumer, '--provider', provider, '--version', consumerVersion),
        ]),
  ];
}

const FEW = 5;

export function describeNote(note: GateNote, question: GateQuestion): string {
  if (note.code === 'providers-ended')
    return `${note.application} ${note.version} no longer uses ${note.providers.join(', ')}.`;
  if (note.code === 'tag-is-environment')
    return `--to names a tag. To ask about the environment ${note.tag}, use --to-environment ${shellWord(note.tag)}`;
  const named = namedApplications(question).join(' and ');
  if (counterpartScope(question) === undefined) return `No pact applies, because ${named} have none with each other.`;
  const { environment, tag, mainBranch } = question.target;
  const where =
    environment !== undefined
      ? ` in ${environment}`
      : tag !== undefined
        ? ` tagged ${tag}`
        : mainBranch
          ? ' on a main branch'
          : '';
  const reasons = [
    ...(note.absent.length > 0 ? [`there is no version of ${listUpTo(FEW, note.absent)}${where}`] : []),
    ...(note.withoutPact.length > 0 ? [`none is published for it by ${listUpTo(FEW, note.withoutPact)}`] : []),
  ];
  const consumers = reasons.join(', and ') || 'no consumer has ever published one for it';
  return `No pact applies, because this ${named} has no pact of its own, and ${consumers}.`;
}
