import type { GateAnswer, GateRow } from '../../core/gate/answer';
import { tableLines } from '../../support/table';
import { plural } from '../../support/text';
import { isTooWeak, marksOf } from './evidence';
import { gateNotices, SHOWN_ROWS } from './notices';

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
