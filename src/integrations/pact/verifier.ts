import type { ConsumerVersionSelector } from '../../broker/pacts/verification';
import { withMetadata } from '../../verify/provider/message-producer';
import type { AnyJson, LogLevel, Metadata, ProviderState } from './types';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- they are Express's, whose types a user need not have
export type RequestFilter = (request: any, response: any, next: (error?: any) => void) => unknown;

export type Hook = () => unknown;
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the handler knows what its state's parameters are
export type StateFunc = (parameters?: any) => unknown;
export type StateFuncWithSetup = { setup?: StateFunc; teardown?: StateFunc };
export type StateHandler = StateFunc | StateFuncWithSetup;
export type StateHandlers = Record<string, StateHandler>;

export interface MessageDescriptor {
  description: string;
  providerStates?: ProviderState[];
  metadata?: Metadata;
  content?: AnyJson | Buffer;
}

export type MessageProvider = (message: MessageDescriptor) => unknown;
export type MessageProviders = Record<string, MessageProvider>;
export type MessageStateHandlers = Record<string, (state: string, params?: Record<string, string>) => unknown>;

export interface VerifierOptions {
  provider?: string;
  providerBaseUrl?: string;
  /** Files, folders and URLs. */
  pactUrls?: string[];
  pactBrokerUrl?: string;
  pactBrokerUsername?: string;
  pactBrokerPassword?: string;
  pactBrokerToken?: string;
  consumerVersionSelectors?: ConsumerVersionSelector[];
  consumerVersionTags?: string[];
  consumerFilters?: string[];
  enablePending?: boolean;
  includeWipPactsSince?: string;
  failIfNoPactsFound?: boolean;

  stateHandlers?: StateHandlers;
  providerStatesSetupUrl?: string;
  messageProviders?: MessageProviders;
  transports?: { protocol: string; port: number; scheme?: string; path?: string }[];
  requestFilter?: RequestFilter;
  beforeEach?: Hook;
  afterEach?: Hook;
  customProviderHeaders?: Record<string, string> | string[];
  timeout?: number;
  disableSslVerification?: boolean;
  validateSSL?: boolean;

  publishVerificationResult?: boolean;
  providerVersion?: string;
  providerVersionBranch?: string;
  providerBranch?: string;
  providerVersionTags?: string[];
  buildUrl?: string;

  /** Handfast's own. Each lets pass what pact-js lets pass without being asked. */
  ignoreMissingStates?: boolean;
  ignoreStateErrors?: boolean;
  ignorePublishErrors?: boolean;

  /** These have no effect. */
  logLevel?: LogLevel;
  logFile?: string;
  changeOrigin?: boolean;
  proxyHost?: string;
  providerStatesSetupTeardown?: boolean;
  providerStatesSetupBody?: boolean;
}

export interface MessageProviderOptions {
  logLevel?: LogLevel;
  messageProviders: MessageProviders;
  stateHandlers?: MessageStateHandlers;
}

export type PactMessageProviderOptions = Omit<VerifierOptions, keyof MessageProviderOptions> & MessageProviderOptions;

export class Verifier {
  constructor(private readonly config: VerifierOptions) {}

  /** Resolves to the summary. The verifier is loaded only now, so that a consumer's tests do not pay for it. */
  async verifyProvider(): Promise<string> {
    return (await import('./run-verifier')).runVerifier(this.config);
  }
}

export class MessageProviderPact {
  constructor(private readonly config: PactMessageProviderOptions) {}

  verify(): Promise<unknown> {
    const { stateHandlers: given } = this.config;
    // These handlers get the state's name first.
    const withName = ([name, handler]: [string, MessageStateHandlers[string]]): [string, StateHandler] => [
      name,
      (params) => handler(name, params as Record<string, string>),
    ];
    const stateHandlers = given && Object.fromEntries(Object.entries(given).map(withName));
    return new Verifier({ ...this.config, stateHandlers }).verifyProvider();
  }
}

export function providerWithMetadata(provider: MessageProvider, metadata: Record<string, string>): MessageProvider {
  return async (message) => withMetadata(await provider(message), metadata);
}
