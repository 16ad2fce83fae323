import { CallSite, pointingAtCaller } from '../../record/call-site';
import type { MockTransport } from '../../record/mock/transport';
import { PactAnswers, type PactStubOptions } from '../../stub/answers';
import { BaseUrl } from '../../stub/base-url';
import { auditAfterTestFile } from '../../stub/forgotten-stubs';
import { asOpenTransport, watchStub, type PactStub, type StubInTest } from '../../stub/stub-in-test';
import { messageOf } from '../../support/errors';
import { readPactFiles } from '../../support/files/read-files';
import { Interception } from './interception';

export type { PactStub, PactStubOptions };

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
    usedBy: `the stub from ${site.location}`,
    isAroundTest,
    respond: (request) => answers.answer(request),
  });
  return watchStub(answers, interception, site);
}

/** For `contract({ mock })`: each `run()` intercepts this URL, for a client that cannot be given another. */
export function throughNock(baseUrl: string): MockTransport {
  const base = pointingAtCaller(throughNock, () => new BaseUrl(baseUrl));
  return {
    open(respond) {
      const interception = new Interception({
        base,
        usedBy: 'a contract test that is still running',
        isAroundTest: true,
        respond: (request) => respond(request, base.href),
      });
      return asOpenTransport(base, interception);
    },
  };
}

auditAfterTestFile();
