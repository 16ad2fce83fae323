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
}

export interface ConsumerVersion {
  number: string;
  /** Where it is deployed or released now. */
  environments: string[];
}

export interface InteractionOutcome {
  description: string;
  success: boolean;
  mismatches: { path: string; message: string }[];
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
  /** Resolves once the broker has stored the result for this content. */
  publishResult(result: VerificationResult): Promise<void>;
}

/** What a provider's verification needs from a broker. */
export interface PactSupplier {
  pactsToVerify(query: PactQuery): Promise<PactToVerify[]>;
}
