import { generatedMessage } from '../../core/generate';
import { matchReplies, messageTree } from '../../core/match/message';
import type { MessageInteraction } from '../../core/pact/model';
import type { Layer } from '../../core/schema/layer';
import {
  forAnswer,
  forRequest,
  idleRuleNotices,
  inStates,
  valuesFor,
  type Exchange,
  type Lane,
  type Surroundings,
} from './in-states';

/** Calls the message's producer between the set-up and the teardown of its states. */
export async function replayMessage(
  interaction: MessageInteraction,
  layer: Layer | undefined,
  lane: Lane,
  around: Surroundings,
): Promise<Exchange> {
  const refusal = lane.producers.refusalOf(interaction.description);
  if (refusal !== undefined) throw refusal;
  const origin = { checks: layer?.response, recordedAs: interaction.recordedAs };
  const idle = interaction.messages.flatMap((message) => messageTree(message, origin).idleRules);

  return inStates(interaction, lane, around, async (exchange, returned) => {
    exchange.notices.push(...idleRuleNotices(interaction, idle));
    // With states waived nothing returns a value, so the pact's examples are sent.
    const states = lane.states && valuesFor(interaction, returned);
    const request =
      interaction.request &&
      generatedMessage(interaction.request, forRequest(interaction, states, exchange, around.settings));
    const produced = await lane.producers.produce({ ...interaction, request }, Object.fromEntries(returned));
    const sources = forAnswer(interaction, states, exchange);
    const trees = interaction.messages.map((message) => messageTree(generatedMessage(message, sources), origin));
    exchange.findings = matchReplies(trees, produced);
  });
}
