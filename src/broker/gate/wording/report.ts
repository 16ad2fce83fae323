import type { GateAnswer, GateRow } from '../../../core/gate/answer';
import { isBlocking, type Notice } from '../../../core/gate/answer';
import { tableLines } from '../../../support/table';
import { plural } from '../../../support/text';
import { describeNote, describeWeakPass, isTooWeak, marksOf } from './evidence';
import { describeHint } from './hints';
import { describeBlockingRow, describeUnmatched, describeVerdict, describeWarning } from './reasons';

export const RESULTS: Record<GateRow['status'], string> = {
  passed: 'passed',
  failed: 'failed',
  unverified: 'never verified',
  absent: 'not there',
  missing: 'pact missing',
};

/** The table, the reasons, and last the verdict, where a CI log ends. */
export function gateLines(answer: GateAnswer, brokerFlags: readonly string[]): string[] {
  const shown = answer.rows.slice(0, SHOWN_ROWS);
  const hidden = answer.rows.length - shown.length;
  return [
    ...(shown.length === 0 ? [] : tableLines([['CONSUMER', 'PROVIDER', 'RESULT'], ...shown.map(cellsOf)])),
    ...(hidden === 0 ? [] : [`and ${plural(hidden, 'more row')} (see --output json)`]),
    ...gateNotices(answer, brokerFlags, SHOWN_ROWS).map(({ type, text }) =>
      type === 'warning' ? `Warning: ${text}` : text,
    ),
  ];
}

function cellsOf(row: GateRow): string[] {
  const notes = [marksOf(row), row.ignored ? 'ignored' : []].flat();
  const result = isTooWeak(row) ? 'not enough' : RESULTS[row.status];
  return [
    `${row.consumer} ${row.consumerVersion}`,
    row.providerVersion === undefined ? row.provider : `${row.provider} ${row.providerVersion}`,
    notes.length === 0 ? result : `${result} (${notes.join(', ')})`,
  ];
}

/** How many rows a person is shown, and told about. */
export const SHOWN_ROWS = 50;

/** The whole explanation, a line to each notice, with the verdict last. */
export function gateNotices(answer: GateAnswer, brokerFlags: readonly string[], explainedRows = Infinity): Notice[] {
  const { question, deployable, unmatched, rows, warnings, notes, hints, server } = answer;
  const verdict = describeVerdict(answer);
  const toExplain = server?.explainsRows ? [] : rows.filter(isBlocking).slice(0, explainedRows);
  const weakPasses = server?.explainsRows ? [] : rows.flatMap(describeWeakPass).slice(0, explainedRows);
  const as = (type: string, lines: string[]): Notice[] => lines.map((text) => ({ type, text }));
  return [
    ...(server?.notices ?? []).filter(({ type, text }) => text !== verdict && (deployable || type !== 'success')),
    ...as('error', unmatched.map(describeUnmatched)),
    ...as(
      'error',
      toExplain.flatMap((row) => describeBlockingRow(row, answer, brokerFlags)),
    ),
    ...as(
      'info',
      hints.flatMap((hint) => describeHint(hint, answer, brokerFlags)),
    ),
    ...as('info', [...weakPasses, ...notes.map((note) => describeNote(note, question))]),
    ...as('warning', warnings.map(describeWarning)),
    ...as(deployable ? 'success' : 'error', [verdict]),
  ];
}
