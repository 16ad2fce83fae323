import type { Folder } from './folder';
import { MANIFEST } from './manifest';
import { nodeTest, type Side } from './project';
import { recordPacts, words } from './release';
import { withShop } from './shop';

const asWeUse = (name: string): string => `${name}@${MANIFEST.devDependencies[name]}`;

export const RUNNER_PACKAGES = [
  ...['jest', '@types/jest', 'ts-jest', 'typescript', 'vitest', 'nock'].map(asWeUse),
  '@babel/preset-env@7',
  '@babel/preset-typescript@7',
];

interface Runner {
  name: string;
  command(project: Folder, side: Side): string[];
  /** It writes the pacts through `handfast/jest`, with no `handfast record`. */
  hasReporter?: boolean;
}

export const RUNNERS: Runner[] = [
  { name: 'node:test with import', command: (project, side) => nodeTest(project, side, 'esm') },
  { name: 'node:test with require', command: (project, side) => nodeTest(project, side, 'cjs') },
  {
    name: 'Vitest',
    command: (_project, side) => words(`vitest run --globals --no-file-parallelism --testTimeout 60000 --dir ${side}`),
  },
  {
    name: 'Jest with ts-jest',
    command(project, side) {
      const compilerOptions = { module: 'node16', target: 'es2022', types: ['jest'], strict: true, rootDir: '.' };
      project.write('tsconfig.json', { compilerOptions });
      return jest({ roots: [side], preset: 'ts-jest' });
    },
  },
  {
    name: 'Jest with Babel and the reporter',
    hasReporter: true,
    command(project, side) {
      const presets = [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'];
      project.write('babel.config.json', { presets });
      return jest({ roots: [side], reporters: side === 'consumer' ? ['default', 'handfast/jest'] : ['default'] });
    },
  },
];

function jest(config: object): string[] {
  return ['jest', '--runInBand', '--testTimeout=60000', '--config', JSON.stringify(config)];
}

/** Records with a runner, and then verifies and stubs from inside it. */
export async function tryRunner(project: Folder, runner: Runner): Promise<void> {
  const command = runner.command(project, 'consumer');
  // The provider's side has a contract test of the same consumer, which this run is meant to leave out.
  await recordPacts(project, runner.hasReporter ? command : ['handfast', 'record', '--whole', '--', ...command]);
  await withShop((url) => project.with({ SHOP_URL: url }).run(runner.command(project, 'provider')));
}
