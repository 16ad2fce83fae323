import { isBlocking, type GateAnswer, type GateRow } from '../gate/answer';
import { tableLines } from './table';
import { describeObstacle, describeUnmatched, describeVerdict, describeWarning } from './gate-wording';
import { plural } from './text';

const SHOWN_ROWS = 50;

const RESULTS: Record<GateRow['status'], string> = {
  passed: 'passed',
  failed: 'failed',
  unverified: 'never verified',
  absent: 'not there',
};

/** The table, the reasons, and last the verdict, where a CI log ends. */
export function gateLines(answer: GateAnswer, brokerFlags: readonly string[]): string[] {
  const shown = answer.rows.slice(0, SHOWN_ROWS);
  const hidden = answer.rows.length - shown.length;
  return [
    ...(shown.length === 0 ? [] : tableLines([['CONSUMER', 'PROVIDER', 'RESULT'], ...shown.map(cellsOf)])),
    ...(hidden === 0 ? [] : [`and ${plural(hidden, 'more row')} (see --output json)`]),
    ...answer.unmatched.map(describeUnmatched),
    ...shown.filter(isBlocking).flatMap((row) => describeObstacle(row, answer.question.target, brokerFlags)),
    ...answer.warnings.map((warning) => `Warning: ${describeWarning(warning)}`),
    describeVerdict(answer),
  ];
}

function cellsOf(row: GateRow): string[] {
  return [
    `${row.consumer} ${row.consumerVersion}`,
    row.providerVersion === undefined ? row.provider : `${row.provider} ${row.providerVersion}`,
    row.ignored ? `${RESULTS[row.status]} (ignored)` : RESULTS[row.status],
  ];
}
