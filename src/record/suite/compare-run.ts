/** Holds a test run to the contract tests that the project's source has. */
import { relative, sep } from 'node:path';
import { groupBy } from '../../support/lists';
import type { SourceLine } from '../call-site';
import { ContractFinder, type ContractTest } from './contract-tests';
import { listJestTests, type RunnerCall } from './jest-tests';
import { stemOf } from './sources';
import { packageOf } from './workspace';

export interface SeenRun {
  root: string;
  /** The consumers that it recorded. The tests of any other may be left out. */
  consumers: Set<string>;
  /** Each line that was on the stack when a `run()` began. A test file that gave none has the line 0. */
  lines: SourceLine[];
  /** The files of which a reporter says that they ran, with the first test that each skipped. */
  reported: { file: string; skipped?: string }[];
  /** The packages in which a reporter has looked for what was left out. */
  judgedPackages: string[];
  runners: RunnerCall[];
}

export interface Omissions {
  /** Some of the project's contract tests did run, so it was read as the runner reads it. */
  isUnderstood: boolean;
  filesLeftOut: string[];
  /** Such as `"an order" in orders.test.ts:12`, for tests in the files that ran. */
  skipped: string[];
  /** These left no trace, which a test that goes through a helper need not. Nothing says that they were skipped. */
  untraced: string[];
  /** Tests in a loop, of which one trace does not speak for all. */
  hasRepeatedTests: boolean;
}

export function findOmissions({ root, consumers, lines, reported, judgedPackages, runners }: SeenRun): Omissions {
  const linesOf = groupBy(lines, ({ file }) => file);
  const reportOf = new Map(reported.map((report) => [report.file, report]));
  const ran = new Set([...linesOf.keys(), ...reportOf.keys()]);
  const isOurs = (test: ContractTest): boolean =>
    consumers.size === 0 || test.consumers.length === 0 || test.consumers.some((name) => consumers.has(name));
  const tests = new ContractFinder(root, ran)
    .findTests()
    .filter((test) => isOurs(test) && !judgedPackages.includes(packageOf(test.file) ?? root));

  const nameOf = (file: string): string => relative(root, file).replaceAll(sep, '/');
  const describe = ({ title, file, start }: ContractTest): string =>
    `${title === undefined ? 'a test' : `"${title}"`} in ${nameOf(file)}:${start.line}`;
  const testsOf = groupBy(tests, ({ file }) => file);
  const isTraced = (test: ContractTest): boolean =>
    linesOf.get(test.file)?.some((frame) => isIn(test, frame, testsOf.get(test.file))) ?? false;
  const isTypeScript = (file: string): boolean => /\.[cm]?tsx?$/.test(file);
  const compiled = new Set([...ran].filter((file) => !isTypeScript(file)).map(stemOf));
  // The tests may have been bundled, and then nothing tells which sources went into the bundle.
  const mayBeBundled = (file: string): boolean =>
    isTypeScript(file) && reported.length === 0 && ![...ran].some(isTypeScript);

  const files = [...testsOf.keys()];
  const notRun = withoutOtherSuites(
    files.filter((file) => !ran.has(file) && !(isTypeScript(file) && compiled.has(stemOf(file)))),
    runners,
  );
  const unreported = tests.filter(({ file }) => ran.has(file) && !reportOf.has(file));
  const wasSkipped = (test: ContractTest): boolean =>
    isTraced(test) ? test.isRepeated && test.mayBeSkipped : test.isDirect || test.mayBeSkipped;
  return {
    isUnderstood: files.some((file) => ran.has(file)) && !notRun.some(mayBeBundled),
    filesLeftOut: notRun.filter((file) => !mayBeBundled(file)).map(nameOf),
    skipped: [
      ...reported.flatMap(({ file, skipped }) =>
        skipped !== undefined && (files.includes(file) || linesOf.has(file)) ? `"${skipped}" in ${nameOf(file)}` : [],
      ),
      ...unreported.filter(wasSkipped).map(describe),
    ],
    untraced: [
      ...unreported.filter((test) => !isTraced(test)).map(describe),
      ...notRun.filter(mayBeBundled).map(nameOf),
    ],
    hasRepeatedTests: unreported.some(({ isRepeated }) => isRepeated),
  };
}

function withoutOtherSuites(files: string[], runners: RunnerCall[]): string[] {
  const suites =
    files.length === 0 ? [] : runners.map((call) => ({ own: packageOf(call.cwd), tests: listJestTests(call) }));
  return files.filter((file) => {
    const around = suites.filter(({ own }) => own === packageOf(file));
    return around.length === 0 || around.some(({ tests }) => tests?.includes(file) ?? true);
  });
}

/** Some source maps keep only lines, so a column counts only to tell apart tests that share one. */
function isIn(test: ContractTest, { line, column = 1 }: SourceLine, others: ContractTest[] = []): boolean {
  if (line < test.start.line || line > test.end.line) return false;
  const holdsColumn = ({ start, end }: ContractTest): boolean =>
    (line > start.line || column > start.column) && (line < end.line || column <= end.column);
  const sharing = others.filter(({ start, end }) => start.line === line || end.line === line);
  return holdsColumn(test) || !sharing.some(holdsColumn);
}
