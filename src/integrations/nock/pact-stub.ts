import { CallSite, pointingAtCaller } from '../../record/call-site';
import type { PactStubOptions } from '../../stub/answers';
import { PactAnswers } from '../../stub/answers';
import type { PactStub, StubInTest } from '../../stub/stub-in-test';
import { watchStub } from '../../stub/stub-in-test';
import { messageOf } from '../../support/errors';
import { readPactFiles } from '../../support/files/read-files';
import { Interception } from './interception';

/** Answers the requests to a base URL from pacts, until it is stopped. */
export function stubFromPact(options: PactStubOptions): PactStub {
  return pointingAtCaller(stubFromPact, () => start(options, new CallSite(stubFromPact), false).stub);
}

/** Runs a test with a stub, and fails it if any request was outside the contract. */
export async function withPactStub<T>(options: PactStubOptions, test: (stub: PactStub) => T | Promise<T>): Promise<T> {
  const { stub, finish } = pointingAtCaller(withPactStub, () => start(options, new CallSite(withPactStub), true));
  const [outcome] = await Promise.allSettled([(async () => test(stub))()]);
  await finish(outcome.status === 'rejected' ? messageOf(outcome.reason) : undefined);
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}

function start(options: PactStubOptions, site: CallSite, isAroundTest: boolean): StubInTest {
  const answers = new PactAnswers(options, readPactFiles);
  const interception = new Interception({
    base: answers.base,
    holder: `the stub from ${site.location}`,
    isAroundTest,
    respond: (request) => answers.answer(request),
  });
  return watchStub(answers, interception, site);
}
