/** The exports of `jest-pact/dist/v3`. */
import { CallSite } from '../../record/call-site';
import type { PactV3Options, V3MockServer } from '../pact/types';
import { executeAt, PactV3 } from '../pact/v3';
import { runner, suiteOf, type WithOnlyAndSkip } from './suite';

export type JestPactOptionsV3 = PactV3Options & { timeout?: number };
export type JestProvidedPactFnV3 = (given: {
  provider: PactV3;
  execute: (title: string, test: (mockServer: V3MockServer) => Promise<unknown>) => void;
}) => void;
export type JestDescribePactFnV3 = (title: string, tests: JestProvidedPactFnV3) => void;
export type JestProvidedDescribeFnV3 = (interaction: JestDescribePactFnV3) => void;

export const pactWith: WithOnlyAndSkip<JestPactOptionsV3, JestProvidedDescribeFnV3> = suiteOf((options, suites) => {
  const { describe, it } = runner();
  suites((title, tests) =>
    describe(title, () => {
      const provider = new PactV3(options);
      tests({
        provider,
        execute: function execute(name, test) {
          // The runner calls the test from here, where the user's line is no longer on the stack.
          const site = new CallSite(execute);
          it(name, () => executeAt(provider, test, site));
        },
      });
    }),
  );
});

export const fpactWith = pactWith.only;
export const xpactWith = pactWith.skip;
