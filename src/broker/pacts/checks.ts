import { checkName, checkOptionalName } from '../../core/gate/names';
import { codedError, HandfastError } from '../../support/errors';
import { checkBuildUrl, checkVersion } from '../registry/checks';
import { checkSelectors } from './check-selectors';
import type { Publication } from './interface';
import { readPactDocument, type PactDocument } from './pact-document';
import type { ConsumerVersionSelector, PactQuery, VerificationResult } from './verification';

/** Refuses what no broker would take, before any of it is sent or stored. */
export function readPublication({ pacts, ...details }: Publication): PactDocument[] {
  const documents = pacts.map(readPactDocument);
  const consumer = documents[0]?.consumer;
  if (consumer === undefined) throw codedError('no-pacts', 'There are no pacts to publish.');
  checkVersion({ ...details, application: consumer });
  return documents;
}

const DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(Z|[+-]\d\d:?\d\d)?)?$/;

/** Refuses what no broker could answer, and gives `includeWipSince` as an instant in UTC. */
export function checkQuery(query: PactQuery): PactQuery {
  const { provider, providerBranch, providerTags = [], includeWipSince } = query;
  checkName(provider, 'The name of the provider');
  checkOptionalName(providerBranch, `The branch of ${provider}`);
  for (const tag of providerTags) checkName(tag, `A tag of ${provider}`);
  return {
    ...query,
    selectors: checkSelectors(query.selectors, providerBranch),
    includeWipSince: includeWipSince === undefined ? undefined : instantOf(includeWipSince),
  };
}

function instantOf(text: string): string {
  const [, day, time, zone] = DATE.exec(text) ?? [];
  const instant = new Date(time !== undefined && zone === undefined ? `${text}Z` : text);
  // JavaScript reads 30 February as a day in March.
  if (day === undefined || Number.isNaN(instant.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw codedError(
      'invalid-date',
      `Work-in-progress pacts need a date such as 2024-01-31 or 2024-01-31T09:00:00Z, not ${JSON.stringify(text)}.`,
    );
  }
  return instant.toISOString();
}

/** For a selector that names one version. Without this error, the other selectors' pacts would hide a mistyped one. */
export function unknownPact({ consumer, consumerVersion }: ConsumerVersionSelector, provider: string): HandfastError {
  return codedError('unknown-pact', `The broker has no pact of ${consumer} ${consumerVersion} with ${provider}.`);
}

export function checkResult(result: VerificationResult): void {
  const { providerVersion, providerBranch, providerTags = [], buildUrl, success, interactions } = result;
  const failed = interactions.find((interaction) => !interaction.success);
  if (success && failed !== undefined) {
    throw codedError('invalid-result', `The result claims success, although "${failed.description}" failed.`);
  }
  checkName(providerVersion, "The provider's version");
  checkOptionalName(providerBranch, "The provider's branch");
  for (const tag of providerTags) checkName(tag, 'A tag of the provider');
  checkBuildUrl(buildUrl);
}
