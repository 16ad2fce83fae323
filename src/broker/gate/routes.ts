import { isJudged, type GateAnswer, type GateRow } from '../../core/gate/answer';
import { namedApplications, withoutOwnIgnores, type GateQuestion } from '../../core/gate/question';
import { readMatrixQuery, readShortQuery, type MatrixQuery } from '../../core/gate/read-query';
import { HIDDEN } from '../../core/pact/secrets';
import { HandfastError } from '../../support/errors';
import { own } from '../../support/json';
import { printable } from '../../support/text';
import { readWithChecks } from '../documents/service/checks';
import { pactLink, versionLink } from '../pacts/routes/links';
import { checkPath, resultPath } from '../paths';
import { applicationRoute } from '../registry/routes/application-route';
import { Refusal } from '../server/refusal';
import { selfLink, type Call, type Reply, type Route } from '../server/route';
import { gateDocument, type RowExtras } from './json';
import { embeddedGate } from './service';
import { listIntegrations } from './service/integrations';
import { readVersionFacts, type FactsOf } from './service/row-details';
import { gateNotices, SHOWN_ROWS } from './wording/report';

const SUCCESSES = { passed: true, failed: false, unverified: null, absent: null, missing: null };

export const gateRoutes: Route[] = [
  { method: 'GET', path: '/dashboard', needs: 'read', about: 'everybody', answer: answerDashboard },
  gateRoute('/matrix', readMatrixQuery),
  gateRoute('/can-i-deploy', readShortQuery),
  applicationRoute('GET', '/versions/:version/pact-history', async (call, application) => ({
    body: await embeddedGate(call.store).describeHistory({ application, version: call.param('version') }),
  })),
  applicationRoute('PUT', '/versions/:version/dropped-providers/:provider', async (call, consumer) => {
    const drop = { consumer, provider: call.param('provider'), version: call.param('version') };
    await embeddedGate(call.store).dropProvider(drop);
    return { body: drop };
  }),
  applicationRoute('GET', '/missing-pacts', async (call, provider) => ({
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

export async function askGate({ store, settings, limitedTo }: Call, question: GateQuestion): Promise<GateAnswer> {
  const { strict = settings.strict, missingPacts = settings.missingPacts } = question;
  const answer = await embeddedGate(store).askGate({ ...question, strict, missingPacts });
  if (limitedTo === undefined) return answer;
  // These name applications that the caller has no pact with.
  const hints = answer.hints.map((hint) =>
    hint.kind === 'blocked' ? { ...hint, blockers: ['another application'] } : hint,
  );
  const warnings = answer.warnings.map((one) => (one.code === 'lookalike' ? { ...one, lookalike: HIDDEN } : one));
  return { ...answer, hints, warnings };
}

async function answerMatrix(call: Call, { question: asked, limit, successes }: MatrixQuery): Promise<Reply> {
  const { baseUrl, limitedTo } = call;
  const { question, skipped } = withoutOwnIgnores(asked);
  const whole = await askGate(call, question).catch(asBadQuestion);
  const answer = { ...whole, rows: whole.rows.map((row) => withLink(visibleTo(limitedTo, row), baseUrl)) };
  const shown = answer.rows
    .filter(({ status }) => successes.length === 0 || successes.includes(SUCCESSES[status]))
    .slice(0, limit);
  // The official CLI prints notices as they come, and they quote what verifiers reported.
  const notices = [
    ...skipped.map((text) => ({ type: 'warning', text })),
    ...gateNotices(answer, ['--broker-base-url', baseUrl], SHOWN_ROWS),
  ].map(({ type, text }) => ({
    type,
    text: printable(text),
  }));
  // Pact-JVM prints the reason and no notices.
  const reason = notices.map(({ text }) => text).join('\n');
  const factsOf = await call.store.read((session) => readVersionFacts(session, shown));
  return { body: gateDocument(answer, notices, shown, reason, (row) => extrasOf(call, row, factsOf)) };
}

function extrasOf(call: Call, row: GateRow, factsOf: FactsOf): RowExtras {
  const named = (names: string[] = []): object[] => names.map((name) => ({ name }));
  const versionOf = (application: string, version: string): object => {
    const { branches = [], tags, environments } = factsOf(application, version) ?? {};
    const lines = {
      branch: branches.at(-1) ?? null,
      branches: named(branches),
      branchVersions: named(branches),
      tags: named(tags),
    };
    return { ...lines, environments: named(environments), _links: { self: versionLink(call, application, version) } };
  };
  const createdAt = own(factsOf(row.consumer, row.consumerVersion)?.publishedAt, row.provider);
  return {
    consumer: versionOf(row.consumer, row.consumerVersion),
    provider: row.providerVersion === undefined ? undefined : versionOf(row.provider, row.providerVersion),
    pact: createdAt === undefined ? undefined : { createdAt, _links: { self: pactLink(call, row) } },
  };
}

const DASHBOARD_STATUSES: Partial<Record<GateRow['status'], string>> = { passed: 'success', failed: 'failed' };

/** Each pair as the overview judges it. */
async function answerDashboard(call: Call): Promise<Reply> {
  const integrations = await readWithChecks(call.store, (session) => listIntegrations(session, {}, call.settings));
  const rows = integrations.flatMap(({ rows: [worst] }) => worst ?? []);
  const factsOf = await call.store.read((session) => readVersionFacts(session, rows));
  const items = rows.map((row) => {
    const { consumer, provider, pact = null } = extrasOf(call, row, factsOf);
    return {
      consumer: { name: row.consumer, version: { number: row.consumerVersion, ...consumer } },
      provider: { name: row.provider, version: provider ? { number: row.providerVersion, ...provider } : null },
      pact,
      verificationStatus: DASHBOARD_STATUSES[row.status] ?? 'never',
      latestVerificationResult: isJudged(row) ? { success: row.status === 'passed', verifiedAt: row.verifiedAt } : null,
    };
  });
  return { body: { items, _links: { self: selfLink(call) } } };
}

/** An unknown name is an error in the question. The official CLI would not show the body of a 404. */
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
    const url = baseUrl + checkPath({ provider, consumer, hash: row.check.hash }, providerVersion, row.check.against);
    return { ...row, ...(isJudged(row) && { url }), check: { ...row.check, url } };
  }
  if (!isJudged(row) || row.key === undefined) return row;
  return { ...row, url: baseUrl + resultPath({ provider, consumer, hash: row.key.hash }, row.key.id) };
}
