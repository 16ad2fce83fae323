import { sidesOf } from '../../core/match/shown-mismatch';
import type { ErrorCode } from '../../support/error-codes';
import { messageOf } from '../../support/errors';
import { plural } from '../../support/text';
import type { LoadedPact } from '../load-pacts';
import type { Settings } from '../options';
import type { InteractionResult, ReportedError } from '../report';

/** Further mismatches go without their values, so that a broker does not refuse a failure for its size. */
const MAX_WITH_SIDES = 100;

export interface PactResults {
  pact: LoadedPact;
  /** In the order of the pact's interactions. */
  results: InteractionResult[];
}

/**
 * Sends each pact's result to its broker. A failure is a fact however the run went,
 * but a success is published only by a run that `mayVouch`, and only if every interaction passed.
 */
export async function publishResults(
  all: readonly PactResults[],
  settings: Settings,
  mayVouch: boolean,
): Promise<{ notices: string[]; errors: ReportedError[] }> {
  const { providerVersion = '', providerBranch, providerTags, buildUrl } = settings;
  const errors: ReportedError[] = [];
  let [published, withheld] = [0, 0];
  for (const { pact, results } of all) {
    const success = results.every(({ status }) => status === 'passed');
    const hasFailure = results.some(({ status }) => status !== 'passed' && status !== 'skipped');
    if (!hasFailure && !(success && mayVouch)) {
      withheld += 1;
      continue;
    }
    let sidesLeft = MAX_WITH_SIDES;
    const interactions = results
      .map(({ description, status, mismatches, error }, index) => ({
        id: pact.pact.interactions[index]?.id,
        description,
        success: status === 'passed',
        mismatches: mismatches.map(({ path, message }) => ({ path, message })),
        ...(mismatches.length > 0 && { sides: mismatches.filter(() => sidesLeft-- > 0).map(sidesOf) }),
        error: error?.message,
      }))
      .filter((_, index) => results[index]?.status !== 'skipped');
    try {
      await pact.publishResult?.({ providerVersion, providerBranch, providerTags, buildUrl, success, interactions });
      published += 1;
    } catch (error) {
      errors.push({
        code: 'result-not-published' satisfies ErrorCode,
        message: `The result for ${pact.source} was not published: ${messageOf(error)}`,
      });
    }
  }
  const notices = [
    ...(published > 0 ? [`Published ${plural(published, 'result')} for version ${providerVersion}.`] : []),
    ...(withheld > 0
      ? [`Published no result for ${plural(withheld, 'pact')}: a filtered or unfinished run never publishes a success.`]
      : []),
  ];
  return { notices, errors };
}
