/** A test may forget to stop its stub. What that stub refuses must still fail the run. */
import { writeSync } from 'node:fs';
import { realProcess } from '../support/real-process';

interface OpenStub {
  catchUp(): Promise<void>;
  /** The error for what the stub has refused since it was last asked. */
  takeFailure(): Error | undefined;
}

const openStubs = new Set<OpenStub>();

/** Until the returned function is called, a request that this stub refuses fails the test file, or else the process. */
export function auditIfForgotten(stub: OpenStub): () => void {
  if (openStubs.size === 0) realProcess.on('exit', failProcess);
  openStubs.add(stub);
  return () => {
    openStubs.delete(stub);
    if (openStubs.size === 0) realProcess.off('exit', failProcess);
  };
}

function takeFailures(): Error[] {
  return [...openStubs].flatMap((stub) => stub.takeFailure() ?? []);
}

function failProcess(): void {
  for (const { stack } of takeFailures()) {
    writeSync(realProcess.stderr.fd, `${stack}\n`);
    realProcess.exitCode ||= 1;
  }
}

/** Runners ignore the exit code of their workers, so this adds a hook where the runner has a global one. */
export function auditAfterTestFile(): void {
  const { afterAll } = globalThis as { afterAll?: (hook: () => Promise<void>) => void };
  if (typeof afterAll !== 'function' || isInsideTest()) return;
  afterAll(async () => {
    await Promise.all([...openStubs].map((stub) => stub.catchUp()));
    const [first, ...others] = takeFailures();
    // What they see from now on may be the requests of the next test file.
    openStubs.clear();
    realProcess.off('exit', failProcess);
    if (first !== undefined) throw others.length === 0 ? first : new AggregateError([first, ...others], first.message);
  });
}

/** Jest fails a test in which a hook is added. */
function isInsideTest(): boolean {
  const { expect } = globalThis as { expect?: { getState?(): { currentTestName?: string } } };
  return expect?.getState?.().currentTestName !== undefined;
}
