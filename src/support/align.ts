import { diffArrays } from 'diff';
import { canonicalJson, isObject, type Json } from './json';
import { groupBy } from './lists';

/** An item of the older list and what it has become. One that was added or removed has only one side. */
export type Aligned<Item> = [before: Item | undefined, after: Item | undefined];

/** The work grows with the square of this. Lists that differ by more are compared position by position. */
const MAX_EDITS = 400;

/** Lines up two lists, so that an item that is put first does not make all that follow look changed. */
export function align<Item>(
  before: readonly Item[],
  after: readonly Item[],
  valueOf: (item: Item) => Json,
): Aligned<Item>[] {
  const byText = (one: readonly Item[]): Keyed<Item, string>[] =>
    one.map((item) => ({ item, key: canonicalJson(valueOf(item)) }));
  const byLikeness = (older: readonly Item[], newer: readonly Item[]): Aligned<Item>[] =>
    older.length > 0 && newer.length > 0 && older.length + newer.length > 2
      ? alignBy(withTraits(older, valueOf), withTraits(newer, valueOf), areAlike, byPosition)
      : byPosition(older, newer);
  if (before.length <= 1 && after.length <= 1) return byPosition(before, after);
  return alignBy(byText(before), byText(after), (a, b) => a === b, byLikeness);
}

interface Keyed<Item, Key> {
  item: Item;
  key: Key;
}

/** Pairs the items whose keys fit, and leaves each gap between them to `alignGap`. */
function alignBy<Item, Key>(
  before: Keyed<Item, Key>[],
  after: Keyed<Item, Key>[],
  fit: (a: Key, b: Key) => boolean,
  alignGap: (before: Item[], after: Item[]) => Aligned<Item>[],
): Aligned<Item>[] {
  const runs = diffArrays(before, after, { comparator: (a, b) => fit(a.key, b.key), maxEditLength: MAX_EDITS }) ?? [];
  const [older, newer] = [before.map(({ item }) => item), after.map(({ item }) => item)];
  const stretches: Aligned<Item>[][] = [];
  let [oldStart, newStart, oldEnd, newEnd] = [0, 0, 0, 0];
  for (const { added, removed, count } of runs) {
    if (!added && !removed) {
      stretches.push(
        alignGap(older.slice(oldStart, oldEnd), newer.slice(newStart, newEnd)),
        byPosition(older.slice(oldEnd, oldEnd + count), newer.slice(newEnd, newEnd + count)),
      );
      [oldStart, newStart] = [oldEnd + count, newEnd + count];
    }
    if (!added) oldEnd += count;
    if (!removed) newEnd += count;
  }
  return [...stretches, alignGap(older.slice(oldStart), newer.slice(newStart))].flat();
}

function byPosition<Item>(before: readonly Item[], after: readonly Item[]): Aligned<Item>[] {
  return Array.from({ length: Math.max(before.length, after.length) }, (_, index) => [before[index], after[index]]);
}

/** An item's traits are the values that no other item of its list has at the same place, such as an id. */
function withTraits<Item>(items: readonly Item[], valueOf: (item: Item) => Json): Keyed<Item, Set<string>>[] {
  const all = items.map((item) => ({ item, leaves: leavesOf(valueOf(item), '') }));
  const uses = groupBy(
    all.flatMap(({ leaves }) => leaves),
    (leaf) => leaf,
  );
  return all.map(({ item, leaves }) => ({ item, key: new Set(leaves.filter((leaf) => uses.get(leaf)?.length === 1)) }));
}

function leavesOf(value: Json, place: string): string[] {
  if (!isObject(value) && !Array.isArray(value)) return [`${place}=${canonicalJson(value)}`];
  return Object.entries(value).flatMap(([key, member]) => leavesOf(member, `${place}/${key}`));
}

function areAlike(a: Set<string>, b: Set<string>): boolean {
  const shared = [...a].filter((trait) => b.has(trait)).length;
  return shared > 0 && shared * 2 >= Math.min(a.size, b.size);
}
