import { randomUUID } from 'node:crypto';
import { isAbsolute, relative, resolve } from 'node:path';
import { writeInteraction, type RecordedInteraction } from '../../core/pact/write';
import { stringifyJson } from '../../support/json';
import { realProcess } from '../../support/real-process';
import type { CallSite } from '../call-site';
import { noteThatNothingIsRecorded } from './idle-notice';
import { appendToSpool, SPOOL_VARIABLE } from './spool';

interface Proven {
  consumer: string;
  provider: string;
  interaction: RecordedInteraction;
}

// Tests replace process.env, before they load Handfast or after.
const folder = process.env[SPOOL_VARIABLE] ?? realProcess.env[SPOOL_VARIABLE];

/** The start is logged too, so that a test that was not awaited cannot leave its interactions out unnoticed. */
export async function recordIfPassing<T>(
  site: CallSite,
  interactions: Proven[],
  run: () => T | Promise<T>,
): Promise<T> {
  if (!folder) {
    noteThatNothingIsRecorded();
    return run();
  }
  const id = randomUUID();
  const test = describeTest(site);
  appendToSpool(folder, { type: 'begun', id, pid: process.pid, test, lines: site.lines, testFile: runningFile() });
  try {
    const result = await run();
    const recordings = interactions.map((proven) => ({
      consumer: proven.consumer,
      provider: proven.provider,
      interaction: stringifyJson(writeInteraction(proven.interaction, 4)),
      test,
      key: keyOf(proven),
    }));
    appendToSpool(folder, { type: 'passed', id, recordings });
    return result;
  } catch (error) {
    appendToSpool(folder, { type: 'failed', id, keys: interactions.map(keyOf) });
    throw error;
  }
}

function keyOf({ consumer, provider, interaction: { description, states } }: Proven): string {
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
  const place = isAbsolute(location) ? relative(process.cwd(), location) : location;
  return name ? `"${name}" (${place})` : place;
}
