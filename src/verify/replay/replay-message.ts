import { jsonOf } from '../../core/pact/body';
import { contentsAsBody, metadataAsBody } from '../../core/pact/message';
import type { Expectations, ExpectedMessage, HttpMessage, MessageInteraction } from '../../core/pact/model';
import type { Layer } from '../../core/schema/layer';
import { isObject } from '../../support/json';
import { judgeMessages } from '../judge/judge-message';
import { runGenerators } from './generate';
import { inStates, valuesFor, type Exchange, type Lane, type Surroundings } from './in-states';
import { injectStateValues, type StateValues } from './inject';

/** Calls the message's producer between the set-up and the teardown of its states. */
export async function replayMessage(
  interaction: MessageInteraction,
  layer: Layer | undefined,
  lane: Lane,
  around: Surroundings,
): Promise<Exchange> {
  const refusal = lane.producers.refusalOf(interaction.description);
  if (refusal !== undefined) throw refusal;
  return inStates(interaction, lane, around, async (exchange, returned) => {
    // With states waived nothing returns a value, so the pact's examples are sent.
    const values = lane.states && valuesFor(interaction, returned);
    const request = interaction.request && (await filledIn(interaction.request, values, around));
    const produced = await lane.producers.produce({ ...interaction, request }, Object.fromEntries(returned));
    exchange.judge = () => judgeMessages(interaction.messages, layer, produced, around.engine);
  });
}

async function filledIn(
  request: ExpectedMessage,
  values: StateValues | undefined,
  { engine }: Surroundings,
): Promise<ExpectedMessage> {
  const fill = async (part: HttpMessage & Expectations): Promise<HttpMessage> => {
    const generated = await runGenerators({ ...part, method: 'POST', path: '/', query: {} }, engine);
    return values ? injectStateValues(generated, values, false) : generated;
  };
  const contents = (await fill(contentsAsBody(request))).body;
  const metadata = jsonOf((await fill(metadataAsBody({ ...request, rules: {} }))).body);
  return { ...request, contents, metadata: isObject(metadata) ? metadata : request.metadata };
}
