import { groupBy } from '../group-by';
import { plural, versionWithEnvironments } from './text';

export interface ReportedFinding {
  severity: 'error' | 'warning' | 'undecided' | 'unchecked';
  code: string;
  message: string;
  interaction: string;
  interactionIndex?: number;
  pactPlace: string;
  documentPlace: string;
}

export interface CheckedPact {
  consumer: string;
  source: string;
  /** Known only for a pact from a broker. */
  versions: { number: string; environments: string[] }[];
  interactions: number;
  /** Not compared, as a document does not describe them. */
  messages: number;
  findings: ReportedFinding[];
}

export interface CheckReport {
  outcome: 'passed' | 'failed' | 'could-not-judge';
  document: string;
  provider: string;
  counts: Record<ReportedFinding['severity'] | 'interactions' | 'messages', number>;
  pacts: CheckedPact[];
}

const LABELS = { error: 'BREAKS', unchecked: 'NOT CHECKED', undecided: 'undecided', warning: 'warning' };

export function checkLines(report: CheckReport): string[] {
  return [...report.pacts.flatMap(pactLines), ...summaryLines(report)];
}

function pactLines(pact: CheckedPact): string[] {
  const interactions = [...groupBy(pact.findings, ({ interactionIndex }) => interactionIndex).values()];
  return [
    `${nameOf(pact)}: ${plural(pact.interactions, 'interaction')} in ${pact.source}`,
    ...interactions.flatMap((findings) => [
      `  "${findings[0].interaction}" (interaction ${(findings[0].interactionIndex ?? 0) + 1})`,
      ...findings.flatMap(({ severity, code, message, pactPlace, documentPlace }) => [
        `    ${LABELS[severity]}: ${message} [${code}]`,
        `      pact:     ${pactPlace}`,
        `      document: ${documentPlace}`,
      ]),
    ]),
    '',
  ];
}

function nameOf({ consumer, versions }: CheckedPact): string {
  return `${consumer} ${versions.map(versionWithEnvironments).join(', ')}`.trimEnd();
}

function summaryLines({ outcome, document, counts, pacts }: CheckReport): string[] {
  const broken = pacts.filter(({ findings }) => findings.some(({ severity }) => severity === 'error'));
  const tally = [
    plural(counts.error, 'error'),
    plural(counts.warning, 'warning'),
    `${counts.undecided} undecided`,
    `${counts.unchecked} not checked`,
  ];
  const verdicts = {
    passed: `${document} breaks none of these pacts${counts.undecided === 0 ? '' : ', as far as it can be decided'}.`,
    failed:
      broken.length === 0
        ? `${document} leaves expectations undecided, and --fail-on-undecided was given.`
        : `${document} breaks ${[...new Set(broken.map(nameOf))].join('; ')}. Keep what is used, or change the consumer first.`,
    'could-not-judge':
      counts.interactions === 0
        ? 'These pacts have no HTTP interaction, so nothing was compared.'
        : `Not all could be compared with ${document}, so this is no pass.`,
  };
  return [
    ...(counts.messages === 0
      ? []
      : [
          `Left out ${plural(counts.messages, 'message')}, which OpenAPI does not describe. Use handfast verify for messages.`,
        ]),
    `${plural(counts.interactions, 'interaction')} in ${plural(pacts.length, 'pact')}: ${tally.join(', ')}.`,
    verdicts[outcome],
  ];
}
