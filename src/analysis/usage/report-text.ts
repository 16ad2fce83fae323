import { groupBy } from '../../support/lists';
import { tableLines } from '../../support/table';
import { indented, listUpTo, plural } from '../../support/text';
import type { Doubt, FieldAnswer, Unused, Usage, UsageReport, UsedField, UsedOperation, User } from './report';

const MAX_ROWS = 40;
const MAX_NAMED = 10;

export function reportLines(report: UsageReport): string[] {
  return 'verdict' in report ? fieldAnswerLines(report) : usageLines(report.provider, report);
}

/** The answer in one sentence, without its full stop. */
export function headlineOf({ field, operation, verdict, uses }: FieldAnswer): string {
  const subject = operation === undefined ? field : `${field} in ${operation}`;
  if (verdict === 'free') return `Free to go: no contract relies on ${subject}`;
  if (verdict === 'undecided') return `Cannot tell whether ${subject} is free to go`;
  const consumers = [...new Set(uses.map(({ consumer }) => consumer))];
  return `In use: ${listUpTo(MAX_NAMED, consumers)} ${consumers.length === 1 ? 'relies' : 'rely'} on ${subject}`;
}

function usageLines(provider: string, { operations, unread, unused, advice, notes }: Usage): string[] {
  const consumers = new Set(operations.flatMap(({ users }) => users.map(({ consumer }) => consumer)));
  return paragraphs([
    [`${provider}: ${plural(operations.length, 'operation')} in use by ${plural(consumers.size, 'consumer')}`],
    ...operations.map(operationLines),
    unread.length === 0 ? [] : ['Could not be read, and may rely on anything:', ...doubtLines(unread)],
    ...(unused === undefined ? [] : unusedParagraphs(unused)),
    advice,
    notes,
  ]);
}

function operationLines({ name, users, fields }: UsedOperation): string[] {
  const everywhere = new Set(users.map(userText));
  // A field's environments are repeated only where they are not the operation's.
  const short = (user: User): string => (everywhere.has(userText(user)) ? user.consumer : fewerPlaces(user));
  const sections = [...groupBy(fields, sectionOf)];
  const responses = sections.filter(([, [{ part }]]) => part === 'response').sort(([a], [b]) => (a < b ? -1 : 1));
  const rows = [...sections.filter((section) => !responses.includes(section)), ...responses].flatMap(([title, group]) =>
    [...joinStatuses(group, (field) => field.users.map(short).join(', '))].map(([label, who], index) => [
      index === 0 ? title : '',
      label,
      who,
    ]),
  );
  return [`${name}  used by ${users.map(userText).join(', ')}`, ...indented(tableLines(rows))];
}

function sectionOf({ part, statuses }: UsedField): string {
  if (part !== 'response') return part;
  return `response ${statuses.length > 2 ? [...new Set(statuses.map((s) => `${String(s)[0]}xx`))].join(', ') : statuses.join(', ')}`;
}

/** Statuses that have the same users share a line. */
function joinStatuses(fields: UsedField[], whoUses: (field: UsedField) => string): [string, string][] {
  if (fields[0]?.part !== 'status') return fields.map((field) => [labelOf(field), whoUses(field)]);
  return [...groupBy(fields, whoUses)].map(([who, group]) => [group.map(({ path }) => path).join(', '), who]);
}

function labelOf({ path, optional, remark }: UsedField): string {
  const remarks = [...(optional ? ['optional'] : []), ...(remark === undefined ? [] : [remark])];
  return remarks.length === 0 ? path : `${path} (${remarks.join('; ')})`;
}

function userText({ consumer, environments }: User): string {
  return environments.length === 0 ? consumer : `${consumer} (${environments.join(', ')})`;
}

function fewerPlaces({ consumer, environments }: User): string {
  return `${consumer} (${environments.length === 0 ? 'not live' : `only ${environments.join(', ')}`})`;
}

function unusedParagraphs({ operations, fields }: Unused): string[][] {
  if (operations.length + fields.length === 0) return [['Nothing in the document is plainly unused.']];
  const fieldLines = [...groupBy(fields, ({ operation }) => operation)].flatMap(([operation, all]) => {
    const rows = [...groupBy(all, ({ part }) => part)].flatMap(([part, group]) => {
      const paths = group.map(({ path, shared }) => (shared ? `${path} (its schema's field is used elsewhere)` : path));
      return (part === 'status' ? [paths.join(', ')] : paths).map((path, index) => [index === 0 ? part : '', path]);
    });
    return [operation, ...indented(tableLines(rows))];
  });
  return [
    operations.length === 0 ? [] : ['Operations that no contract uses:', ...indented(operations)],
    fields.length === 0 ? [] : ['Fields that no contract uses:', ...indented(fieldLines)],
  ];
}

function fieldAnswerLines(answer: FieldAnswer): string[] {
  const { uses, doubts, advice, notes } = answer;
  const who = (use: (typeof uses)[number]): string =>
    userText({ ...use, consumer: [use.consumer, ...use.versions.slice(0, 1)].join(' ') });
  const rows = [...groupBy(uses, (use) => [who(use), use.operation, use.part, use.path].join('\0')).values()].map(
    ([use, ...others]) => [who(use), use.operation, `${use.part} ${use.path}`, quoted(use.interaction, others.length)],
  );
  const table =
    rows.length === 0 ? [] : limited(tableLines([['CONSUMER', 'OPERATION', 'FIELD', 'INTERACTION'], ...rows]));
  return paragraphs([[`${headlineOf(answer)}.`], table, doubtLines(doubts), advice, notes]);
}

function doubtLines(doubts: Doubt[]): string[] {
  const groups = [...groupBy(doubts, ({ consumer, reason }) => `${consumer}\0${reason}`).values()];
  return limited(
    groups.map(
      ([first, ...others]) => `${first.consumer}, in ${quoted(first.interaction, others.length)}: ${first.reason}`,
    ),
  );
}

function quoted(interaction: string, others: number): string {
  return `"${interaction}"${others === 0 ? '' : ` and ${others} more`}`;
}

function limited(lines: string[]): string[] {
  const rest = lines.length - MAX_ROWS;
  return indented(rest > 1 ? [...lines.slice(0, MAX_ROWS), `… and ${rest} more, which --output json lists.`] : lines);
}

function paragraphs(all: string[][]): string[] {
  return all.filter((lines) => lines.length > 0).flatMap((lines, index) => (index === 0 ? lines : ['', ...lines]));
}
