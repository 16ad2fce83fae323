import { canonicalJson, isObject, own, type Json, type JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';
import { INTERACTION_LISTS } from './content-identity';
import { declaredSpecification } from './metadata';

/** A side is undefined where nothing is there. */
export interface FieldChange {
  at: (string | number)[];
  before?: Json;
  after?: Json;
}

export interface ListedInteraction {
  list: string;
  /** Among all of its pact's interactions and messages. */
  index: number;
  json: Json;
}

export interface InteractionChange {
  kind: 'added' | 'removed' | 'changed';
  before?: ListedInteraction;
  after?: ListedInteraction;
  /** For one that has changed. */
  fields: FieldChange[];
}

export interface PactChanges {
  interactions: InteractionChange[];
  /** What else belongs to a pact's content, such as its specification. */
  others: FieldChange[];
  unchanged: number;
}

/** From the strictest to the loosest. The last one finds an interaction that was renamed. */
const LIKENESSES = [
  ['description', 'providerStates', 'providerState'],
  ['description'],
  ['providerStates', 'providerState', 'request', 'contents'],
];

/** Finds nothing exactly when the two have the same `contentHash`. */
export function pactChanges(before: JsonObject, after: JsonObject): PactChanges {
  let [removed, added] = [listedIn(before), listedIn(after)];
  const pairOff = (keyOf: (json: Json) => Json): [ListedInteraction, ListedInteraction][] => {
    const key = ({ list, json }: ListedInteraction): string => list + canonicalJson(keyOf(json));
    const waiting = groupBy(removed.toReversed(), key);
    const pairs = added.flatMap((newer): [ListedInteraction, ListedInteraction][] => {
      const older = waiting.get(key(newer))?.pop();
      return older === undefined ? [] : [[older, newer]];
    });
    const paired = new Set(pairs.flat());
    removed = removed.filter((listed) => !paired.has(listed));
    added = added.filter((listed) => !paired.has(listed));
    return pairs;
  };
  const unchanged = pairOff((json) => json).length;
  const changed = LIKENESSES.flatMap((keys) =>
    pairOff((json) => keys.map((key) => (isObject(json) ? (own(json, key) ?? null) : null))),
  );
  return {
    interactions: [
      ...changed.map(([older, newer]): InteractionChange => ({
        kind: 'changed',
        before: older,
        after: newer,
        fields: fieldChanges(older.json, newer.json),
      })),
      ...added.map((listed): InteractionChange => ({ kind: 'added', after: listed, fields: [] })),
      ...removed.map((listed): InteractionChange => ({ kind: 'removed', before: listed, fields: [] })),
    ],
    others: fieldChanges(frameOf(before), frameOf(after)),
    unchanged,
  };
}

function listedIn(pact: JsonObject): ListedInteraction[] {
  return INTERACTION_LISTS.flatMap((list) => {
    const items = own(pact, list);
    return Array.isArray(items) ? items.map((json) => ({ list, json })) : [];
  }).map((listed, index) => ({ ...listed, index }));
}

function frameOf(pact: JsonObject): Json {
  const lists = INTERACTION_LISTS.filter((list) => Array.isArray(own(pact, list)));
  return lists.length === 0 ? pact : { lists, specification: declaredSpecification(pact) ?? null };
}

function fieldChanges(before: Json | undefined, after: Json | undefined, at: FieldChange['at'] = []): FieldChange[] {
  if (isObject(before) && isObject(after)) {
    const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])];
    return keys.flatMap((key) => fieldChanges(own(before, key), own(after, key), [...at, key]));
  }
  if (Array.isArray(before) && Array.isArray(after)) {
    const longer = before.length > after.length ? before : after;
    return longer.flatMap((_, index) => fieldChanges(before[index], after[index], [...at, index]));
  }
  const isSame = before !== undefined && after !== undefined && canonicalJson(before) === canonicalJson(after);
  return isSame ? [] : [{ at, before, after }];
}
