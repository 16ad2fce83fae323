import { CallSite, pointingAtCaller } from '../../record/call-site';
import type { MockTransport } from '../../record/mock/transport';
import type { PactStubOptions } from '../../stub/answers';
import { PactAnswers } from '../../stub/answers';
import { BaseUrl } from '../../stub/base-url';
import { auditAfterTestFile } from '../../stub/forgotten-stubs';
import { watchStub } from '../../stub/stub-in-test';
import { codedError } from '../../support/errors';
import { readPactFiles } from '../../support/files/read-files';
import { handlerFor } from './handler';
import { PendingRequests } from './pending-requests';
import type { MswServer } from './server';
import { checkServer, removeHandler } from './server';

export type { PactStubOptions } from '../../stub/answers';
export { recordFromMsw, type MswRecorder, type MswRecorderOptions } from './recorder';
export type { MswServer } from './server';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- msw has one handler class for import and one for require, and neither fits the other
export interface PactHandlers extends Array<any> {
  /** Replaces the states, for the requests from now on. */
  useStates(...states: string[]): void;
  /** Rejects if a request has been outside the contract since the last call. */
  check(): Promise<void>;
}

/**
 * Handlers that answer from pacts. A request outside the contract gets a 500, and fails the test file.
 * To fail the very test that sent it, await `check()` after each.
 */
export function handlersFromPact(options: PactStubOptions): PactHandlers {
  return pointingAtCaller(handlersFromPact, () => {
    const [answers, requests] = [new PactAnswers(options, readPactFiles), new PendingRequests()];
    const catchUp = async (hasSeenEnough: () => boolean): Promise<void> => void (await requests.settle(hasSeenEnough));
    const watched = watchStub(
      answers,
      { catchUp, close: (hasSeenEnough) => requests.settle(hasSeenEnough), takeEscapes: () => [] },
      new CallSite(handlersFromPact),
    );
    return Object.assign([handlerFor(answers.base, (request) => answers.answer(request), requests.around)], {
      useStates: (...states: string[]) => watched.stub.useStates(...states),
      check: () => watched.check(),
    });
  });
}

const inUse = new Set<string>();

/** For `contract({ mock })`: each `run()` answers this URL through a server that is listening. */
export function throughMsw(server: MswServer, baseUrl: string): MockTransport {
  const base = pointingAtCaller(throughMsw, () => (checkServer(server, 'throughMsw()'), new BaseUrl(baseUrl)));
  return {
    open(respond) {
      if (inUse.has(base.href))
        throw codedError(
          'base-url-in-use',
          `${base.href} is in use by a contract test that is still running. Tests of one base URL cannot be concurrent or nested.`,
        );
      inUse.add(base.href);
      const requests = new PendingRequests();
      const handler = handlerFor(base, (request) => requests.judge(() => respond(request, base.href)), requests.around);
      server.use(handler as never);
      return {
        url: base.href,
        port: base.port,
        async close(hasSeenEnough) {
          const unfinished = await requests.settle(hasSeenEnough).finally(() => inUse.delete(base.href));
          const wasRemoved = !server.listHandlers().includes(handler);
          removeHandler(server, handler);
          return {
            unfinished,
            escapes: wasRemoved
              ? [
                  `server.resetHandlers() was called during the test, so requests to ${base.href} may have gone unchecked.`,
                ]
              : [],
          };
        },
      };
    },
  };
}

auditAfterTestFile();
