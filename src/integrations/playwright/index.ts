import { CallSite, pointingAtCaller } from '../../record/call-site';
import type { MockTransport } from '../../record/mock/transport';
import { PactAnswers, type PactStubOptions } from '../../stub/answers';
import { BaseUrl } from '../../stub/base-url';
import { auditAfterTestFile } from '../../stub/forgotten-stubs';
import { asOpenTransport, watchStub, type PactStub } from '../../stub/stub-in-test';
import { readPactFiles } from '../../support/files/read-files';
import { PageRoute, type PlaywrightPage } from './page-route';

export type { PactStubOptions } from '../../stub/answers';
export type { PactStub } from '../../stub/stub-in-test';
export type { PlaywrightPage };

/** Answers a page's requests to a base URL from pacts. A request outside the contract gets a 500, and fails the test. */
export async function routeFromPact(page: PlaywrightPage, options: PactStubOptions): Promise<PactStub> {
  const site = new CallSite(routeFromPact);
  const answers = pointingAtCaller(routeFromPact, () => new PactAnswers(options, readPactFiles));
  // Playwright's runner ignores a worker's exit code, but fails the running test for a rejection that nobody handles.
  const isUnderRunner = process.env.TEST_WORKER_INDEX !== undefined;
  const route = await PageRoute.open(page, answers.base, (request) => {
    const response = answers.answer(request);
    const failure = isUnderRunner ? watched.takeFailure() : undefined;
    if (failure) void Promise.reject(failure);
    return response;
  });
  const watched = watchStub(answers, route, site);
  return watched.stub;
}

/** For `contract({ mock })`: each `run()` answers the page's requests to this URL. */
export function throughPlaywright(page: PlaywrightPage, baseUrl: string): MockTransport {
  const base = pointingAtCaller(throughPlaywright, () => new BaseUrl(baseUrl));
  return {
    async open(respond) {
      const route = await PageRoute.open(page, base, (request) => respond(request, base.href));
      return asOpenTransport(base, route);
    },
  };
}

auditAfterTestFile();
