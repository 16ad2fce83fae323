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

/** That of the head of a provider's main branch, or of its newest version if it has no such branch. */
export interface CurrentDocument {
  version: string;
  text: string;
}

export interface Documents {
  /** A version's document never changes. The last result of its own tests counts. */
  publishProviderContract(contract: ProviderContract): Promise<void>;
  /** Whether it gives published documents back, which only Handfast does. */
  keepsProviderContracts(): Promise<boolean>;
  /** The text of a version's document, if it has one. */
  findProviderContract(provider: string, version: string): Promise<string | undefined>;
  /** Undefined if that version has none, or the broker is not Handfast's. */
  readCurrentDocument(provider: string): Promise<CurrentDocument | undefined>;
}

export function mediaTypeOf(document: string): string {
  return document.trimStart().startsWith('{') ? 'application/json' : 'application/yaml';
}

export function describePublishedDocument(provider: string, version: string, ownTestsPassed?: boolean): string {
  const published = `Published the OpenAPI document of ${provider} ${version}`;
  if (ownTestsPassed === undefined) return `${published}, with no result of its own tests.`;
  return ownTestsPassed
    ? `${published}. Its own tests passed.`
    : `${published}. Its own tests failed, so the gate says no to it.`;
}
