import { isJudged, type GateAnswer, type GateRow } from '../../core/gate/answer';
import { namedApplications, type GateQuestion } from '../../core/gate/question';
import { readMatrixQuery, readShortQuery, type MatrixQuery } from '../../core/gate/read-query';
import { HIDDEN } from '../../core/pact/secrets';
import { HandfastError } from '../../support/errors';
import { printable } from '../../support/text';
import { embeddedGate } from './service';
import { gateDocument } from './json';
import { gateNotices, SHOWN_ROWS } from './notices';
import { checkPath, resultPath } from '../paths';
import { Refusal } from '../server/refusal';
import type { Call, Reply, Route } from '../server/route';
import { ownRoute } from '../registry/routes/own-route';

const SUCCESSES = { passed: true, failed: false, unverified: null, absent: null, missing: null };

export const gateRoutes: Route[] = [
  gateRoute('/matrix', readMatrixQuery),
  gateRoute('/can-i-deploy', readShortQuery),
  ownRoute('GET', '/versions/:version/pact-history', async (call, application) => ({
    body: await embeddedGate(call.store).describeHistory({ application, version: call.param('version') }),
  })),
  ownRoute('PUT', '/versions/:version/dropped-providers/:provider', async (call, consumer) => {
    const drop = { consumer, provider: call.param('provider'), version: call.param('version') };
    await embeddedGate(call.store).dropProvider(drop);
    return { body: drop };
  }),
  ownRoute('GET', '/missing-pacts', async (call, provider) => ({
    body: { missingPacts: await embeddedGate(call.store).listMissingPacts(provider) },
  })),
];

function gateRoute(path: string, read: (parameters: URLSearchParams) => MatrixQuery): Route {
  return {
    method: 'GET',
    path,
    needs: 'read',
    about: (call) => namedApplications(read(call.query).question),
    answer: (call) => answerMatrix(call, read(call.query)),
  };
}

export function askGate({ store, settings }: Call, question: GateQuestion): Promise<GateAnswer> {
  const { strict = settings.strict, missingPacts = settings.missingPacts } = question;
  return embeddedGate(store).askGate({ ...question, strict, missingPacts });
}

async function answerMatrix(call: Call, { question, limit, successes }: MatrixQuery): Promise<Reply> {
  const { baseUrl, limitedTo } = call;
  const whole = await askGate(call, question).catch(asBadQuestion);
  const answer = { ...whole, rows: whole.rows.map((row) => withLink(visibleTo(limitedTo, row), baseUrl)) };
  const shown = answer.rows
    .filter(({ status }) => successes.length === 0 || successes.includes(SUCCESSES[status]))
    .slice(0, limit);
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
export function visibleTo(limitedTo: string | undefined, whole: GateRow): GateRow {
  if (limitedTo === undefined || [whole.consumer, whole.provider].includes(limitedTo)) return whole;
  const row = whole.check ? { ...whole, check: { undecided: whole.check.undecided, gaps: [HIDDEN] } } : whole;
  if (!isJudged(row)) return row;
  const failures = row.status === 'failed' ? [{ description: HIDDEN, mismatches: [] }] : [];
  return { ...row, failures, buildUrl: undefined, key: undefined };
}

export function withLink(row: GateRow, baseUrl: string): GateRow {
  const { provider, consumer, providerVersion } = row;
  if (row.basis === 'document' && row.check.hash !== undefined && providerVersion !== undefined) {
    const url = baseUrl + checkPath({ provider, consumer, hash: row.check.hash }, providerVersion);
    return { ...row, ...(isJudged(row) && { url }), check: { ...row.check, url } };
  }
  if (!isJudged(row) || row.key === undefined) return row;
  return { ...row, url: baseUrl + resultPath({ provider, consumer, hash: row.key.hash }, row.key.id) };
}
