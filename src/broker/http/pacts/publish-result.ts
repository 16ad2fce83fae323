import { VERSION } from '../../../support/version';
import { checkResult } from '../../pacts/check-result';
import { testResultOf } from '../../pacts/test-results';
import type { VerificationResult } from '../../parts/verification';
import type { Remote } from '../remote';
import type { Resource } from '../resource';

export const RESULTS_LINK = 'pb:publish-verification-results';

/** The result goes last, so that the webhooks it sets off already see the version's branch and tags. */
export async function publishResult(remote: Remote, pact: Resource, result: VerificationResult): Promise<void> {
  checkResult(result);
  const { providerVersion: version, providerBranch: branch, providerTags = [], success, buildUrl } = result;
  const target = pact.requireLink(RESULTS_LINK);
  if (branch !== undefined || providerTags.length > 0) {
    const provider = await remote.get(pact.requireLink('pb:provider'));
    const labels = [
      ...(branch === undefined ? [] : [provider.requireLink('pb:branch-version', { branch, version })]),
      ...providerTags.map((tag) => provider.requireLink('pb:version-tag', { tag, version })),
    ];
    for (const label of labels) await remote.submit('PUT', label, {});
  }
  await remote.submit('POST', target, {
    success,
    providerApplicationVersion: version,
    buildUrl,
    verifiedBy: { implementation: 'Handfast', version: VERSION },
    testResults: result.interactions.map(testResultOf),
  });
}
