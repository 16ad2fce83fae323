import type { VersionDetails } from '../registry/interface';

/** The provider's own tests of its document, in the protocol's terms. */
export interface OwnTests {
  success: boolean;
  /** Their output, in base64. */
  content?: string;
  contentType?: string;
  format?: string;
  verifier?: string;
  verifierVersion?: string;
}

export interface ProviderContract extends VersionDetails {
  provider: string;
  /** An OpenAPI document in JSON or YAML, which refers to no other file. */
  text: string;
  ownTests?: OwnTests;
}

export interface Documents {
  /** A version's document never changes. The last result of its own tests counts. */
  publishProviderContract(contract: ProviderContract): Promise<void>;
  /** Whether it gives published documents back, which only Handfast does. */
  keepsProviderContracts(): Promise<boolean>;
  /** The text of a version's document, if it has one. */
  findProviderContract(provider: string, version: string): Promise<string | undefined>;
}
