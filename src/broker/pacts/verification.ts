import type { Sides } from '../../core/match/mismatch';
import type { SchemaCount } from '../../core/pact/schema-coverage';

/** Which consumer versions' pacts to verify, in the Pact Broker's terms. */
export interface ConsumerVersionSelector {
  consumer?: string;
  /** One version of `consumer`. Handfast's own addition, since no standard selector reaches every version. */
  consumerVersion?: string;
  mainBranch?: boolean;
  matchingBranch?: boolean;
  branch?: string | true;
  fallbackBranch?: string;
  tag?: string;
  fallbackTag?: string;
  latest?: boolean;
  deployed?: boolean;
  released?: boolean;
  deployedOrReleased?: boolean;
  environment?: string;
}

export interface PactQuery {
  provider: string;
  /** None means each consumer's main branch, and all that is deployed or released. */
  selectors: ConsumerVersionSelector[];
  providerBranch?: string;
  providerTags?: string[];
  /** Whether to mark the pacts that this provider branch has never passed. */
  includePending?: boolean;
  /** A date. Adds the work-in-progress pacts that were published after it. */
  includeWipSince?: string;
}

export interface ConsumerVersion {
  number: string;
  /** Where it is deployed or released now. */
  environments: string[];
}

export interface InteractionOutcome {
  /** The `_id` that a broker server gave the interaction. */
  id?: string;
  description: string;
  success: boolean;
  mismatches: { path: string; message: string }[];
  /** Of the first mismatches, in their order. They stand apart, because the gate's answers repeat `mismatches`. */
  sides?: Sides[];
  /** Why it could not be judged. */
  error?: string;
  /** How many of the consumer's schemas it was held to, and how many parts of those could not be. */
  checked?: SchemaCount;
  /** Of a failure: whether a schema found it. Another verifier and an earlier release do not say. */
  brokeSchema?: boolean;
}

export interface VerificationResult {
  providerVersion: string;
  providerBranch?: string;
  providerTags?: string[];
  buildUrl?: string;
  success: boolean;
  interactions: InteractionOutcome[];
}

export interface PactToVerify {
  /** Where it came from, for messages. */
  source: string;
  text: string;
  /** The selected versions that have this content, newest first. */
  consumerVersions: ConsumerVersion[];
  /** Its failure does not fail the build. Work-in-progress pacts are pending too. */
  pending?: boolean;
  /** What the broker has to say before verification. */
  notices?: string[];
  /** Resolves once the broker has stored the result for this content. */
  publishResult: (result: VerificationResult) => Promise<void>;
}

/** What a provider's verification needs from a broker. */
export interface PactSupplier {
  pactsToVerify(query: PactQuery): Promise<PactToVerify[]>;
}

/** Where the broker is: a server if `brokerBaseUrl` is given, or else the embedded database. */
export interface BrokerAccess {
  brokerBaseUrl?: string;
  database?: string;
  token?: string;
  username?: string;
  password?: string;
  /** PEM text, added to the default roots. */
  ca?: string;
  /** PEM texts of a client certificate and its key. */
  cert?: string;
  key?: string;
  insecure?: boolean;
  /** For a gateway in front of the broker. They are treated as credentials. */
  headers?: Record<string, string>;
  /** How often a request is tried. */
  attempts?: number;
}
