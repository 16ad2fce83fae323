import { plural } from '../../../support/text';
import { VERSION } from '../../../support/version';
import { BrokerRefusal } from '../../client/refusal';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { checkResult } from '../checks';
import { HANDFAST, neededSchemas, testResultOf } from '../test-results';
import type { InteractionOutcome, VerificationResult } from '../verification';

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
  const send = (outcomes: InteractionOutcome[]): Promise<unknown> =>
    remote.submit('POST', target, {
      success,
      providerApplicationVersion: version,
      buildUrl,
      verifiedBy: { implementation: HANDFAST, version: VERSION },
      testResults: outcomes.map(testResultOf),
    });
  await send(result.interactions).catch((error: unknown) => {
    if (!(error instanceof BrokerRefusal && error.status === TOO_LARGE)) throw error;
    // A failure that is not stored would leave an earlier pass standing.
    return send(success ? [] : [summaryOf(result.interactions)]);
  });
}

const TOO_LARGE = 413;

function summaryOf(outcomes: InteractionOutcome[]): InteractionOutcome {
  const failures = outcomes.filter(({ success }) => !success);
  return {
    description: plural(failures.length, 'interaction'),
    success: false,
    mismatches: [],
    error: "The broker has no room for the details. They are in the provider's build",
    brokeSchema: neededSchemas(outcomes),
  };
}
