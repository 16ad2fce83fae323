import type { PactText } from '../../support/files/read-files';
import type { JsonObject } from '../../support/json';
import type { VersionDetails } from '../registry/interface';
import type { PactSupplier } from './verification';

/** Each pact names its own consumer, and all of those get this version. */
export interface Publication extends VersionDetails {
  pacts: PactText[];
  /** Asks to add to the pacts that the version has. Only a broker that lets pacts change does so, and ours does not. */
  merge?: boolean;
}

/** `known-content` inherits the results of an earlier version. `repeated` means that this version had it already. */
export type ContentStatus = 'new-content' | 'known-content' | 'repeated';

export const CONTENT_STATUSES: Record<ContentStatus, string> = {
  'new-content': 'new content, to be verified',
  'known-content': 'known content, so earlier results apply',
  repeated: 'it was there already',
};

export interface PublishedPact {
  consumer: string;
  provider: string;
  /** Other brokers do not tell. */
  status?: ContentStatus;
}

export interface PactName {
  consumer: string;
  consumerVersion: string;
  provider: string;
}

export interface LatestPact extends PactName {
  publishedAt: string;
}

export interface PactSearch {
  provider: string;
  consumer?: string;
  /** Each consumer's main branch, if none is given. */
  branch?: string;
  /** Only the head of the branch. */
  latest?: boolean;
}

export interface FoundPact extends PactName {
  read: () => Promise<string>;
}

/** A listing holds this many of each consumer's newest pacts at most. */
export const MAX_LISTED_PACTS = 100;

/** The pacts at the heads of a branch, those in an environment, or else those at the heads of the main branches. */
export interface StateSearch {
  provider: string;
  branch?: string;
  environment?: string;
}

export type UsedState = { name: string; params?: JsonObject; consumers: string[] };

export interface Pacts extends PactSupplier {
  publish(publication: Publication): Promise<PublishedPact[]>;
  /** The text of one version's pact, if it has one. */
  readPact(name: PactName): Promise<string | undefined>;
  /** One for each consumer and provider. */
  listLatestPacts(): Promise<LatestPact[]>;
  searchPacts(search: PactSearch): Promise<FoundPact[]>;
  listProviderStates(search: StateSearch): Promise<UsedState[]>;
}
