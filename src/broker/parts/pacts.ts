import type { PactText } from '../../files/pact-files';
import type { PactSupplier } from '../verification';
import type { VersionDetails } from './registry';

/** Each pact names its own consumer, and all of those get this version. */
export interface Publication extends VersionDetails {
  pacts: PactText[];
}

export interface PublishedPact {
  consumer: string;
  provider: string;
  /** `known-content` inherits the results of an earlier version. `repeated` means that this version had it already. */
  status: 'new-content' | 'known-content' | 'repeated';
}

export interface Pacts extends PactSupplier {
  publish(publication: Publication): Promise<PublishedPact[]>;
}
