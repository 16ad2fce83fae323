import { checkName } from '../../core/gate/names';
import { digestOf, INTERACTION_LISTS, withoutId } from '../../core/pact/content-identity';
import { codedError, HandfastError } from '../../support/errors';
import type { PactText } from '../../support/files/read-files';
import { canonicalJson, isObject, own, parseJson, type Json, type JsonObject } from '../../support/json';

export interface PactDocument extends PactText {
  consumer: string;
  provider: string;
  json: JsonObject;
}

/** Reads no more than a broker needs, so that it can hold pacts that only another tool can verify. */
export function readPactDocument({ source, text }: PactText): PactDocument {
  const notAPact = (cause: string): HandfastError => codedError('invalid-pact', `${source} is not a pact: ${cause}.`);
  const json = parseJson(text, source);
  if (!isObject(json)) throw notAPact('it is not a JSON object');

  const nameOf = (role: string): string => {
    const application = own(json, role);
    const name = isObject(application) ? own(application, 'name') : undefined;
    if (typeof name !== 'string') throw notAPact(`${role}.name is missing or is not a string`);
    checkName(name, `In ${source}, ${role}.name`);
    return name;
  };
  for (const key of INTERACTION_LISTS) {
    const list = own(json, key) ?? [];
    if (!Array.isArray(list) || !list.every((item) => isObject(item)))
      throw notAPact(`${key} is not a list of objects`);
  }
  return { source, text, json, consumer: nameOf('consumer'), provider: nameOf('provider') };
}

export function interactionsIn(pact: JsonObject, lists: readonly string[] = INTERACTION_LISTS): JsonObject[] {
  return lists.flatMap((key) => own(pact, key) ?? []).filter((item) => isObject(item));
}

/** What a result calls an interaction by. It is the same in every text of one content. */
export function interactionIdOf(interaction: Json): string {
  return digestOf(canonicalJson(withoutId(interaction))).slice(0, 40);
}
