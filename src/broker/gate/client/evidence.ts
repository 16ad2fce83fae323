/** A Pact Broker's yes, held to the rules of evidence as far as its API shows them. */
import { blockingFirst, type GateAnswer, type GateRow, type GateWarning } from '../../../core/gate/answer';
import { verdictOf, withWarnings } from '../../../core/gate/decide';
import { missingInScope, remarksOn, unrecordedWarnings, weighRows } from '../../../core/gate/evidence';
import type { KnownConsumer } from '../../../core/gate/facts';
import type { MissingPact } from '../../../core/gate/missing-pacts';
import { limitsOf } from '../../../core/gate/outcome';
import { namedApplications, type VersionSelector } from '../../../core/gate/question';
import { schemaCoverageOf } from '../../../core/pact/schema-coverage';
import { HandfastError } from '../../../support/errors';
import { isObject } from '../../../support/json';
import { fixedUrl, linkedUrl } from '../../client/addresses';
import { isOutage } from '../../client/refusal';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { listLatestPacts } from '../../pacts/client/listings';
import { pactUrl } from '../../pacts/client/served-pact';
import { isHandfast, neededSchemas, outcomesOf } from '../../pacts/test-results';
import { httpRegistry } from '../../registry/client';
import { findNewestWith, workOutMissingPacts } from './histories';

export async function withEvidence(remote: Remote, answer: GateAnswer): Promise<GateAnswer> {
  const { question } = answer;
  const failures: GateWarning[] = [];
  const orElse =
    <T>(fallback: T) =>
    (error: unknown): T => {
      // After an outage the same question may get a no, so it must not get a yes now.
      if (!(error instanceof HandfastError) || (answer.deployable && isOutage(error))) throw error;
      if (failures.length === 0) failures.push({ code: 'evidence-unread', cause: error.message });
      return fallback;
    };

  const { missing, consumers } = await findMissingEvidence(remote, answer).catch(
    orElse({ missing: [], consumers: [] }),
  );
  const marked: GateRow[] = [];
  for (const row of answer.rows)
    marked.push(failures.length > 0 && !question.strict ? row : await withLimits(remote, row).catch(orElse(row)));
  const rows = blockingFirst(weighRows(question, marked, missing));
  const { warnings, notes } = remarksOn(question, missing);
  const doubts = [...failures, ...unrecordedWarnings(question, consumers)];
  const deployable = withWarnings(verdictOf(rows), doubts, question);
  return { ...answer, deployable, rows, notes, warnings: [...answer.warnings, ...warnings, ...doubts] };
}

async function findMissingEvidence(
  remote: Remote,
  { question, rows }: GateAnswer,
): Promise<{ missing: MissingPact[]; consumers: KnownConsumer[] }> {
  const named = namedApplications(question);
  const pairs = await listLatestPacts(remote);
  const versions: { application: string; version: string }[] = [];
  for (const selector of question.selectors) {
    const { application } = selector;
    if (!pairs.some(({ consumer }) => consumer === application)) continue;
    for (const version of await versionsMeantBy(remote, selector)) versions.push({ application, version });
  }

  const names = new Set(pairs.filter(({ provider }) => named.includes(provider)).map(({ consumer }) => consumer));
  const { environment } = question.target;
  const live = environment === undefined || names.size === 0 ? [] : await httpRegistry(remote).listLiveVersions({});
  const isJudged = (application: string, version: string): boolean =>
    named.every((provider) =>
      rows.some((row) => row.consumer === application && row.consumerVersion === version && row.provider === provider),
    );
  const unjudged = live.filter(
    ({ application, version, environment: where }) =>
      where === environment &&
      names.has(application) &&
      !named.includes(application) &&
      !isJudged(application, version),
  );
  return {
    missing: missingInScope(question, await workOutMissingPacts(remote, [...versions, ...unjudged])),
    consumers: [...names].map((name) => ({ name, wasRecorded: live.some(({ application }) => application === name) })),
  };
}

/** A version without pacts has no row, so the broker is asked which versions a selector means. */
async function versionsMeantBy(remote: Remote, selector: VersionSelector): Promise<string[]> {
  const { application, version, tag, environment } = selector;
  if (version !== undefined) return [version];
  const registry = httpRegistry(remote);
  if (environment !== undefined)
    return (await registry.listLiveVersions({ application, environment })).map((live) => live.version);

  const branch = selector.mainBranch ? (await registry.describeApplication(application)).mainBranch : selector.branch;
  if (branch === undefined || tag === undefined)
    return [(await registry.describeVersion({ application, tag, branch })).version];
  return findNewestWith(remote, application, branch, tag);
}

async function withLimits(remote: Remote, row: GateRow): Promise<GateRow> {
  if (row.status !== 'passed' || row.ignored) return row;
  const { json } = await remote.get(pactUrl(remote, row));
  const coverage = schemaCoverageOf(isObject(json) ? json : {});
  if (coverage.schemas !== 'carried') return { ...row, limits: limitsOf(coverage, false) };

  const own = await findOwnResult(remote, row);
  const outcomes = outcomesOf(own?.value('testResults'));
  if (own?.value('success') === false && neededSchemas(outcomes))
    return {
      ...row,
      status: 'failed',
      url: own.text('_links', 'self', 'href'),
      failures: outcomes.filter(({ success }) => !success),
    };
  return { ...row, limits: limitsOf(coverage, own?.value('success') !== true) };
}

/** The last that Handfast published for the row's versions. Without `latestby`, the matrix has replaced results too. */
async function findOwnResult(
  remote: Remote,
  row: GateRow & { providerVersion: string; url?: string },
): Promise<Resource | undefined> {
  const read = async (href: string | undefined): Promise<Resource | undefined> => {
    const result = href === undefined ? undefined : await remote.get(linkedUrl(remote.base, href));
    return isHandfast(result?.value('verifiedBy')) ? result : undefined;
  };
  const latest = await read(row.url);
  if (latest !== undefined) return latest;
  const url = fixedUrl(remote.base, 'matrix');
  const selector = (name: string, version: string): string =>
    `q[][pacticipant]=${encodeURIComponent(name)}&q[][version]=${encodeURIComponent(version)}`;
  url.search = `${selector(row.consumer, row.consumerVersion)}&${selector(row.provider, row.providerVersion)}`;
  const entries = (await remote.get(url))
    .requireList('matrix')
    .filter((entry) => entry.text('consumer', 'name') === row.consumer);
  for (const entry of entries) {
    const result = await read(entry.text('verificationResult', '_links', 'self', 'href'));
    if (result !== undefined) return result;
  }
  return undefined;
}
