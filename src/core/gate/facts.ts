import type { SchemaCoverage } from '../pact/schema-coverage';
import type { PactHistory } from './missing-pacts';
import type { Ignore, VersionSelector } from './question';

export interface KnownVersion {
  /** Greater for a version that was created later. */
  id: number;
  application: string;
  number: string;
}

export interface KnownPact extends SchemaCoverage {
  consumer: KnownVersion;
  provider: string;
  /** Shared by the consumer's versions whose pacts with this provider have equal content. */
  contentId: number;
  /** Whether a verification without selectors is sure to include it. */
  selectedByDefault: boolean;
}

export interface FailedInteraction {
  description: string;
  mismatches: { path: string; message: string }[];
}

/** The last result that a provider version reported for a content. */
export interface KnownResult {
  contentId: number;
  providerVersionId: number;
  success: boolean;
  /** It is from a verifier that knows only Pact's own rules. */
  isByOther: boolean;
  verifiedAt: string;
  buildUrl?: string;
  failures: FailedInteraction[];
  /** What a server's link to it is made of. */
  key?: { hash: string; id: number };
}

/** That a provider version has published an OpenAPI document. */
export interface KnownDocument {
  providerVersionId: number;
  publishedAt: string;
  failedOwnTests: boolean;
}

export interface CheckSummary {
  /** `partial`: nothing broke, but not all of the pact can be compared. `unfinished`: the checker was stopped. */
  verdict: 'passed' | 'failed' | 'partial' | 'unfinished';
  undecided: number;
  /** Those of them that an earlier document did not have. They fail the check. */
  newUndecided: number;
  /** Whatever fails is of a kind that a passed replay disproves. */
  yieldsToReplay: boolean;
  gaps: string[];
  failures: FailedInteraction[];
}

/** A content compared with a provider version's document. */
export interface KnownCheck extends CheckSummary {
  contentId: number;
  hash: string;
  providerVersionId: number;
  checkedAt: string;
  /** The provider's versions whose documents were the earlier ones. */
  against: string[];
}

/** Of the versions that need a pass of their own. The documents of older ones are not judged. */
export interface DocumentFacts {
  documents: KnownDocument[];
  checks: KnownCheck[];
}

export interface KnownConsumer {
  name: string;
  /** Some version of it has been deployed or released, in whichever environment. */
  wasRecorded: boolean;
}

/** All that one answer depends on, read at one moment. */
export interface GateFacts extends DocumentFacts {
  named: { selector: VersionSelector; versions: KnownVersion[] }[];
  /** The versions of the direct consumers and providers that are in the question's scope. */
  counterparts: KnownVersion[];
  /** The pacts that count: a named or counterpart version's, with a named application on at least one side. */
  pacts: KnownPact[];
  results: KnownResult[];
  /** Of the named versions and the counterparts. */
  histories: PactHistory[];
  /** Of the named applications. */
  consumers: KnownConsumer[];
  unknownIgnores: Ignore[];
  /** Named applications that have no pact, and whose name resembles an older one's. */
  lookalikes: { application: string; lookalike: string }[];
  /** Where the target is a tag with the name of an environment: the facts for that environment. */
  environmentOfTag?: GateFacts;
}
