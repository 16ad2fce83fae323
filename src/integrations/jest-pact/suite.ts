/** What both forms of jest-pact have in common. */
import { codedError } from '../../support/errors';

type Declare = (title: string, body: () => unknown) => void;
type Hook = (body: () => unknown) => void;

interface Runner {
  describe: Declare & { only: Declare; skip: Declare };
  it: Declare;
  beforeAll: Hook;
  afterEach: Hook;
  afterAll: Hook;
}

/** Jest gives this to each module, and not as a global. */
declare const jest: { setTimeout(milliseconds: number): void } | undefined;

export function runner(): Runner {
  if ('describe' in globalThis && 'beforeAll' in globalThis) return globalThis as unknown as Runner;
  throw codedError('invalid-option', "handfast/jest-pact needs the runner's globals, such as describe. Turn them on.");
}

export interface SuiteOptions {
  consumer: string;
  provider: string;
  dir?: string;
  /** Milliseconds for each test of the file. */
  timeout?: number;
}

type Wrapper<Options, Tests> = (options: Options, tests: Tests) => void;
export type WithOnlyAndSkip<Options, Tests> = Wrapper<Options, Tests> &
  Record<'only' | 'skip', Wrapper<Options, Tests>>;

/** The titles are jest-pact's, because snapshots and test filters hold them. */
export function suiteOf<Options extends SuiteOptions, Tests>(
  declareTests: Wrapper<Options, Tests>,
): WithOnlyAndSkip<Options, Tests> {
  const wrapper =
    (mode?: 'only' | 'skip'): Wrapper<Options, Tests> =>
    (options, tests) => {
      const { describe } = runner();
      const { consumer, provider, dir = 'pact/pacts', timeout } = options;
      if (timeout !== undefined && typeof jest !== 'undefined') jest.setTimeout(timeout);
      (mode ? describe[mode] : describe)(`Pact between ${consumer} and ${provider}`, () => {
        describe(`with ${timeout ?? 30_000} ms timeout for Pact`, () => void declareTests({ ...options, dir }, tests));
      });
    };
  return Object.assign(wrapper(), { only: wrapper('only'), skip: wrapper('skip') });
}
