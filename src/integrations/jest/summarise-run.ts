import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, sep } from 'node:path';
import type { RunSummary } from '../../record/output/spool';
import { CALLS_PACT_JS, IMPORTS_HANDFAST_PACT, IMPORTS_PACT_JS } from '../../record/suite/pact-js-style';

// The parts of Jest's types that are used, so that Handfast's own types do not need Jest installed.
export interface JestConfig {
  rootDir: string;
  projects: string[];
  watch: boolean;
  watchAll: boolean;
  testNamePattern?: string;
  shard?: { shardIndex: number; shardCount: number };
  /** Since Jest 30. Before, one pattern. */
  testPathPatterns?: { patterns: string[] };
  testPathPattern?: string;
  onlyChanged: boolean;
  onlyFailures: boolean;
}

export interface JestContext {
  config: { roots: string[] };
  hasteFS: { getAllFiles(): string[]; getDependencies(file: string): string[] | null };
  resolver: { resolveModule(from: string, name: string): string };
}

export interface JestResults {
  numFailedTests: number;
  numFailedTestSuites: number;
  numRuntimeErrorTestSuites: number;
  wasInterrupted: boolean;
  runExecError?: unknown;
  testResults: { testFilePath: string; testResults: { status: string; fullName: string }[] }[];
}

/** Whether a Jest run covered all contract tests. Leaving out other tests does no harm, however they were left out. */
export function summariseRun(
  config: JestConfig,
  contexts: JestContext[],
  results: JestResults,
  commandLine: readonly string[],
): Omit<RunSummary, 'root' | 'options'> {
  const failures = results.numFailedTests + results.numFailedTestSuites + results.numRuntimeErrorTestSuites;
  const hasFailed = failures > 0 || results.wasInterrupted || results.runExecError !== undefined;
  const shard = config.shard && { index: config.shard.shardIndex, count: config.shard.shardCount };
  if (hasFailed) return { hasFailed, shard, filesLeftOut: [] };
  if (config.watch || config.watchAll) return { hasFailed, unrecordable: 'Jest is in watch mode', filesLeftOut: [] };

  const nameOf = (file: string): string => relative(config.rootDir, file).replaceAll(sep, '/');
  const hasContracts = contractFinder(contexts);
  const ran = new Set(results.testResults.map(({ testFilePath }) => testFilePath));
  const hidesTests = commandLine.some((word) => HIDING_FLAG.test(word));
  const leftOut = contexts
    .flatMap((context) => testFilesOf(context, config, hidesTests))
    .filter((file) => !ran.has(file));
  const [skipped] = results.testResults.flatMap(({ testFilePath, testResults }) =>
    testResults
      .filter(({ status }) => status !== 'passed' && status !== 'todo' && hasContracts(testFilePath))
      .map(({ fullName }) => `it skipped "${fullName}" in ${nameOf(testFilePath)}`),
  );
  // Jest tells reporters only of projects in which a test ran.
  const hasPathPattern = Boolean(config.testPathPatterns?.patterns.length ?? config.testPathPattern);
  const picksFiles = hasPathPattern || config.onlyChanged || config.onlyFailures;
  const seesAllFiles = contexts.some((context) => context.config.roots.includes(config.rootDir));
  const missesProjects = (picksFiles || (hidesTests && !seesAllFiles)) && contexts.length < config.projects.length;
  return {
    hasFailed,
    shard,
    narrowed: skipped ?? (missesProjects ? 'it ran no test of some projects' : undefined),
    filesLeftOut: [...new Set(leftOut)].filter(hasContracts).map(nameOf).sort(),
  };
}

/** These change the config itself, so that Jest no longer takes the files that they leave out for tests. */
const HIDING_FLAG = /^--((select|ignore)-?projects|test-?(match|regex|path-?ignore-?patterns))(=|$)/i;

const USUAL_TEST_NAME = /\.(test|spec)\.[mc]?[jt]sx?$/;

interface JestApi {
  SearchSource: new (context: JestContext) => { isTestFilePath(file: string): boolean };
}

function testFilesOf(context: JestContext, { rootDir }: JestConfig, alsoByName: boolean): string[] {
  const source = new (runningJest(rootDir).SearchSource)(context);
  return context.hasteFS
    .getAllFiles()
    .filter((file) => source.isTestFilePath(file) || (alsoByName && USUAL_TEST_NAME.test(file)));
}

function runningJest(rootDir: string): JestApi {
  const loaded = Object.keys(require.cache).find((file) => /@jest[\\/]core[\\/]build[\\/](index|jest)\.js$/.test(file));
  return createRequire(join(rootDir, 'jest.config.js'))(loaded ?? 'jest') as JestApi;
}

/** A test file may hold contracts if it, or a project file that it imports, defines or runs one. */
function contractFinder(contexts: JestContext[]): (testFile: string) => boolean {
  const signsOf = memoised((file) => {
    const text = readFileSync(file, 'utf8');
    return {
      defines: /\.interaction\s*\(/.test(text) || (text.includes('handfast') && /\bcontract\s*[(,}<]/.test(text)),
      callsPactJs: CALLS_PACT_JS.test(text),
      importsHandfastPact: IMPORTS_HANDFAST_PACT.test(text),
      importsPactJs: IMPORTS_PACT_JS.test(text),
    };
  });
  const importsOf = memoised((file) =>
    contexts.flatMap(({ hasteFS, resolver }) =>
      (hasteFS.getDependencies(file) ?? []).flatMap((name) => {
        try {
          const imported = resolver.resolveModule(file, name);
          return hasteFS.getDependencies(imported) === null || name.startsWith('handfast') ? [] : [imported];
        } catch {
          // Node's own modules, and imports of types alone.
          return [];
        }
      }),
    ),
  );
  return memoised((testFile) => {
    const reached = new Set([testFile]);
    for (const file of reached) {
      if (signsOf(file).defines) return true;
      for (const imported of importsOf(file)) reached.add(imported);
    }
    const has = (sign: keyof ReturnType<typeof signsOf>): boolean => [...reached].some((file) => signsOf(file)[sign]);
    return has('callsPactJs') && (has('importsHandfastPact') || !has('importsPactJs'));
  });
}

function memoised<T>(compute: (file: string) => T): (file: string) => T {
  const known = new Map<string, T>();
  return (file) => {
    const value = known.get(file) ?? compute(file);
    known.set(file, value);
    return value;
  };
}
