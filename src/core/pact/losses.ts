import { canonicalJson, isObject, own, stringifyJson, type Json, type JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';
import { STATE_KEYS } from './model';
import { Secrets } from './secrets';

interface Named {
  description: string;
  states: { name: string; params: JsonObject }[];
}

/**
 * The interactions of the earlier pact that the later one lacks, such as `"an order" given it is paid`.
 * A description may stand under several states. The pacts may be of any version, and need not be valid.
 */
export function lostInteractions(earlier: Json, later: Json | undefined): string[] {
  const kept = new Set(namesIn(later).map(keyOf));
  const before = namesIn(earlier);
  const namesakes = groupBy(before, ({ description }) => description);
  const lost = before.filter((one) => !kept.has(keyOf(one)));
  const stillDescribed = new Set(namesIn(later).map(({ description }) => description));
  return lost.map(({ description, states }) => {
    const isAmbiguous = stillDescribed.has(description) || (namesakes.get(description)?.length ?? 0) > 1;
    return `"${description}"${isAmbiguous ? describeStates(states) : ''}`;
  });
}

function keyOf({ description, states }: Named): string {
  return canonicalJson([description, states]);
}

function describeStates(states: Named['states']): string {
  const words = states.map(({ name, params }) =>
    Object.keys(params).length === 0 ? name : `${name} ${stringifyJson(new Secrets().hideInValue(params))}`,
  );
  return words.length === 0 ? ' with no state' : ` given ${words.join(' and ')}`;
}

function namesIn(pact: Json | undefined): Named[] {
  const interactions = isObject(pact) ? [own(pact, 'interactions'), own(pact, 'messages')].flat() : [];
  return interactions
    .filter((interaction) => isObject(interaction))
    .map((interaction) => ({
      description: textOf(interaction.description),
      states: STATE_KEYS.flatMap((key) => own(interaction, key) ?? [])
        .map((state) => (isObject(state) ? state : { name: state }))
        .map(({ name, params }: JsonObject) => ({ name: textOf(name), params: isObject(params) ? params : {} }))
        .filter(({ name }) => name !== ''),
    }));
}

function textOf(value: Json | undefined): string {
  return typeof value === 'string' ? value : '';
}
