// `npm run test:package [-- --all [--node PATH]…]`: installs the package as users do, and uses it. It needs a registry.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../../src/support/errors';
import { compareEntries, tryOtherCommands } from './commands';
import { Folder, ROOT } from './folder';
import { gitUrl, install, installWithoutWarning } from './install';
import { findNodes, type Node } from './nodes';
import { pack } from './pack';
import { compiledStates, newProject, nodeTest } from './project';
import { recordPacts, release } from './release';
import { RUNNER_PACKAGES, RUNNERS, tryRunner } from './runners';
import { checkTypes } from './types';

const OLDEST_PEERS = ['nock@14.0.11', 'zod@4.1.0'];
const tool = (path: string): string => join(ROOT, 'node_modules', path);

/** A failure does not stop the later steps, so that one run shows all that is wrong. */
async function step(name: string, work: () => Promise<unknown>): Promise<void> {
  const start = performance.now();
  try {
    await work();
    console.log(`ok      ${name} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${messageOf(error)}`);
    process.exitCode = 1;
  }
}

async function recordAndRelease(project: Folder, format: 'esm' | 'cjs'): Promise<void> {
  await recordPacts(project, ['handfast', 'record', '--', ...nodeTest(project, 'consumer', format)]);
  await release(project, compiledStates(project));
}

async function lint(folder: Folder, tarball: string): Promise<void> {
  await step('publint', () => folder.run([tool('.bin/publint'), '--strict', tarball]));
  await step('Are the types wrong?', () => folder.run([tool('.bin/attw'), '--no-definitely-typed', tarball]));
}

async function tryBothInstalls(scratch: string, tarball: string, lean: boolean): Promise<void> {
  const project = newProject(join(scratch, 'project'));
  await step('The tarball records, publishes, verifies and gates', async () => {
    await installWithoutWarning(project, tarball);
    // zod is an optional peer, which the project's own tests import.
    await install(project, '--ignore-scripts', 'zod@4');
    await recordAndRelease(project, 'esm');
  });
  await step("A user's TypeScript 7", async () => {
    await install(project, '--ignore-scripts', 'typescript@7');
    await checkTypes(project, join(project.path, 'node_modules/typescript/bin/tsc'));
  });
  // The dependencies stay, which spares installing them again.
  await step('A git URL records, publishes, verifies and gates', async () => {
    rmSync(join(project.path, 'node_modules/handfast'), { recursive: true, force: true });
    await install(project, `handfast@${await gitUrl(scratch, { lean })}`);
    await recordAndRelease(project, 'cjs');
  });
}

async function tryMatrix(scratch: string, tarball: string, nodes: Node[]): Promise<void> {
  const installed = newProject(join(scratch, 'matrix'));
  await install(installed, '--ignore-scripts', tarball, 'zod@4');
  await step("A user's TypeScript 6", () => checkTypes(installed, tool('typescript/bin/tsc')));
  await install(installed, '--ignore-scripts', ...RUNNER_PACKAGES);
  for (const { path, version } of nodes) await tryEverything(`Node ${version}`, installed.with({}, path));
  await install(installed, '--ignore-scripts', '--save-exact', ...OLDEST_PEERS);
  await tryEverything(OLDEST_PEERS.join(' and '), installed);
}

async function tryEverything(setting: string, project: Folder): Promise<void> {
  await step(`${setting}: entry points`, () => compareEntries(project));
  for (const runner of RUNNERS) await step(`${setting}: ${runner.name}`, () => tryRunner(project, runner));
  await step(`${setting}: serve, stub, check and usage`, () => tryOtherCommands(project));
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { all: { type: 'boolean' }, node: { type: 'string', multiple: true } } });
  if (values.node && !values.all) throw new Error('--node goes with --all.');
  const scratch = mkdtempSync(join(tmpdir(), 'handfast-package-'));
  try {
    const nodes = values.all ? await findNodes(scratch, values.node) : undefined;
    const { file } = await pack(scratch);
    await Promise.all([lint(new Folder(scratch), file), tryBothInstalls(scratch, file, !values.all)]);
    if (nodes) await tryMatrix(scratch, file, nodes);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 2;
});
