import { groupBy } from '../../support/lists';
import { plural, versionWithEnvironments } from '../../support/text';
import { fails, type Finding } from './finding';

export interface CheckedPact {
  consumer: string;
  source: string;
  /** Known only for a pact from a broker. */
  versions: { number: string; environments: string[] }[];
  interactions: number;
  /** Not compared, as a document does not describe them. */
  messages: number;
  /** The names of the earlier documents. */
  against: string[];
  findings: Finding[];
}

export interface CheckReport {
  /** `unknown` is a pass with undecided findings, under `--strict`. */
  outcome: 'passed' | 'failed' | 'unknown' | 'could-not-judge';
  document: string;
  provider: string;
  counts: Record<Finding['severity'] | 'new' | 'interactions' | 'messages', number>;
  pacts: CheckedPact[];
}

const LABELS = { error: 'BREAKS', unchecked: 'NOT CHECKED', undecided: 'undecided', warning: 'warning' };

export function checkLines(report: CheckReport): string[] {
  return [...report.pacts.flatMap(pactLines), ...summaryLines(report)];
}

/** The findings that say the same of the same places, in several interactions. */
export function groupsOf({ findings }: CheckedPact): [Finding, ...Finding[]][] {
  const groups = groupBy(findings, ({ severity, isNew, message, pactPlace, documentPlace }) =>
    JSON.stringify([severity, isNew, message, pactPlace, documentPlace]),
  );
  return [...groups.values()];
}

export function labelOf({ severity }: Finding): string {
  return LABELS[severity];
}

/** A finding that several interactions share is told once, under the first. */
function pactLines(pact: CheckedPact): string[] {
  const interactions = groupBy(groupsOf(pact), ([{ interactionIndex }]) => interactionIndex);
  return [
    `${nameOf(pact)}: ${plural(pact.interactions, 'interaction')} in ${pact.source}`,
    ...(pact.against.length === 0 ? [] : [`  Earlier: ${pact.against.join('; ')}`]),
    ...[...interactions.values()].flatMap((group) => [
      `  "${group[0][0].interaction}" (interaction ${(group[0][0].interactionIndex ?? 0) + 1})`,
      ...group.flatMap(([{ severity, isNew, code, message, pactPlace, documentPlace }, ...repeats]) => [
        `    ${LABELS[severity]}: ${message} [${code}]${isNew === undefined ? '' : isNew ? ' (new)' : ' (not new)'}`,
        `      pact:     ${pactPlace}`,
        `      document: ${documentPlace}`,
        ...repeats.map(({ interaction }, index) => `      ${index === 0 ? 'also in:' : '        '}  "${interaction}"`),
      ]),
    ]),
    '',
  ];
}

export function nameOf({ consumer, versions }: CheckedPact): string {
  return `${consumer} ${versions.map(versionWithEnvironments).join(', ')}`.trimEnd();
}

function summaryLines(report: CheckReport): string[] {
  const { messages } = report.counts;
  const leftOut = `Left out ${plural(messages, 'message')}, which OpenAPI does not describe. Use handfast verify for messages.`;
  return [...(messages === 0 ? [] : [leftOut]), tallyOf(report), verdictOf(report)];
}

export function tallyOf({ counts, pacts }: CheckReport): string {
  const tally = [
    plural(counts.error, 'error'),
    plural(counts.warning, 'warning'),
    `${counts.undecided} undecided`,
    `${counts.unchecked} not checked`,
  ];
  const news = pacts.some(({ against }) => against.length > 0) ? `; ${counts.new} new` : '';
  return `${plural(counts.interactions, 'interaction')} in ${plural(pacts.length, 'pact')}: ${tally.join(', ')}${news}.`;
}

function verdictOf({ outcome, document, counts, pacts }: CheckReport): string {
  const having = (isMeant: (finding: Finding) => boolean): string =>
    [...new Set(pacts.filter(({ findings }) => findings.some(isMeant)).map(nameOf))].join('; ');
  const [broken, inDoubt] = [having(({ severity }) => severity === 'error'), having(fails)];
  switch (outcome) {
    case 'passed':
      return `${document} breaks none of these pacts${counts.undecided === 0 ? '' : ', as far as it can be decided'}.`;
    case 'unknown':
      return `${document} leaves expectations undecided, which --strict does not take for a pass.`;
    case 'could-not-judge':
      return counts.interactions === 0
        ? 'These pacts have no HTTP interaction, so nothing was compared.'
        : `Not all could be compared with ${document}, so this is no pass.`;
    case 'failed':
      if (broken !== '') return `${document} breaks ${broken}. Keep what is used, or change the consumer first.`;
      return inDoubt === ''
        ? `${document} leaves expectations undecided, and --fail-on-undecided was given.`
        : `${document} may break ${inDoubt}: a finding is undecided and new. Say in the document what it said before, or change the consumer first.`;
  }
}
