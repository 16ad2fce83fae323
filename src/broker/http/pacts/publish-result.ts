import { VERSION } from '../../../version';
import { checkResult } from '../../check-result';
import type { InteractionOutcome, VerificationResult } from '../../verification';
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

function testResultOf({ id, description, success, mismatches, error }: InteractionOutcome): object {
  return {
    interactionId: id,
    interactionDescription: description,
    success,
    mismatches:
      mismatches.length === 0
        ? undefined
        : mismatches.map(({ path, message }) => ({ ...placeOf(path), description: message })),
    exceptions: error === undefined ? undefined : [{ message: error }],
  };
}

/** `status`, `header.NAME` or a path into the body, in the broker's two fields. */
function placeOf(path: string): { attribute: string; identifier?: string } {
  if (path.startsWith('$')) return { attribute: 'body', identifier: path };
  const dot = path.indexOf('.');
  return dot < 0 ? { attribute: path } : { attribute: path.slice(0, dot), identifier: path.slice(dot + 1) };
}
