/** The report as a pull request's comment. */
import { listUpTo, plural, printable } from '../../support/text';
import { fails, gravestFirst, type Finding } from './finding';
import { groupsOf, labelOf, nameOf, tallyOf, type CheckedPact, type CheckReport } from './report';

/** GitHub takes 65,536 characters. Counted in bytes, with room for a few lines of the pipeline's own. */
const MAX_BYTES = 60_000;
const MAX_TABLE_BYTES = 15_000;
const MAX_TEXT_LENGTH = 400;
const FEW = 3;

/** A pipeline finds its earlier comment by this. */
const MARKER = '<!-- handfast check -->';

interface Group {
  pact: CheckedPact;
  findings: [Finding, ...Finding[]];
}

export function checkMarkdown(report: CheckReport): string {
  const against = [...new Set(report.pacts.flatMap((pact) => pact.against))];
  const head = [
    MARKER,
    `## ${headlineOf(report)}`,
    '',
    against.length === 0
      ? `Checked ${code(report.document)}. There was no earlier document, so no finding is known to be new.`
      : `Checked ${code(report.document)} against ${listUpTo(FEW, against.map(code))}.`,
    tallyOf(report),
    ...(report.counts.messages === 0
      ? []
      : [`Left out ${plural(report.counts.messages, 'message')}, which OpenAPI does not describe.`]),
    '',
    ...tableOf(report.pacts),
  ];
  const groups = report.pacts
    .flatMap((pact) => groupsOf(pact).map((findings): Group => ({ pact, findings })))
    .sort(
      ({ findings: [a] }, { findings: [b] }) =>
        Number(b.isNew === true) - Number(a.isNew === true) || gravestFirst(a, b),
    );
  const titleAt = (index: number): string | undefined => {
    const group = groups[index];
    return group && (group.findings[0].isNew ? 'New findings' : against.length === 0 ? 'Findings' : 'Other findings');
  };
  const items = groups.map((group, index) =>
    titleAt(index) === titleAt(index - 1) ? itemOf(group) : `\n### ${titleAt(index)}\n\n${itemOf(group)}`,
  );
  const shown = thoseThatFit(items, MAX_BYTES - Buffer.byteLength(head.join('\n')));
  const hidden = groups.slice(shown.length).flatMap(({ findings }) => findings);
  const rest = `There is no room for ${plural(hidden.length, 'more finding')}, of which ${hidden.filter(fails).length} fail the check. The command's output has all.`;
  return [...head, ...shown, ...(hidden.length === 0 ? [] : ['', rest]), ''].join('\n');
}

function headlineOf({ outcome, provider, pacts, counts }: CheckReport): string {
  const consumers = (isMeant: (finding: Finding) => boolean): string[] => [
    ...new Set(pacts.filter(({ findings }) => findings.some(isMeant)).map(({ consumer }) => code(consumer))),
  ];
  const [broken, inDoubt] = [consumers(({ severity }) => severity === 'error'), consumers(fails)];
  const subject = `The document of ${code(provider)}`;
  if (broken.length > 0) return `❌ ${subject} breaks ${listUpTo(FEW, broken)}`;
  if (inDoubt.length > 0) return `❌ ${subject} may break ${listUpTo(FEW, inDoubt)}`;
  if (outcome === 'could-not-judge')
    return `⚠️ ${subject} could not be compared with all that is expected, so this is no pass`;
  if (outcome !== 'passed') return `❌ ${subject} leaves expectations undecided`;
  return `✅ ${subject} breaks none of these pacts${counts.undecided === 0 ? '' : ', as far as it can be decided'}`;
}

/** From the worst to the best. */
const RESULTS: [string, (finding: Finding) => boolean][] = [
  ['**breaks**', ({ severity }) => severity === 'error'],
  ['**may break**', fails],
  ['not all checked', ({ severity }) => severity === 'unchecked'],
  ['passes, with undecided findings', ({ severity }) => severity === 'undecided'],
];

function tableOf(pacts: CheckedPact[]): string[] {
  const ranked = pacts.map((pact) => {
    const rank = RESULTS.findIndex(([, isMeant]) => pact.findings.some(isMeant));
    return { pact, rank: rank === -1 ? RESULTS.length : rank };
  });
  const list = (texts: string[]): string => listUpTo(FEW, [...new Set(texts)].map(cell));
  const rows = ranked
    .sort((a, b) => a.rank - b.rank)
    .map(({ pact: { consumer, versions, source, interactions }, rank }) => {
      const where = list(versions.flatMap(({ environments }) => environments));
      const cells = [
        cell(consumer),
        list(versions.map(({ number }) => number)) || cell(source),
        where || (versions.length === 0 ? 'not known' : 'nowhere'),
        RESULTS[rank]?.[0] ?? (interactions === 0 ? 'not compared' : 'passes'),
      ];
      return `| ${cells.join(' | ')} |`;
    });
  const shown = thoseThatFit(rows, MAX_TABLE_BYTES);
  const rest = rows.length === shown.length ? [] : [`| and ${rows.length - shown.length} more | | | |`];
  return ['| Consumer | Version or file | Deployed in | Result |', '| --- | --- | --- | --- |', ...shown, ...rest];
}

function itemOf({ pact, findings }: Group): string {
  const [first] = findings;
  const interactions = findings.map(({ interaction }) => code(interaction));
  return [
    `- **${labelOf(first)}** ${code(nameOf(pact))}: ${code(first.message)}`,
    `  - In the document: ${code(first.documentPlace)}`,
    `  - In the pact: ${code(first.pactPlace)} of ${listUpTo(FEW, interactions)}`,
  ].join('\n');
}

function thoseThatFit(lines: string[], room: number): string[] {
  let size = 0;
  const end = lines.findIndex((line) => (size += Buffer.byteLength(line) + 1) > room);
  return end === -1 ? lines : lines.slice(0, end);
}

/** Only in a code span does GitHub make nothing of a text: no markup, link, mention or reference to an issue. */
function code(text: string): string {
  const characters = [...printable(text)];
  const line = characters.slice(0, MAX_TEXT_LENGTH).join('') + (characters.length > MAX_TEXT_LENGTH ? '…' : '');
  // Renderers take only so many backticks for a fence, so long runs of them are broken up.
  const safe = line.replace(/`{3}(?=`)/g, '$& ');
  const fence = '`'.repeat(Math.max(0, ...(safe.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const space = /^[` ]|[` ]$|^$/.test(safe) ? ' ' : '';
  return fence + space + safe + space + fence;
}

/** A bar ends a cell even inside a code span, and renderers disagree on one that follows a backslash. */
function cell(text: string): string {
  return code(text.replaceAll('|', '¦'));
}
