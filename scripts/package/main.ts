// `npm run test:package [-- --all]`: installs the package as users do, and uses it. It needs a registry or npm's cache.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../../src/errors';
import { compareEntries, tryOtherCommands } from './commands';
import { ROOT, type Folder } from './folder';
import { gitUrl, install, installNode } from './install';
import { pack } from './pack';
import { compiledStates, newProject, nodeTest } from './project';
import { recordPacts, release } from './release';
import { RUNNER_PACKAGES, RUNNERS, tryRunner } from './runners';
import { checkTypes } from './types';

const NODE_VERSIONS = ['20.19.0', '22', '24'];
const OLDEST = ['zod@4.1.0', 'nock@14.0.11'];

const tool = (path: string): string => join(ROOT, 'node_modules', path);

/** A failure does not stop the later steps, so that one run shows all that is wrong. */
async function step(name: string, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
    console.log(`ok      ${name}`);
  } catch (error) {
    console.log(`FAILED  ${name}\n${messageOf(error)}`);
    process.exitCode = 1;
  }
}

async function recordAndRelease(project: Folder, format: 'esm' | 'cjs'): Promise<void> {
  await recordPacts(project, ['handfast', 'record', '--', ...nodeTest(project, 'consumer', format)]);
  await release(project, compiledStates(project));
}

async function tryBothInstalls(scratch: string, tarball: string): Promise<void> {
  const project = newProject(join(scratch, 'project'));
  await step('publint', () => project.run([tool('.bin/publint'), '--strict', tarball]));
  await step('Are the types wrong?', () => project.run([tool('.bin/attw'), '--no-definitely-typed', tarball]));
  await step('The tarball records, publishes, verifies and gates', async () => {
    await install(project, '--ignore-scripts', tarball);
    await recordAndRelease(project, 'esm');
  });
  await step("A user's TypeScript 7", () => checkTypes(project, tool('typescript-native/bin/tsc')));
  // The dependencies stay, which spares installing them again.
  await step('A git URL records, publishes, verifies and gates', async () => {
    rmSync(join(project.path, 'node_modules/handfast'), { recursive: true, force: true });
    await install(project, `handfast@${await gitUrl(scratch)}`);
    await recordAndRelease(project, 'cjs');
  });
}

async function tryMatrix(scratch: string, tarball: string): Promise<void> {
  const installed = newProject(join(scratch, 'matrix'));
  await install(installed, '--ignore-scripts', tarball);
  await step("A user's TypeScript 6", () => checkTypes(installed, tool('typescript/bin/tsc')));
  await install(installed, '--ignore-scripts', ...RUNNER_PACKAGES);
  for (const wanted of NODE_VERSIONS) {
    const project = installed.with({}, await installNode(scratch, wanted));
    const version = (await project.run(['node', '--version'])).trim();
    assert.ok(version.startsWith(`v${wanted}`), `Node ${version} ran in place of ${wanted}.`);
    await step(`Node ${version}: entry points`, () =>
      compareEntries(project, 'handfast', 'handfast/jest', 'handfast/nock'),
    );
    for (const runner of RUNNERS) await step(`Node ${version}: ${runner.name}`, () => tryRunner(project, runner));
    await step(`Node ${version}: serve, stub, check and usage`, () => tryOtherCommands(project));
  }
  await step(OLDEST.join(' and '), async () => {
    await install(installed, '--ignore-scripts', ...OLDEST);
    for (const runner of RUNNERS.slice(0, 2)) await tryRunner(installed, runner);
    await tryOtherCommands(installed);
  });
}

async function main(): Promise<void> {
  const { all } = parseArgs({ options: { all: { type: 'boolean' } } }).values;
  const scratch = mkdtempSync(join(tmpdir(), 'handfast-package-'));
  try {
    const { file } = await pack(scratch);
    await tryBothInstalls(scratch, file);
    if (all) await tryMatrix(scratch, file);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
