/** The exports of jest-pact. */
import { MessageConsumerPact } from '../pact/message-consumer';
import type { MessageConsumerOptions, PactV2Options } from '../pact/types';
import { PactV2 } from '../pact/v2';
import { runner, suiteOf, type WithOnlyAndSkip } from './suite';

interface ExtraOptions {
  timeout?: number;
  /** These two have no effect. */
  logDir?: string;
  logFileName?: string;
}

export type JestPactOptions = PactV2Options & ExtraOptions;
export type JestMessageConsumerOptions = MessageConsumerOptions & ExtraOptions;
export type JestProvidedPactFn = (provider: PactV2) => void;
export type JestProvidedMessagePactFn = (messagePact: MessageConsumerPact) => void;
export type PactWith = WithOnlyAndSkip<JestPactOptions, JestProvidedPactFn>;
export type MessagePactWith = WithOnlyAndSkip<JestMessageConsumerOptions, JestProvidedMessagePactFn>;

/** A suite with a mock that is set up before it, verified after each test, and finalized at the end. */
export const pactWith: PactWith = suiteOf((options, tests) => {
  const { beforeAll, afterEach, afterAll } = runner();
  const provider = new PactV2(options);
  beforeAll(() => provider.setup());
  afterEach(() => provider.verify());
  afterAll(() => provider.finalize());
  tests(provider);
});

export const messagePactWith: MessagePactWith = suiteOf((options, tests) => tests(new MessageConsumerPact(options)));

export const fpactWith = pactWith.only;
export const xpactWith = pactWith.skip;
export const fmessagePactWith = messagePactWith.only;
export const xmessagePactWith = messagePactWith.skip;

export function getProviderBaseUrl(provider: PactV2): string {
  return provider.mockService.baseUrl || `http://localhost:${provider.opts.port}`;
}
