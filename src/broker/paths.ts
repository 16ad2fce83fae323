/** The paths of the server's resources, beneath its base URL. Links and webhooks both name them. */

export interface ContentKey {
  provider: string;
  consumer: string;
  hash: string;
}

export function pathOf(...segments: (string | number)[]): string {
  return segments.map((segment) => `/${encodeURIComponent(segment)}`).join('');
}

export function applicationPath(application: string): string {
  return pathOf('pacticipants', application);
}

export function versionPath(application: string, version: string): string {
  return applicationPath(application) + pathOf('versions', version);
}

/** The pact of one consumer version. */
export function publicationPath(provider: string, consumer: string, version: string): string {
  return pathOf('pacts', 'provider', provider, 'consumer', consumer, 'version', version);
}

export function contentPath({ provider, consumer, hash }: ContentKey): string {
  return pathOf('pacts', 'provider', provider, 'consumer', consumer, 'pact-version', hash);
}

export function resultPath(content: ContentKey, resultId: number): string {
  return contentPath(content) + pathOf('verification-results', resultId);
}

/** The OpenAPI document of one provider version. */
export function providerContractPath(provider: string, version: string): string {
  return pathOf('provider-contracts', 'provider', provider, 'version', version);
}

/** The findings of comparing a pact's content with a provider version's document, which follows those of `against`. */
export function checkPath(
  { provider, consumer, hash }: ContentKey,
  providerVersion: string,
  against: readonly string[] = [],
): string {
  const path = providerContractPath(provider, providerVersion) + pathOf('consumer', consumer, 'pact-version', hash);
  const query = against.map((version) => `against=${encodeURIComponent(version)}`).join('&');
  return query === '' ? path : `${path}?${query}`;
}

/** The links in the index that only a Handfast server has. */
export const RELATIONS = {
  history: 'hf:pact-history',
  drop: 'hf:drop-provider',
  missing: 'hf:missing-pacts',
  document: 'hf:provider-contract',
  currentDocument: 'hf:current-document',
};
