import { codeOf } from '../errors';
import { realProcess } from '../real-process';

// Tests mock `fs`, and fake the clock. So this takes the real module, and counts its waits.
const fs = realProcess.getBuiltinModule('node:fs');

const WAIT_MS = 1;
/** A lock that stays this long was left by a process that was killed. */
const MAX_WAITS = 10_000;

/** Runs `work` while no other process or thread that takes the same lock does. */
export function withLock<T>(lock: string, work: () => T, maxWaits = MAX_WAITS): T {
  let [holder, waits] = ['', 0];
  while (!tryToTake(lock)) {
    const stats = fs.statSync(lock, { bigint: true, throwIfNoEntry: false });
    const current = `${stats?.ino} ${stats?.ctimeNs}`;
    [holder, waits] = [current, current === holder ? waits + 1 : 0];
    if (waits >= maxWaits) fs.rmSync(lock, { force: true });
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAIT_MS);
  }
  try {
    return work();
  } finally {
    fs.unlinkSync(lock);
  }
}

function tryToTake(lock: string): boolean {
  try {
    fs.closeSync(fs.openSync(lock, 'wx'));
    return true;
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}
