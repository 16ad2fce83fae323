import type { Interaction } from '../../core/pact/model';
import { readLayer } from '../../core/schema/read-layer';
import { codedError, codeOf } from '../../support/errors';
import type { Verdict } from '../plan';
import { HUNG } from '../provider/user-code';
import { toReportedError } from '../results/interaction-result';
import type { Exchange, Lane, Surroundings } from './in-states';
import { replay } from './replay-http';
import { replayMessage } from './replay-message';

export interface Attempt {
  /** Undefined if the run was interrupted before the provider answered. */
  verdict: Verdict | undefined;
  /** What is the whole run's to report, and ends it. */
  stoppers: unknown[];
}

/** Replays and judges one interaction. Nothing of the answer is kept but its mismatches. */
export async function attempt(interaction: Interaction, lane: Lane, around: Surroundings): Promise<Attempt> {
  let exchange: Exchange;
  try {
    if (interaction.kind === 'unsupported') throw codedError('unsupported', interaction.reason);
    const layer = readLayer(interaction, ['response']);
    exchange = await (interaction.kind === 'http'
      ? replay(interaction, layer, lane, around)
      : replayMessage(interaction, layer, lane, around));
  } catch (error) {
    return { verdict: { mismatches: [], error: toReportedError(error) }, stoppers: [] };
  }
  const { request, findings, failures, notices } = exchange;
  if (findings === undefined && around.settings.signal?.aborted)
    return { verdict: undefined, stoppers: failures.filter((failure) => codeOf(failure) !== 'provider-unreachable') };
  const [failure] = failures;
  const error = failures.length > 0 || findings === undefined ? toReportedError(failure) : undefined;
  return {
    verdict: { mismatches: findings?.mismatches ?? [], more: findings?.more, error, request, notices },
    stoppers: codeOf(failure) === HUNG ? [failure] : [],
  };
}
