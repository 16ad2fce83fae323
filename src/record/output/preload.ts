/**
 * `handfast record` has each Node process of its command load this file. It changes nothing, and reports two things
 * that no test can: the flags that a runner got from a script, and that a test ended the process.
 */
import { CallSite } from '../call-site';
import { appendToSpool, SPOOL_VARIABLE } from './spool';

const RUNNER = /[/\\](jest|vitest|_?mocha|playwright|ava)([/\\]|\.\w+$|$)/;

const folder = process.env[SPOOL_VARIABLE];
if (folder) {
  const [, program = '', ...args] = process.argv;
  const nodeFlags = [...process.execArgv, ...(process.env.NODE_OPTIONS ?? '').split(' ')];
  const flags = [...nodeFlags.filter((flag) => flag.startsWith('--test-')), ...(RUNNER.test(program) ? args : [])];
  if (flags.length > 0) appendToSpool(folder, { type: 'flags', flags });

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
