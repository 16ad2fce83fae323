import { align } from '../../support/align';
import { canonicalJson, isObject, own, type Json, type JsonObject } from '../../support/json';
import { groupBy } from '../../support/lists';
import { INTERACTION_LISTS, withoutId } from './content-identity';
import { likenessesIn, type Likeness } from './likeness';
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

/** From the strictest to the loosest. The last two find an interaction that was renamed. */
const PAIRINGS: (keyof Likeness)[][] = [
  ['description', 'states', 'target', 'sent', 'answer'],
  ['description', 'states', 'target', 'sent'],
  ['description', 'states', 'target'],
  ['description', 'states'],
  ['description', 'target', 'sent'],
  ['description', 'target'],
  ['description'],
  ['states', 'target', 'sent', 'answer'],
  ['states', 'target', 'sent'],
];

/**
 * The changes of the file, with its interactions paired by what they mean.
 * Finds nothing exactly when the two have the same `contentHash`.
 */
export function pactChanges(before: JsonObject, after: JsonObject): PactChanges {
  let [removed, added] = [listedIn(before), listedIn(after)];
  const pairOff = (key: (listed: ListedInteraction) => string): [ListedInteraction, ListedInteraction][] => {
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
  const unchanged = pairOff(({ list, json }) => list + canonicalJson(json)).length;
  const likenesses = new Map([...withLikeness(before, removed), ...withLikeness(after, added)]);
  const changed = PAIRINGS.flatMap((traits) =>
    pairOff((listed) => traits.map((trait) => likenesses.get(listed)?.[trait]).join('\n')),
  );
  return {
    interactions: [
      ...changed.map(([older, newer]): InteractionChange => ({
        kind: 'changed',
        before: older,
        after: newer,
        fields: [...fieldChanges(older.list, newer.list, ['list']), ...fieldChanges(older.json, newer.json)],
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
    return Array.isArray(items) ? items.map((json) => ({ list, json: withoutId(json) })) : [];
  }).map((listed, index) => ({ ...listed, index }));
}

function withLikeness(pact: JsonObject, listed: ListedInteraction[]): [ListedInteraction, Likeness][] {
  const likenessAt = likenessesIn(pact);
  return listed.map((one) => [one, likenessAt(one.index, one.json)]);
}

function frameOf(pact: JsonObject): Json {
  const lists = INTERACTION_LISTS.filter((list) => Array.isArray(own(pact, list)));
  return lists.length === 0 ? pact : { lists, specification: declaredSpecification(pact) ?? null };
}

/** An item of a list goes by its new index, unless it was removed. */
export function fieldChanges(
  before: Json | undefined,
  after: Json | undefined,
  at: FieldChange['at'] = [],
): FieldChange[] {
  if (isObject(before) && isObject(after)) {
    const keys = [...new Set([...Object.keys(before), ...Object.keys(after)])];
    return keys.flatMap((key) => fieldChanges(own(before, key), own(after, key), [...at, key]));
  }
  if (Array.isArray(before) && Array.isArray(after)) {
    return align([...before.entries()], [...after.entries()], ([, item]) => item).flatMap(([older, newer]) =>
      fieldChanges(older?.[1], newer?.[1], [...at, (newer ?? older)?.[0] ?? 0]),
    );
  }
  const isSame = before !== undefined && after !== undefined && canonicalJson(before) === canonicalJson(after);
  return isSame ? [] : [{ at, before, after }];
}
