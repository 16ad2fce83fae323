import { randomUUID } from 'node:crypto';
import { isAbsolute, relative } from 'node:path';
import { writeInteraction, type RecordedInteraction } from '../../core/pact/write';
import { canonicalJson } from '../../support/json';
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
  appendToSpool(folder, { type: 'begun', id, test, isJest: Symbol.for('jest-native-promise') in globalThis });
  try {
    const result = await run();
    const recordings = interactions.map(({ consumer, provider, interaction }) => ({
      consumer,
      provider,
      interaction: canonicalJson(writeInteraction(interaction, 4)),
      test,
    }));
    appendToSpool(folder, { type: 'passed', id, recordings });
    return result;
  } catch (error) {
    appendToSpool(folder, { type: 'failed', id });
    throw error;
  }
}

interface RunnerGlobals {
  expect?: { getState?: () => { currentTestName?: string; currentConcurrentTestName?: () => string | undefined } };
}

function describeTest({ location }: CallSite): string {
  const state = (globalThis as RunnerGlobals).expect?.getState?.();
  const name = state?.currentConcurrentTestName?.() ?? state?.currentTestName;
  const place = isAbsolute(location) ? relative(process.cwd(), location) : location;
  return name ? `"${name}" (${place})` : place;
}
