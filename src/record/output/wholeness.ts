/** Whether a test run stands for the whole suite. A pact from half of the tests would let a provider break the rest. */
import { relative } from 'node:path';
import { hasTestName } from '../../support/files/source-files';
import { listUpTo } from '../../support/text';
import type { Omissions } from '../suite/compare-run';
import { packageOf } from '../suite/workspace';
import type { PartialRun } from './outcome';
import { entriesOf, type RunSummary, type SpoolEntry } from './spool';

export interface Wholeness {
  partial?: PartialRun;
  /** It is partial too if the pacts would lose something. */
  ifLosing?: PartialRun;
  /** For a shard, which is meant to leave files out. */
  filesLeftOut: string[];
  /** A reporter, the source or the user vouches for it. Nobody does for a plain script. */
  isKnown: boolean;
}

const NOTHING_MISSING: Omissions = {
  isUnderstood: false,
  filesLeftOut: [],
  skipped: [],
  untraced: [],
  hasRepeatedTests: false,
};

export async function judgeWholeness(summary: RunSummary, entries: SpoolEntry[]): Promise<Wholeness> {
  const { root, shard, options } = summary;
  const refuse = (reason: string): Wholeness => ({ partial: { reason }, filesLeftOut: [], isKnown: false });
  const unrecordable = summary.unrecordable ?? describeFailedRuns(entries);
  if (unrecordable !== undefined) return refuse(unrecordable);

  const exit = findEarlyExit(root, entries);
  const found = options.whole && exit === undefined ? NOTHING_MISSING : await readSuite(summary, entries);
  const filesLeftOut = [...new Set([...summary.filesLeftOut, ...found.filesLeftOut])];
  const mayHaveCutShort =
    filesLeftOut.length + found.skipped.length + found.untraced.length > 0 || found.hasRepeatedTests;
  if (exit !== undefined && mayHaveCutShort) return refuse(`${exit} called process.exit() before all tests had run`);
  if (options.whole) return { filesLeftOut: [], isKnown: true };

  const [[skipped], [untraced]] = [found.skipped, found.untraced];
  const reason =
    summary.narrowed ??
    (skipped && `it skipped ${skipped}`) ??
    (shard || filesLeftOut.length === 0 ? undefined : `it left out the contract tests in ${listUpTo(3, filesLeftOut)}`);
  const isObserved = entriesOf(entries, 'passed').some(({ recordings }) => recordings.some((one) => one.isObserved));
  const doubt = isObserved
    ? 'it records from msw handlers, where a test that did not run leaves no trace'
    : untraced && `${untraced} recorded nothing`;
  const isOtherPackage = filesLeftOut.some((file) => packageOf(`${root}/${file}`) !== packageOf(root));
  return {
    partial: reason === undefined ? undefined : { reason, advice: isOtherPackage ? 'parts' : 'whole' },
    ifLosing: doubt === undefined ? undefined : { reason: doubt, advice: 'whole' },
    filesLeftOut,
    isKnown: !isObserved && (found.isUnderstood || entriesOf(entries, 'run').length > 0),
  };
}

/** A runner may pass all the same, as for a test marked `todo`. One that failed and then passed was only tried again. */
function describeFailedRuns(entries: SpoolEntry[]): string | undefined {
  const proven = new Set(entriesOf(entries, 'passed').flatMap(({ recordings }) => recordings.map(({ key }) => key)));
  const failed = entriesOf(entries, 'failed').find(({ keys }) => keys.some((key) => !proven.has(key)));
  const test = entriesOf(entries, 'begun').find(({ id }) => id === failed?.id)?.test;
  return test && `the run() of ${test} failed, although the suite passed. Mend that test, or delete it`;
}

/** A program that the tests start may end as it likes. */
function findEarlyExit(root: string, entries: SpoolEntry[]): string | undefined {
  const recorders = new Set(entriesOf(entries, 'begun').map(({ pid }) => pid));
  const [frame] =
    entriesOf(entries, 'exit').find(
      ({ pid, lines }) => recorders.has(pid) || lines.some(({ file }) => hasTestName(relative(root, file))),
    )?.lines ?? [];
  return frame && `${relative(root, frame.file)}:${frame.line}`;
}

async function readSuite({ root, shard }: RunSummary, entries: SpoolEntry[]): Promise<Omissions> {
  const begun = entriesOf(entries, 'begun');
  const lines = begun.flatMap(({ lines, testFile }) => [...lines, ...(testFile ? [{ file: testFile, line: 0 }] : [])]);
  const isTestRun =
    begun.some(({ testFile }) => testFile !== undefined) ||
    [...new Set(lines.map(({ file }) => file))].some((file) => hasTestName(relative(root, file)));
  const reports = entriesOf(entries, 'run').map(({ summary }) => summary);
  const judgedPackages = reports.flatMap((report) => (report.ran ? [] : (packageOf(report.root) ?? report.root)));
  const isJudged = reports.some((report) => report.ran === undefined && report.isAlone);
  if (isJudged || (!isTestRun && !shard)) return NOTHING_MISSING;

  const { findOmissions } = await import('../suite/compare-run');
  const consumers = entriesOf(entries, 'passed').flatMap(({ recordings }) =>
    recordings.map(({ consumer }) => consumer),
  );
  const runners = entriesOf(entries, 'runner').map(({ call }) => call);
  const reported = reports.flatMap(({ ran = [] }) => ran);
  return findOmissions({ root, consumers: new Set(shard ? [] : consumers), lines, reported, judgedPackages, runners });
}
