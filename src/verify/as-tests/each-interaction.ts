import { execFileSync } from 'node:child_process';
import type { ErrorCode } from '../../support/error-codes';
import { invalidOption, reworded } from '../../support/errors';
import { isUrl } from '../../support/http-syntax';
import { printable, printableLines } from '../../support/text';
import { forProvider, loadFiles, type PactSources } from '../load-pacts';
import type { Settings, VerifyOptions } from '../options';
import { settingsFrom } from '../options/settings';
import { plan } from '../plan';
import { rerunByVariables } from '../report/interaction-result';
import { describeResult } from '../report/lines';
import { guardAgainstExit, reportFailure, writeReports } from '../report/write-reports';
import { Session } from '../session';
import { passOrThrow } from '../verify';
import { titlesOf, type TitleList } from './test-titles';

/** Jest's globals, or Vitest's functions of the same names. */
export interface TestRunner {
  test(name: string, body: () => Promise<void>, timeout?: number): unknown;
  beforeAll(body: () => Promise<void>, timeout?: number): unknown;
  afterAll(body: () => Promise<void>, timeout?: number): unknown;
}

/** Handfast has limits of its own for each step. The runner's must not cut a teardown short. */
const RUNNER_TIMEOUT_MS = 2 ** 31 - 1;

export function verifyEachInteraction(options: VerifyOptions, runner: Partial<TestRunner>): void {
  const { test, beforeAll, afterAll } = runner;
  if (!test || !beforeAll || !afterAll)
    throw invalidOption('There are no test globals. Pass { test, beforeAll, afterAll } as the second argument.');
  const { settings, titles } = prepare(options);
  const session = new Session(settings, rerunByVariables);
  let entriesByTitle = new Map<string, Session['entries'][number]>();
  /** Even concurrent tests take turns. */
  let turn: Promise<unknown> = Promise.resolve();
  let removeExitGuard: (() => void) | undefined;

  beforeAll(async () => {
    removeExitGuard = guardAgainstExit(settings.reports);
    await session.open();
    entriesByTitle = titlesOf(session.entries);
  }, RUNNER_TIMEOUT_MS);

  const verifyOne = async (title: string): Promise<void> => {
    const entry = entriesByTitle.get(title);
    if (entry) await session.run([entry]);
    const result = entry && session.resultOf(entry);
    if (result?.status === 'passed') return;
    if (result?.status === 'pending') return void process.stderr.write(`${printableLines(describeResult(result))}\n`);
    if (result && result.status !== 'skipped') {
      throw reworded(
        result.error ?? { code: 'contract-broken' satisfies ErrorCode },
        printableLines(describeResult({ ...result, rerun: undefined })),
      );
    }
    const [error = PACTS_CHANGED] = session.reportedErrors();
    throw reworded(error, printableLines(error.message.split('\n')));
  };
  for (const title of titles)
    test(
      printable(title),
      () => (turn = turn.catch(() => undefined).then(() => verifyOne(title))) as Promise<void>,
      RUNNER_TIMEOUT_MS,
    );
  if (titles.length === 0) test('has no pacts to verify yet', () => Promise.resolve());

  afterAll(async () => {
    const finished = await session.finish().finally(removeExitGuard);
    const isComplete = [...entriesByTitle.keys()].every((title) => titles.includes(title));
    const errors = isComplete ? finished.errors : [...finished.errors, PACTS_CHANGED];
    const report = writeReports({ ...finished, errors, success: finished.success && isComplete }, settings.reports);
    if (report.notices.length > 0) process.stderr.write(`${printableLines(report.notices)}\n`);
    // Each interaction has failed its own test already.
    passOrThrow({ ...report, interactions: [], notices: [], success: report.errors.length === 0 });
  }, RUNNER_TIMEOUT_MS);
}

const PACTS_CHANGED = {
  code: 'pacts-changed' satisfies ErrorCode,
  message: 'The pacts changed after the tests were listed. Run them again.',
};

function prepare(options: VerifyOptions): { settings: Settings; titles: string[] } {
  try {
    const settings = settingsFrom(options, process.env);
    if (options.instances)
      throw invalidOption('Tests run one at a time, so there is no use for instances. Use verify().');
    return { settings, titles: listTitles(settings) };
  } catch (error) {
    reportFailure(error, options.reports);
    throw error;
  }
}

/** Jest needs the tests' names at once, so a child process fetches the pacts while this one blocks. */
function listTitles(settings: Settings): string[] {
  const { provider, pacts, broker, providerBranch, providerTags, allowNoPacts, filter } = settings;
  if (pacts !== undefined && !pacts.some(isUrl)) {
    return [...titlesOf(plan(forProvider(loadFiles(pacts, settings), settings).pacts, filter)).keys()];
  }
  const sources: PactSources = { provider, pacts, broker, providerBranch, providerTags, allowNoPacts };
  const description = filter?.description;
  const pattern =
    typeof description === 'object' ? { source: description.source, flags: description.flags } : undefined;
  const output = execFileSync(process.execPath, [require.resolve('./list-titles')], {
    input: JSON.stringify({ sources, filter, pattern }),
    encoding: 'utf8',
    maxBuffer: Infinity,
    env: process.env,
  });
  const list = JSON.parse(output) as TitleList;
  if ('titles' in list) return list.titles;
  throw reworded(list, list.message);
}
