import { checkName, checkOptionalName } from '../../core/gate/names';
import { codedError } from '../../support/errors';
import type { VerificationResult } from './verification';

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

export function checkBuildUrl(buildUrl: string | undefined): void {
  if (buildUrl !== undefined && !/^[^\p{Cc}\p{Cs}]{1,2048}$/u.test(buildUrl)) {
    throw codedError('invalid-name', 'The build URL must be one line of 1 to 2048 characters.');
  }
}
