import type { BrokerAccess, ConsumerVersionSelector } from '../../broker/pacts/verification';
import type { ActualResponse } from '../../core/pact/model';
import type { StateHandlers } from '../../core/states/catalogue';
import type { App } from '../provider/app';
import type { MessageProducers } from '../provider/message-producer';
import type { Progress } from '../report';

/** One running provider, and the way to put it into states. */
export interface ProviderOptions {
  /** Express, Fastify, Hono, Koa, Nest, a server, a listener or a fetch handler. It is served on a free loopback port. */
  app?: App;
  /** Where a provider is running already. It may have a base path. */
  providerBaseUrl?: string;
  /** The functions that make its messages. A provider that has only messages needs no app or URL. */
  messages?: MessageProducers;
  /** In place of `messages`: gets a POST of `{ description, providerStates, request }`, and answers with the message. */
  messageProducerUrl?: string;
  states?: StateHandlers;
  /** Gets a POST of `{ state, params, action }` for each set-up and teardown. */
  providerStatesSetupUrl?: string;
}

/** A request about to go to the provider. Header names are in lower case. */
export interface OutgoingRequest {
  method: string;
  /** With its query, and without the provider's base path. */
  path: string;
  headers: Record<string, string | string[]>;
  body?: Buffer;
}

export interface InteractionInfo {
  description: string;
  states: string[];
}

export interface Hooks {
  beforeAll?: () => unknown;
  afterAll?: () => unknown;
  /** Before an interaction's states are set up. */
  beforeEach?: (interaction: InteractionInfo) => unknown;
  /** After they are torn down, whatever happened. */
  afterEach?: (interaction: InteractionInfo) => unknown;
  /** May change the request, as to add a fresh credential. */
  beforeRequest?: (request: OutgoingRequest, interaction: InteractionInfo) => unknown;
}

export interface Filter {
  consumers?: string[];
  /** The whole description, or a pattern to find in it. */
  description?: string | RegExp;
  /** The name of a state, or '' for interactions that have none. */
  state?: string;
}

export interface BrokerSource extends BrokerAccess {
  /** Default: each consumer's main branch, and all that is deployed or released. */
  consumerVersionSelectors?: ConsumerVersionSelector[];
  enablePending?: boolean;
  includeWipPactsSince?: string;
}

export interface TlsOptions {
  /** PEM text of a private CA, trusted beside the usual ones. */
  ca?: string | Buffer;
  /** PEM texts of a client certificate and its key. */
  cert?: string | Buffer;
  key?: string | Buffer;
  passphrase?: string;
  /** Accept any certificate. */
  insecure?: boolean;
}

export interface VerifyOptions extends ProviderOptions, Hooks {
  /** May be left out when all pacts name one provider. */
  provider?: string;
  /** Files, folders and URLs. With none, the pacts come from the broker. */
  pacts?: string[];
  broker?: BrokerSource;
  /** Pass when there is no pact, for a provider that has no consumers yet. */
  allowNoPacts?: boolean;

  /** In place of one provider: several, each with data of its own, that share the interactions among them. */
  instances?: ProviderOptions[];
  /** Replay without setting up any state. */
  ignoreStates?: boolean;
  /** Replay also where a state has no handler, or does not return a value that the request takes. */
  ignoreMissingStates?: boolean;
  /** Set on every request to the provider, in place of the pact's. */
  headers?: Record<string, string>;
  tls?: TlsOptions;
  /** A path that answers 2xx once the provider is ready. Without it, an open port counts as ready. */
  readyPath?: string;

  /** Milliseconds. Defaults: 5,000 to become ready, and 30,000 for a request or producer and for a state or hook. */
  readyTimeout?: number;
  requestTimeout?: number;
  stateTimeout?: number;
  /** @deprecated It has no effect. */
  engineTimeout?: number;
  /** @deprecated It has no effect. */
  engineMemory?: number;

  /** A filtered run never publishes a success. */
  filter?: Filter;

  publishResults?: boolean;
  providerVersion?: string;
  providerBranch?: string;
  providerTags?: string[];
  buildUrl?: string;

  /** Files to write, whatever the outcome. */
  reports?: { json?: string; junit?: string; html?: string };
  onProgress?: (progress: Progress) => void;
  /** Keeps `verify()` from printing its summary after a pass. */
  quiet?: boolean;
  /** Stops the run after the current interaction's teardown. */
  signal?: AbortSignal;
}

export const DEFAULTS = {
  readyTimeout: 5000,
  requestTimeout: 30_000,
  stateTimeout: 30_000,
};

/** Stands between the verifier and the provider, as pact-js's `requestFilter` does. */
export type Relay = (
  request: OutgoingRequest,
  send: (request: OutgoingRequest) => Promise<ActualResponse>,
) => Promise<ActualResponse>;

/** What only `handfast/pact` sets, to behave as pact-js does. */
export interface PactJsSettings {
  relay?: Relay;
  /** An empty pact, or a consumer in the filter that has no pact, gets a notice, and the rest is verified. */
  skipsMissing?: boolean;
}

export type Settings = VerifyOptions & typeof DEFAULTS & PactJsSettings;

export function instancesOf(options: VerifyOptions): ProviderOptions[] {
  return options.instances ?? [options];
}
