import { buildSync } from 'esbuild';
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Folder, ROOT } from './folder';

const PROJECT = join(ROOT, 'test/package/project');
const ONLY_JEST_AND_VITEST = 'each-interaction.spec.ts';

export type Side = 'consumer' | 'provider';

/** A user's project, with nothing installed yet. */
export function newProject(path: string): Folder {
  const project = new Folder(path);
  cpSync(PROJECT, path, { recursive: true });
  project.write('package.json', { name: 'shop', private: true });
  return project;
}

/** Stands in for installing, with no registry. */
export function link(project: Folder, name: string, target = join(ROOT, 'node_modules', name)): void {
  const path = join(project.path, 'node_modules', name);
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

/** Node 20 runs no TypeScript, so this compiles one side's tests into one file. Gives the command that runs it. */
export function nodeTest(project: Folder, side: Side, format: 'esm' | 'cjs'): string[] {
  const specs = readdirSync(join(project.path, side))
    .filter((file) => file !== ONLY_JEST_AND_VITEST)
    .map((file) => `import './${side}/${file}';`);
  const outfile = format === 'esm' ? `${side}.mjs` : `${side}.cjs`;
  // An earlier step's file would count as contract tests that this run leaves out.
  for (const ending of ['mjs', 'cjs']) rmSync(join(project.path, `${side}.${ending}`), { force: true });
  compile(project, specs.join(''), outfile, format);
  return ['node', '--test', outfile];
}

/** Spares `verify --states` the compiling of TypeScript. */
export function compiledStates(project: Folder): string {
  compile(project, "export { default } from './states'; export * from './states';", 'states.cjs', 'cjs');
  return 'states.cjs';
}

function compile({ path }: Folder, contents: string, outfile: string, format: 'esm' | 'cjs'): void {
  buildSync({
    stdin: { contents, resolveDir: path },
    absWorkingDir: path,
    outfile,
    format,
    bundle: true,
    platform: 'node',
    packages: 'external',
    banner: { js: format === 'esm' ? "import { test } from 'node:test';" : "const { test } = require('node:test');" },
  });
}
