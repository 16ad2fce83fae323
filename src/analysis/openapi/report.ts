import { groupBy } from '../../support/lists';
import { plural, versionWithEnvironments } from '../../support/text';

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

/** A fault that several interactions share is told once, under the first. */
function pactLines(pact: CheckedPact): string[] {
  const faults = groupBy(pact.findings, ({ severity, message, pactPlace, documentPlace }) =>
    JSON.stringify([severity, message, pactPlace, documentPlace]),
  );
  const interactions = groupBy([...faults.values()], ([{ interactionIndex }]) => interactionIndex);
  return [
    `${nameOf(pact)}: ${plural(pact.interactions, 'interaction')} in ${pact.source}`,
    ...[...interactions.values()].flatMap((group) => [
      `  "${group[0][0].interaction}" (interaction ${(group[0][0].interactionIndex ?? 0) + 1})`,
      ...group.flatMap(([{ severity, code, message, pactPlace, documentPlace }, ...repeats]) => [
        `    ${LABELS[severity]}: ${message} [${code}]`,
        `      pact:     ${pactPlace}`,
        `      document: ${documentPlace}`,
        ...repeats.map(({ interaction }, index) => `      ${index === 0 ? 'also in:' : '        '}  "${interaction}"`),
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
