import type { InteractionOutcome } from '../broker/pacts/verification';
import { cut, sidesOf, type Mismatch } from '../core/match/mismatch';
import type { ErrorCode } from '../support/error-codes';
import { messageOf } from '../support/errors';
import { plural } from '../support/text';
import type { LoadedPact, LoadedPacts } from './load-pacts';
import type { Settings } from './options';
import type { InteractionResult, ReportedError } from './report';
import { schemasOf } from './report/interaction-result';

/** Past this size, mismatches are only counted. A broker may refuse a large failure, and would then keep an earlier pass. */
const MAX_DETAIL_CHARACTERS = 200_000;
const MAX_TEXT = 2000;

export interface Published {
  notices: string[];
  errors: ReportedError[];
}

export interface PactResults {
  pact: LoadedPact;
  /** In the order of the pact's interactions. */
  results: InteractionResult[];
}

/**
 * Sends each pact's result to its broker. A failure is always published.
 * A success needs `mayPublishSuccess`, and a pass of every interaction.
 */
export async function publishResults(
  all: readonly PactResults[],
  settings: Settings,
  mayPublishSuccess: boolean,
): Promise<Published> {
  const { providerVersion = '', providerBranch, providerTags, buildUrl } = settings;
  const errors: ReportedError[] = [];
  let [published, withheld] = [0, 0];
  for (const { pact, results } of all) {
    const success = results.every(({ status }) => status === 'passed');
    const hasFailure = results.some(({ status }) => status !== 'passed' && status !== 'skipped');
    if (!hasFailure && !(success && mayPublishSuccess)) {
      withheld += 1;
      continue;
    }
    const interactions = outcomesOf(pact, results);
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

function outcomesOf({ pact }: LoadedPact, results: InteractionResult[]): InteractionOutcome[] {
  let room = MAX_DETAIL_CHARACTERS;
  const fits = (detail: unknown): boolean => room > 0 && (room -= JSON.stringify(detail).length) > 0;
  return results.flatMap(({ description, status, mismatches, moreMismatches = 0, error }, index) => {
    if (status === 'skipped') return [];
    const interaction = pact.interactions[index];
    const checked = schemasOf(interaction);
    const kept = mismatches
      .slice(0, room > 0 ? undefined : 0)
      .map((found) => ({
        path: cut(found.path, MAX_TEXT),
        message: cut(found.message, MAX_TEXT),
        sides: sidesOf(found),
      }))
      .filter(fits);
    const omitted = mismatches.length + moreMismatches - kept.length;
    const cause = error && cut(error.message, MAX_TEXT);
    return {
      id: interaction?.id,
      description: cut(description, MAX_TEXT),
      success: status === 'passed',
      mismatches: [
        ...kept.map(({ path, message }) => ({ path, message })),
        ...(omitted > 0 ? [{ path: '', message: `${omitted} more in the provider's build` }] : []),
      ],
      ...(kept.length > 0 && { sides: kept.map(({ sides }) => sides) }),
      error: cause && (fits(cause) ? cause : error.code),
      ...(checked.schemas > 0 && { checked }),
      ...(status !== 'passed' && {
        brokeSchema:
          checked.schemas > 0 && (moreMismatches > 0 || mismatches.some(({ code }) => BY_SCHEMA.includes(code))),
      }),
    };
  });
}

const BY_SCHEMA: Mismatch['code'][] = ['breaks-schema', 'wrong-shape'];

/** A provider with no consumers has no result, and without a version the gate could not say yes to it. */
export async function registerVersion(
  { provider: application, register }: LoadedPacts,
  { providerVersion: version = '', providerBranch: branch, providerTags: tags, buildUrl }: Settings,
): Promise<Published> {
  if (application === undefined || register === undefined) return { notices: [], errors: [] };
  try {
    await register({ application, version, branch, tags, buildUrl });
    return { notices: [`Told the broker of ${application} ${version}, which has no result to publish.`], errors: [] };
  } catch (error) {
    const message = `The broker was not told of ${application} ${version}: ${messageOf(error)}`;
    return { notices: [], errors: [{ code: 'result-not-published' satisfies ErrorCode, message }] };
  }
}
