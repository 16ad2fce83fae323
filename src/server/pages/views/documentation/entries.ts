import { interactionsIn, readPactDocument } from '../../../../broker/pact-document';
import { HandfastError } from '../../../../errors';
import { isObject, own, type JsonObject } from '../../../../pact/json';
import type { Interaction } from '../../../../pact/model';
import { readPact } from '../../../../pact/read';
import { Secrets } from '../../../../report/secrets';
import { LAYER_KEY } from '../../../../schema/layer';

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
  const entriesOf = (interactions: Interaction[]): Entry[] =>
    interactionsIn(json).map((item, index) => {
      const [description, interaction] = [own(item, 'description'), interactions[index]];
      const title = typeof description === 'string' && description !== '' ? description : '(no description)';
      return { description: title, operation: operationOf(interaction), json: item, interaction };
    });
  try {
    return { json, entries: entriesOf(readPact(text, 'The pact').interactions) };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return { json, entries: entriesOf([]), refusal: new Secrets().hideIn(error.message) };
  }
}

function operationOf(interaction: Interaction | undefined): string {
  if (interaction?.kind === 'message') return 'Message';
  if (interaction?.kind !== 'http') return 'Not supported';
  const layer = own(interaction.comments, LAYER_KEY);
  const path = isObject(layer) && typeof layer.path === 'string' ? layer.path : interaction.request.path;
  return `${interaction.request.method.toUpperCase()} ${path}`;
}
