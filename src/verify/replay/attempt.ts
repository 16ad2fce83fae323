import type { Interaction } from '../../core/pact/model';
import { codedError, codeOf } from '../../support/errors';
import type { Verdict } from '../plan';
import { HUNG } from '../provider/user-code';
import { toReportedError } from '../results/interaction-result';
import type { Lane, Surroundings } from './in-states';
import { replay } from './replay-http';
import { replayMessage } from './replay-message';

export interface Attempt {
  /** Undefined if the run was interrupted before the provider answered. */
  verdict: Promise<Verdict | undefined>;
  /** What is the whole run's to report, and ends it. */
  stoppers: unknown[];
}

/** Replays and judges one interaction. It resolves once the lane is free again, and the verdict comes later. */
export async function attempt(interaction: Interaction, lane: Lane, around: Surroundings): Promise<Attempt> {
  try {
    if (interaction.kind === 'unsupported') throw codedError('unsupported', interaction.reason);
    const layer =
      interaction.comments && (await import('../../core/schema/read-layer')).readLayer(interaction, ['response']);
    const { request, judge, failures } = await (interaction.kind === 'http'
      ? replay(interaction, layer, lane, around)
      : replayMessage(interaction, layer, lane, around));
    if (judge === undefined && around.settings.signal?.aborted) {
      const stoppers = failures.filter((failure) => codeOf(failure) !== 'provider-unreachable');
      return { verdict: Promise.resolve(undefined), stoppers };
    }
    const [failure] = failures;
    const stoppers = codeOf(failure) === HUNG ? [failure] : [];
    if (judge === undefined) return { verdict: Promise.resolve(unjudged(failure, request)), stoppers };
    const error = failures.length > 0 ? toReportedError(failure) : undefined;
    const verdict = judge().then(
      (mismatches) => ({ mismatches, error, request }),
      (cause: unknown) => unjudged(failures.length > 0 ? failure : cause, request),
    );
    return { verdict, stoppers };
  } catch (error) {
    return { verdict: Promise.resolve(unjudged(error)), stoppers: [] };
  }
}

function unjudged(error: unknown, request?: string): Verdict {
  return { mismatches: [], error: toReportedError(error), request };
}
