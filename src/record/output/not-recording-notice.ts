import { statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { codeOf } from '../../support/errors';
import { realProcess } from '../../support/real-process';

const NOTICE =
  'Handfast: contract tests are running, but no pact file is written, because nothing is recording. ' +
  "Run them with `handfast record -- COMMAND`, or add the reporter 'handfast/jest' or 'handfast/vitest'.\n";

const STRIPPED =
  'Handfast: these tests run under `handfast record`, but a task runner has removed its HANDFAST_* variables, so ' +
  'nothing is recorded. Record inside each package, or pass the variables on (passThroughEnv in turbo.json).\n';

const SHOWN = Symbol.for('handfast.noticeShown');

/** Says it once for a whole test run, although the run has many module registries and processes. */
export function noteThatNothingIsRecorded(): void {
  const real: NodeJS.Process & { [SHOWN]?: true } = realProcess;
  if (real[SHOWN]) return;
  real[SHOWN] = true;
  const runner = runnerId();
  const isStripped = /record\W+output\W+preload/.test(real.env.NODE_OPTIONS ?? '');
  if (runner === undefined || isFirstWorkerOf(runner)) real.stderr.write(isStripped ? STRIPPED : NOTICE);
}

/** The process whose worker this is, if it is one. */
export function runnerId(): number | undefined {
  if (!isMainThread) return realProcess.pid;
  const isWorkerProcess = realProcess.send !== undefined || realProcess.env.NODE_TEST_CONTEXT !== undefined;
  return isWorkerProcess ? realProcess.ppid : undefined;
}

/** A marker older than this was left by another run with the same process id. */
const MARKER_LIFE_MS = 10 * 60_000;

function isFirstWorkerOf(runner: number): boolean {
  const marker = join(tmpdir(), `handfast-notice-${runner}`);
  try {
    writeFileSync(marker, '', { flag: 'wx' });
    return true;
  } catch (error) {
    const modified = codeOf(error) === 'EEXIST' ? statSync(marker, { throwIfNoEntry: false })?.mtimeMs : undefined;
    const { Date: RealDate } = runInThisContext('globalThis') as typeof globalThis;
    return RealDate.now() - (modified ?? 0) > MARKER_LIFE_MS;
  }
}
