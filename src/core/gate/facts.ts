import type { Ignore, VersionSelector } from './question';

export interface KnownVersion {
  /** Greater for a version that was created later. */
  id: number;
  application: string;
  number: string;
}

export interface KnownPact {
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
  verifiedAt: string;
  buildUrl?: string;
  failures: FailedInteraction[];
  /** What a server's link to it is made of. */
  key?: { hash: string; id: number };
}

/** That a provider version has published an OpenAPI document. */
export interface KnownContract {
  providerVersionId: number;
  publishedAt: string;
  failedOwnTests: boolean;
}

export interface CheckSummary {
  /** `partial`: nothing broke, but not all of the pact can be compared. `unfinished`: the checker was stopped. */
  verdict: 'passed' | 'failed' | 'partial' | 'unfinished';
  undecided: number;
  gaps: string[];
  failures: FailedInteraction[];
}

/** A content compared with a provider version's document. */
export interface KnownCheck extends CheckSummary {
  contentId: number;
  hash: string;
  providerVersionId: number;
  checkedAt: string;
}

/** Of the versions that need a pass of their own. The documents of older ones are not judged. */
export interface DocumentFacts {
  contracts: KnownContract[];
  checks: KnownCheck[];
}

/** A version without pacts, and the providers of the version before it. */
export interface MissingPacts {
  application: string;
  version: string;
  previousVersion: string;
  providers: string[];
}

/** All that one answer depends on, read at one moment. */
export interface GateFacts extends DocumentFacts {
  named: { selector: VersionSelector; versions: KnownVersion[] }[];
  /** The versions of the direct neighbours that are in the question's scope. */
  counterparts: KnownVersion[];
  /** The pacts that count: a named or counterpart version's, with a named application on at least one side. */
  pacts: KnownPact[];
  results: KnownResult[];
  missingPacts: MissingPacts[];
  unknownIgnores: Ignore[];
}
