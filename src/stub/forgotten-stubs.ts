import { writeSync } from 'node:fs';
import { realProcess } from '../support/real-process';

interface Audit {
  catchUp(): Promise<void>;
  /** The error for what the stub has refused since it was last asked. */
  takeFailure(): Error | undefined;
}

const audits = new Set<Audit>();

/** Until the returned function is called, what the audit finds fails the test file or, failing that, the process. */
export function auditIfForgotten(audit: Audit): () => void {
  if (audits.size === 0) realProcess.on('exit', failProcess);
  audits.add(audit);
  return () => {
    audits.delete(audit);
    if (audits.size === 0) realProcess.off('exit', failProcess);
  };
}

function findings(): Error[] {
  return [...audits].flatMap((audit) => audit.takeFailure() ?? []);
}

function failProcess(): void {
  for (const { stack } of findings()) {
    writeSync(realProcess.stderr.fd, `${stack}\n`);
    realProcess.exitCode ||= 1;
  }
}

/** Runners ignore the exit code of their workers, so this adds a hook where the runner has a global one. */
export function auditAfterTestFile(): void {
  const { afterAll } = globalThis as { afterAll?: (hook: () => Promise<void>) => void };
  if (typeof afterAll !== 'function' || isInsideTest()) return;
  afterAll(async () => {
    await Promise.all([...audits].map((audit) => audit.catchUp()));
    const [first, ...others] = findings();
    // What they see from now on may be the requests of the next test file.
    audits.clear();
    realProcess.off('exit', failProcess);
    if (first !== undefined) throw others.length === 0 ? first : new AggregateError([first, ...others], first.message);
  });
}

/** Jest fails a test in which a hook is added. */
function isInsideTest(): boolean {
  const { expect } = globalThis as { expect?: { getState?(): { currentTestName?: string } } };
  return expect?.getState?.().currentTestName !== undefined;
}
