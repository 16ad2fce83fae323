import { embeddedGate } from '../../../broker/embedded/gate';
import { resultPath } from '../../../broker/paths';
import { HandfastError } from '../../../errors';
import type { GateRow } from '../../../gate/answer';
import { namedApplications } from '../../../gate/question';
import { readMatrixQuery, readShortQuery, type MatrixQuery } from '../../../gate/read-query';
import { gateDocument } from '../../../report/gate-json';
import { gateNotices, SHOWN_ROWS } from '../../../report/gate-notices';
import { HIDDEN } from '../../../report/secrets';
import { printable } from '../../../report/text';
import { Refusal } from '../../refusal';
import type { Call, Reply, Route } from '../../route';

const SUCCESSES = { passed: true, failed: false, unverified: null, absent: null };

export const gateRoutes: Route[] = [gateRoute('/matrix', readMatrixQuery), gateRoute('/can-i-deploy', readShortQuery)];

function gateRoute(path: string, read: (parameters: URLSearchParams) => MatrixQuery): Route {
  return {
    method: 'GET',
    path,
    needs: 'read',
    about: (call) => namedApplications(read(call.query).question),
    answer: (call) => answerMatrix(call, read(call.query)),
  };
}

async function answerMatrix(
  { store, baseUrl, limitedTo }: Call,
  { question, limit, successes }: MatrixQuery,
): Promise<Reply> {
  const whole = await embeddedGate(store).askGate(question).catch(asBadQuestion);
  const answer = { ...whole, rows: whole.rows.map((row) => visibleTo(limitedTo, row)) };
  const shown = answer.rows
    .filter(({ status }) => successes.length === 0 || successes.includes(SUCCESSES[status]))
    .slice(0, limit)
    .map((row) => withLink(row, baseUrl));
  // The official CLI prints notices as they come, and they quote what verifiers reported.
  const notices = gateNotices(answer, ['--broker-base-url', baseUrl], SHOWN_ROWS).map(({ type, text }) => ({
    type,
    text: printable(text),
  }));
  // Pact-JVM prints the reason and no notices.
  const reason = notices.map(({ text }) => text).join('\n');
  return { body: gateDocument(answer, notices, shown, reason) };
}

/** An unknown name is a fault in the question. The official CLI would not show the body of a 404. */
function asBadQuestion(error: unknown): never {
  throw error instanceof HandfastError && error.code.startsWith('unknown-') ? new Refusal(400, error.message) : error;
}

/** A limited token may name other applications beside its own, and that must not open their results to it. */
function visibleTo(limitedTo: string | undefined, row: GateRow): GateRow {
  if (limitedTo === undefined || [row.consumer, row.provider].includes(limitedTo)) return row;
  if (row.status === 'unverified' || row.status === 'absent') return row;
  const failures = row.status === 'failed' ? [{ description: HIDDEN, mismatches: [] }] : [];
  return { ...row, failures, buildUrl: undefined, key: undefined };
}

function withLink(row: GateRow, baseUrl: string): GateRow {
  if (row.status === 'unverified' || row.status === 'absent' || row.key === undefined) return row;
  const { provider, consumer, key } = row;
  return { ...row, url: baseUrl + resultPath({ provider, consumer, hash: key.hash }, key.id) };
}
