import { CallSite } from '../../../src/record/call-site';
import { MockJudge } from '../../../src/record/mock/judge';
import type { PlannedInteraction } from '../../../src/record/plan';
import { mockServer } from '../../../src/record/mock/server';
import type { MockTransport } from '../../../src/record/mock/transport';
import { readExchange } from './pact-json';
import type { Exchange } from './parts';
import type { World } from './world';

/** A consumer's test that stays open between steps. */
export interface MockRun {
  url: string;
  /** It sees each request that the test's own judge sees. The test tells of mismatches only in words. */
  witness: MockJudge;
  /** Ends the test, and gives the error that it failed with, if any. */
  finish(): Promise<Error | undefined>;
}

export function descriptionOf(number: string): string {
  return `interaction ${number}`;
}

/** It goes below the builder, which takes no raw rules and refuses an example that breaks its own. */
export function startMock(exchanges: [number: string, Exchange][], { recorder, version }: World): Promise<MockRun> {
  const mock: MockTransport = {
    open: (respond) =>
      mockServer().open((request, url) => {
        witness.answer(request, url);
        return respond(request, url);
      }),
  };
  const parties = { consumer: 'consumer', provider: 'provider' };
  const plans = exchanges.map(([number, exchange]): PlannedInteraction => {
    const { description, states, request, response } = readExchange(descriptionOf(number), exchange, version);
    const [expected, answer] = [
      { request, checks: [] },
      { response, served: response.body, checks: [] },
    ];
    return { ...parties, description, states, expected, answer };
  });
  const witness = new MockJudge(plans);

  return new Promise((resolve, reject) => {
    const test = ({ url }: { url: string }): Promise<void> =>
      new Promise((endTest) => {
        const finish = (): Promise<Error | undefined> => {
          endTest();
          return running.then(
            () => undefined,
            (error: Error) => error,
          );
        };
        resolve({ url, witness, finish });
      });
    const running = recorder.runTest(plans, test, new CallSite(startMock), { ...parties, mock });
    running.catch(reject);
  });
}
