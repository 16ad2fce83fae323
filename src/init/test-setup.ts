import type { Project } from './project';
import { findTestLocation, type TestLocation } from './test-location';

export type Runner = 'Jest' | 'Vitest' | 'node:test';

/** How a new test has to be written and run in a project. */
export interface TestSetup extends Required<TestLocation> {
  runner: Runner;
  isTypeScript: boolean;
  usesImport: boolean;
  /** Where `test` comes from, unless it is a global. */
  testModule?: string;
  /** The project's tests run in a simulated browser. */
  hasDom: boolean;
  /** Runs the test file that is named after it. */
  command: string[];
  packages: string[];
}

const configFiles = (name: string): string[] =>
  ['js', 'ts', 'mjs', 'cjs', 'mts', 'cts', 'json'].map((extension) => `${name}.config.${extension}`);

export function detectTestSetup(project: Project): TestSetup {
  return { Jest: jestSetup, Vitest: vitestSetup, 'node:test': nodeSetup }[runnerOf(project)](project);
}

/** The test script decides. Only without a runner there do dependencies and config files count. */
function runnerOf(project: Project): Runner {
  const { testScript } = project;
  if (/\bvitest\b/.test(testScript)) return 'Vitest';
  if (/\bjest\b/.test(testScript)) return 'Jest';
  if (/ --test( |$)/.test(testScript)) return 'node:test';
  const isSetUp = (name: string): boolean =>
    project.dependsOn(name) || configFiles(name).some((file) => project.has(file));
  if (isSetUp('vitest')) return 'Vitest';
  return isSetUp('jest') || 'jest' in project.manifest ? 'Jest' : 'node:test';
}

function jestSetup(project: Project): TestSetup {
  const { testScript, manifest } = project;
  const named = namedConfig(project, 'jest');
  const settings = project.textOf([...named, ...configFiles('jest')]) ?? JSON.stringify(manifest.jest ?? {});
  const babel =
    project.textOf([...configFiles('babel'), '.babelrc', '.babelrc.json', '.babelrc.js', '.babelrc.cjs']) ??
    JSON.stringify(manifest.babel);
  const transformer = /ts-jest|@swc\/jest|next\/jest/.exec(settings)?.[0];
  const runsTypeScript = transformer !== undefined || /typescript|expo\b|react-native/.test(babel ?? '');

  const location = findTestLocation(project, settings);
  const isModule = manifest.type === 'module';
  const runsModules = testScript.includes('--experimental-vm-modules');
  const keepsImports = isModule && (runsModules || babel !== undefined);
  // Jest finds .cjs files from version 30 on. Before that it reads .js as CommonJS, unless it runs modules.
  const script = isModule && !keepsImports && (project.installedMajor('jest') ?? 30) >= 30 ? '.cjs' : '.js';
  const extension = location.extension ?? (runsTypeScript ? '.ts' : script);
  const isTypeScript = extension.endsWith('ts');
  const testModule = isTypeScript && !hasJestTypes(project) ? '@jest/globals' : undefined;
  // Not the test script: it may watch, select other tests, or replace the NODE_OPTIONS that `handfast record` needs.
  const jest = runsModules
    ? ['node', '--experimental-vm-modules', project.installedPath('jest/bin/jest.js')]
    : ['npx', 'jest'];
  return {
    ...location,
    runner: 'Jest',
    extension,
    isTypeScript,
    usesImport: isTypeScript || extension === '.mjs' || (extension === '.js' && keepsImports),
    testModule,
    hasDom: /jsdom|happy-dom/.test(settings),
    command: [...jest, ...configFlag(named), ...(settings.includes('coverageThreshold') ? ['--coverage=false'] : [])],
    packages: [
      'jest',
      ...(transformer === 'ts-jest' ? ['ts-jest', 'typescript'] : []),
      ...(testModule ? [testModule] : []),
    ],
  };
}

/** From version 6 on, TypeScript loads only the global types that its settings list. */
function hasJestTypes(project: Project): boolean {
  const listed = /"types"\s*:\s*\[[^\]]*/.exec(project.textOf(['tsconfig.json']) ?? '')?.[0];
  const areLoaded = listed?.includes('jest') ?? (project.installedMajor('typescript') ?? Infinity) < 6;
  return project.dependsOn('@types/jest') && areLoaded;
}

/** The file of settings that the test script gives to a runner, if any. */
function namedConfig({ testScript }: Project, runner: string): string[] {
  return new RegExp(`\\b${runner}\\b[^&|;]* (?:--config|-c)[= ]([\\w./-]+)`).exec(testScript)?.slice(1) ?? [];
}

function configFlag(named: string[]): string[] {
  return named.flatMap((file) => ['--config', file]);
}

function vitestSetup(project: Project): TestSetup {
  const named = namedConfig(project, 'vitest');
  const settings = project.textOf([...named, ...configFiles('vitest'), ...configFiles('vite')]) ?? '';
  const location = findTestLocation(project, settings);
  const extension =
    location.extension ?? (project.has('tsconfig.json') || project.dependsOn('typescript') ? '.ts' : '.js');
  return {
    ...location,
    runner: 'Vitest',
    extension,
    isTypeScript: extension.endsWith('ts'),
    usesImport: true,
    testModule: 'vitest',
    hasDom: /jsdom|happy-dom/.test(settings),
    command: ['npx', 'vitest', 'run', ...configFlag(named)],
    packages: ['vitest'],
  };
}

function nodeSetup(project: Project): TestSetup {
  const { testScript } = project;
  const paths = / --test (.*)/.exec(testScript)?.[1] ?? '';
  const location = findTestLocation(project, '', /(?:^|\s)["']?((?!-)[^\s"']*[*/][^\s"']*)/.exec(paths)?.[1]);
  const hasTsx = project.dependsOn('tsx');
  const extension = location.extension ?? (hasTsx ? '.ts' : '.js');
  const isTypeScript = extension.endsWith('ts');
  const isModule = extension.startsWith('.m') || (!extension.startsWith('.c') && project.manifest.type === 'module');
  // Node's own stripping of types leaves the imports as they are, so CommonJS needs tsx.
  const stripsTypes = isModule && !hasTsx && !testScript.includes('ts-node');
  const needsTsx = isTypeScript && !stripsTypes;
  const loader = needsTsx ? '--import=tsx' : /--experimental-(strip|transform)-types/.exec(testScript)?.[0];
  return {
    ...location,
    runner: 'node:test',
    extension,
    isTypeScript,
    usesImport: isTypeScript || isModule,
    testModule: 'node:test',
    hasDom: false,
    command: loader === undefined ? ['node', '--test'] : ['node', loader, '--test'],
    packages: needsTsx ? ['tsx'] : [],
  };
}
