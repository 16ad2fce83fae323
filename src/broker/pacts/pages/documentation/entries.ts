import { OperationNames, type Target } from '../../../../analysis/usage/operation-names';
import type { HttpInteraction, Interaction } from '../../../../core/pact/model';
import { readPactLazily } from '../../../../core/pact/read';
import { Secrets } from '../../../../core/pact/secrets';
import { LAYER_KEY } from '../../../../core/schema/layer';
import { HandfastError } from '../../../../support/errors';
import { isObject, own, type JsonObject } from '../../../../support/json';
import { interactionsIn, readPactDocument } from '../../pact-document';

/** One interaction of a stored pact. */
export interface Entry {
  description: string;
  /** Such as `GET /products/{id}`. */
  operation: string;
  json: JsonObject;
  /** Undefined if the pact cannot be read. */
  interaction?: Interaction;
}

export interface OpenedPact {
  json: JsonObject;
  /** In the order of the file. */
  entries: Entry[];
  /** Why Handfast's reader refuses the pact. A broker holds it all the same, for other tools. */
  refusal?: string;
}

export function openPact(text: string): OpenedPact {
  const { json } = readPactDocument({ source: 'The pact', text });
  try {
    const interactions = [...readPactLazily(json, 'The pact').interactions].map((read) => read());
    return { json, entries: entriesOf(json, interactions) };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return { json, entries: entriesOf(json, []), refusal: new Secrets().hideIn(error.message) };
  }
}

function entriesOf(pact: JsonObject, interactions: Interaction[]): Entry[] {
  const names = new OperationNames(interactions.filter((one) => one.kind === 'http').map(targetOf));
  const operationOf = (interaction: Interaction | undefined): string => {
    if (interaction?.kind === 'http') return names.of(targetOf(interaction));
    return interaction?.kind === 'message' ? 'Message' : 'Unsupported';
  };
  return interactionsIn(pact).map((json, index) => {
    const [description, interaction] = [own(json, 'description'), interactions[index]];
    const title = typeof description === 'string' && description !== '' ? description : '(no description)';
    return { description: title, operation: operationOf(interaction), json, interaction };
  });
}

/** `readLayer` would compile the schemas of every interaction, and a page shows few of them. */
function targetOf({ request, comments }: HttpInteraction): Target {
  const layer = own(comments, LAYER_KEY);
  return { ...request, template: isObject(layer) && typeof layer.path === 'string' ? layer.path : undefined };
}
