import { mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { contract } from '../../../src/record/contract';
import { finishRecording } from '../../../src/record/output/finish';
import { Spool, SPOOL_VARIABLE } from '../../../src/record/output/spool';
import type { runTest } from '../../../src/record/run-test';
import type { JsonObject } from '../../../src/support/json';

/** Stands in for the test runner around a consumer's tests. */
export interface Recorder {
  contract: typeof contract;
  runTest: typeof runTest;
  /** Ends the run, and gives the interactions of each pact file that it wrote in the folder. */
  finish(folder: string, version: number): Promise<JsonObject[][]>;
  /** Forgets the tests so far. */
  reset(): void;
  close(): void;
}

/** Once in a process, since the builder looks for its spool when it is loaded. */
export async function openRecorder(): Promise<Recorder> {
  const spool = new Spool();
  process.env[SPOOL_VARIABLE] = spool.folder;
  const { contract } = await import('../../../src/record/contract');
  const { runTest } = await import('../../../src/record/run-test');
  delete process.env[SPOOL_VARIABLE];
  return {
    contract,
    runTest,
    async finish(folder, version) {
      const pactDir = mkdtempSync(join(folder, 'pacts-'));
      // The runner reports no failure, so it is Handfast that has to keep a failed test out of the pact.
      await finishRecording(spool, () => ({
        root: pactDir,
        hasFailed: false,
        filesLeftOut: [],
        options: { pactDir, spec: version === 4 ? 4 : 3 },
      }));
      return readdirSync(pactDir).map((name) => interactionsIn(join(pactDir, name)));
    },
    reset() {
      spool.remove();
      mkdirSync(spool.folder, { mode: 0o700 });
    },
    close: () => spool.remove(),
  };
}

function interactionsIn(file: string): JsonObject[] {
  const { interactions = [], messages = [] } = JSON.parse(readFileSync(file, 'utf8')) as Record<string, JsonObject[]>;
  return [...interactions, ...messages];
}
