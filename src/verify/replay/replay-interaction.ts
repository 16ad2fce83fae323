import type { Interaction } from '../../core/pact/model';
import { readLayer } from '../../core/schema/read-layer';
import { codedError, codeOf } from '../../support/errors';
import type { JobResult } from '../plan';
import { TIMED_OUT } from '../provider/user-code';
import { toReportedError } from '../report/interaction-result';
import type { ProviderInstance, Replay, ReplayContext } from './in-states';
import { replayHttp } from './replay-http';
import { replayMessage } from './replay-message';

export interface ReplayOutcome {
  /** Undefined if the run was interrupted before the provider answered. */
  result: JobResult | undefined;
  /** Errors that stop the whole run. */
  fatalErrors: unknown[];
}

/** Replays and judges one interaction. Nothing of the answer is kept but its mismatches. */
export async function replayInteraction(
  interaction: Interaction,
  instance: ProviderInstance,
  context: ReplayContext,
): Promise<ReplayOutcome> {
  let replay: Replay;
  try {
    if (interaction.kind === 'unsupported') throw codedError('unsupported', interaction.reason);
    const layer = readLayer(interaction, ['response']);
    replay = await (interaction.kind === 'http'
      ? replayHttp(interaction, layer, instance, context)
      : replayMessage(interaction, layer, instance, context));
  } catch (error) {
    return { result: { mismatches: [], error: toReportedError(error) }, fatalErrors: [] };
  }
  const { request, findings, errors, notices } = replay;
  if (findings === undefined && context.settings.signal?.aborted)
    return { result: undefined, fatalErrors: errors.filter((error) => codeOf(error) !== 'provider-unreachable') };
  const [first] = errors;
  const error = errors.length > 0 || findings === undefined ? toReportedError(first) : undefined;
  return {
    result: { mismatches: findings?.mismatches ?? [], more: findings?.more, error, request, notices },
    fatalErrors: codeOf(first) === TIMED_OUT ? [first] : [],
  };
}
