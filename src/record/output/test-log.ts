import { randomUUID } from 'node:crypto';
import { isAbsolute, relative, resolve } from 'node:path';
import { countSchemas } from '../../core/pact/schema-coverage';
import {
  oldestSpecificationFor,
  writeInteraction,
  type RecordedInteraction,
  type Specification,
} from '../../core/pact/write';
import { stringifyJson } from '../../support/json';
import { realProcess } from '../../support/real-process';
import type { CallSite } from '../call-site';
import { toInteraction, type PactFile, type Plan } from '../plan';
import { addToPactFile } from './growing-file';
import { noteThatNothingIsRecorded } from './not-recording-notice';
import { appendToSpool, SPOOL_VARIABLE } from './spool';

// Tests replace process.env, before they load Handfast or after.
const folder = process.env[SPOOL_VARIABLE] ?? realProcess.env[SPOOL_VARIABLE];

export const IS_RECORDING = Boolean(folder);

/** One contract test. Its start is logged too, so that one that was not awaited cannot go missing unnoticed. */
export class TestRun {
  private readonly id = folder ? randomUUID() : '';
  private readonly test: string = '';

  constructor(sites: [CallSite, ...CallSite[]]) {
    if (!folder) return;
    const test = (this.test = describeTest(sites[0]));
    const lines = sites.flatMap((site) => site.lines);
    appendToSpool(folder, { type: 'begun', id: this.id, pid: process.pid, test, lines, testFile: runningFile() });
  }

  pass(plans: readonly Plan[]): void {
    if (!folder) return plans.forEach(writeByItself);
    const recordings = plans.map((plan) => {
      const { consumer, provider, file } = plan;
      const interaction = toInteraction(plan);
      return {
        consumer,
        provider,
        interaction: stringifyJson(writeInteraction(interaction, 4)),
        test: this.test,
        key: keyOf(plan),
        ...('isObserved' in plan && { isObserved: true }),
        ...(file && { dir: file.dir, spec: specificationFor(interaction, file) }),
      };
    });
    appendToSpool(folder, { type: 'passed', id: this.id, recordings });
  }

  fail(plans: readonly Plan[]): void {
    if (folder) appendToSpool(folder, { type: 'failed', id: this.id, keys: plans.map(keyOf) });
  }
}

export async function recordIfPassing<T>(
  sites: [CallSite, ...CallSite[]],
  plans: readonly Plan[],
  test: () => T | Promise<T>,
): Promise<T> {
  const run = new TestRun(sites);
  if (!folder && plans.some(({ file }) => file === undefined)) noteThatNothingIsRecorded();
  try {
    const result = await test();
    run.pass(plans);
    return result;
  } catch (error) {
    run.fail(plans);
    throw error;
  }
}

function writeByItself(plan: Plan): void {
  if (plan.file === undefined) return;
  const interaction = toInteraction(plan);
  addToPactFile(plan, interaction, { ...plan.file, spec: specificationFor(interaction, plan.file) });
}

/** A newer one than was asked for, where the pact would otherwise ask less of the provider than the test does. */
function specificationFor(interaction: RecordedInteraction, { spec, isSpecFixed }: PactFile): Specification {
  if (spec === 4 || (!isSpecFixed && countSchemas([interaction.comments]).schemas > 0)) return 4;
  const oldest = oldestSpecificationFor(interaction);
  return oldest > spec ? oldest : spec;
}

function keyOf({ consumer, provider, description, states }: Plan): string {
  return JSON.stringify([consumer, provider, description, states]);
}

interface RunnerGlobals {
  expect?: {
    getState?: () => {
      testPath?: string;
      currentTestName?: string;
      currentConcurrentTestName?: () => string | undefined;
    };
  };
}

/** A stack loses the test once a helper has awaited something, so the runner is asked too, where it can be. */
function runningFile(): string | undefined {
  const isOwnProcess = realProcess.env.NODE_TEST_CONTEXT !== undefined;
  const file = (globalThis as RunnerGlobals).expect?.getState?.().testPath ?? (isOwnProcess && realProcess.argv[1]);
  return file ? resolve(file) : undefined;
}

function describeTest({ location }: CallSite): string {
  const state = (globalThis as RunnerGlobals).expect?.getState?.();
  const name = state?.currentConcurrentTestName?.() ?? state?.currentTestName;
  const where = isAbsolute(location) ? relative(process.cwd(), location) : location;
  return name ? `"${name}" (${where})` : where;
}
