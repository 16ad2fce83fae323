import { isBlocking, type GateAnswer, type GateRow } from '../gate/answer';
import { describeObstacle, describeUnmatched, describeVerdict, describeWarning } from './gate-wording';

/** The Pact Broker's matrix document, which scripts already read, with each row's `status` and `failures` added. */
export function gateDocument(answer: GateAnswer, brokerFlags: readonly string[]): object {
  const { question, deployable, unmatched, rows, warnings } = answer;
  const count = (status: GateRow['status']): number =>
    rows.filter((row) => !row.ignored && row.status === status).length;
  const reason = describeVerdict(answer);
  const obstacles = rows.filter(isBlocking).flatMap((row) => describeObstacle(row, question.target, brokerFlags));
  return {
    summary: {
      deployable,
      reason,
      success: count('passed'),
      failed: count('failed'),
      unknown: count('unverified') + count('absent'),
      ignored: rows.filter(({ ignored }) => ignored).length,
    },
    notices: [
      ...[...unmatched.map(describeUnmatched), ...obstacles].map((text) => ({ type: 'error', text })),
      ...warnings.map((warning) => ({ type: 'warning', text: describeWarning(warning) })),
      { type: deployable ? 'success' : 'error', text: reason },
    ],
    matrix: rows.map(matrixEntry),
  };
}

function matrixEntry(row: GateRow): object {
  const hasResult = row.status === 'passed' || row.status === 'failed';
  return {
    consumer: { name: row.consumer, version: { number: row.consumerVersion } },
    provider: {
      name: row.provider,
      version: row.providerVersion === undefined ? null : { number: row.providerVersion },
    },
    status: row.status,
    ignored: row.ignored,
    verificationResult: hasResult
      ? { success: row.status === 'passed', verifiedAt: row.verifiedAt, buildUrl: row.buildUrl, failures: row.failures }
      : null,
  };
}
