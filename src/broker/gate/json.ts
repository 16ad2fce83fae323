import { isJudged, type CheckNote, type GateAnswer, type GateRow, type Notice } from '../../core/gate/answer';
import { describeVerdict } from './wording/reasons';

/**
 * The Pact Broker's matrix document, which scripts already read, with each row's `status` and `failures` added.
 * The summary counts all rows, whichever are shown.
 */
export function gateDocument(
  answer: GateAnswer,
  notices: Notice[],
  shown = answer.rows,
  reason = describeVerdict(answer),
  describe: (row: GateRow) => RowExtras = () => ({}),
): object {
  const { deployable, rows } = answer;
  const count = (status: GateRow['status']): number =>
    rows.filter((row) => !row.ignored && row.status === status).length;
  return {
    summary: {
      deployable,
      reason,
      success: count('passed'),
      failed: count('failed'),
      unknown: count('unverified') + count('absent') + count('missing'),
      ignored: rows.filter(({ ignored }) => ignored).length,
      strict: answer.question.strict === true,
    },
    notices,
    matrix: shown.map((row) => matrixEntry(row, describe(row))),
  };
}

/** What only a server adds to a row. */
export interface RowExtras {
  consumer?: object;
  provider?: object;
  pact?: object;
}

function matrixEntry(row: GateRow, { consumer, provider, pact }: RowExtras): object {
  return {
    consumer: { name: row.consumer, version: { number: row.consumerVersion, ...consumer } },
    provider: {
      name: row.provider,
      version: row.providerVersion === undefined ? null : { number: row.providerVersion, ...provider },
    },
    pact,
    status: row.status,
    ignored: row.ignored,
    ...(row.check && { basis: row.basis, documentCheck: checkEntry(row.check) }),
    ...(row.limits && { limits: { schemasNotChecked: row.limits.schemas, uncheckedParts: row.limits.unchecked } }),
    ...(row.status === 'missing' && { missingPact: { cause: row.cause, previousVersion: row.previousVersion } }),
    verificationResult: resultEntry(row),
  };
}

function checkEntry({ undecided, newUndecided, against, gaps, url }: CheckNote): object {
  return { undecided, newUndecided, against, gaps, _links: url === undefined ? undefined : { self: { href: url } } };
}

function resultEntry(row: GateRow): object | null {
  if (!isJudged(row)) return null;
  const { status, verifiedAt, buildUrl, failures, url } = row;
  const _links = url === undefined ? undefined : { self: { href: url } };
  return { success: status === 'passed', verifiedAt, buildUrl, failures, _links };
}
