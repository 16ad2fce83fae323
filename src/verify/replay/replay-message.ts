import { generatedMessage } from '../../core/generate';
import { matchReplies, messageTree } from '../../core/match/message';
import type { MessageInteraction } from '../../core/pact/model';
import type { Layer } from '../../core/schema/layer';
import {
  idleRuleNotices,
  inStates,
  requestSources,
  responseSources,
  valuesFor,
  type ProviderInstance,
  type Replay,
  type ReplayContext,
} from './in-states';

/** Calls the message's producer between the set-up and the teardown of its states. */
export async function replayMessage(
  interaction: MessageInteraction,
  layer: Layer | undefined,
  instance: ProviderInstance,
  context: ReplayContext,
): Promise<Replay> {
  const refusal = instance.producers.missingProducerError(interaction.description);
  if (refusal !== undefined) throw refusal;
  const origin = { checks: layer?.response, recordedAs: interaction.recordedAs };
  const idle = interaction.messages.flatMap((message) => messageTree(message, origin).idleRules);

  return inStates(interaction, instance, context, async (replay, returned) => {
    replay.notices.push(...idleRuleNotices(interaction, idle));
    // With states waived nothing returns a value, so the pact's examples are sent.
    const states = instance.states && valuesFor(interaction, returned);
    const request =
      interaction.request &&
      generatedMessage(interaction.request, requestSources(interaction, states, replay, context.settings));
    const produced = await instance.producers.produce({ ...interaction, request }, Object.fromEntries(returned));
    const sources = responseSources(interaction, states, replay);
    const trees = interaction.messages.map((message) => messageTree(generatedMessage(message, sources), origin));
    replay.findings = matchReplies(trees, produced);
  });
}
