/**
 * `handfast record` has each Node process of its command load this file. It changes nothing, and reports two things
 * that no test can: the flags that a runner got from a script, and that a test ended the process.
 */
import { isMainThread } from 'node:worker_threads';
import { CallSite } from '../call-site';
import { appendToSpool, SPOOL_VARIABLE } from './spool';

const RUNNER = /[/\\](jest|vitest|_?mocha|playwright|ava)([/\\]|\.\w+$|$)/;

const folder = process.env[SPOOL_VARIABLE];
if (folder) {
  const [, program = '', ...args] = process.argv;
  const nodeFlags = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? '').split(' ')];
  const testFlags = nodeFlags.filter((flag) => flag.startsWith('--test-'));
  // A worker has a channel to its runner, and none of that runner's flags.
  const isRunner = RUNNER.test(program) && process.send === undefined && isMainThread;
  const call = { program, args: [...testFlags, ...(isRunner ? args : [])], cwd: process.cwd() };
  if (isRunner || testFlags.length > 0) appendToSpool(folder, { type: 'runner', call });

  process.on('exit', function noteExit(code) {
    const { lines } = new CallSite(noteExit);
    if (code !== 0 || lines.length === 0) return;
    try {
      appendToSpool(folder, { type: 'exit', pid: process.pid, lines });
    } catch {
      // A server that the tests started may outlive the recording.
    }
  });
}
