import { canonicalJson, type JsonObject } from '../../support/json';
import { formatPath, type Segment } from '../../support/json-path';
import { groupBy } from '../../support/lists';

/** Matchers that all have to hold at one place, which is relative to the value that the rule came with. */
export interface Rule {
  at: Segment[];
  matchers: JsonObject[];
}

/** Moves things that have a relative place one level down. */
export function under<T extends { at: Segment[] }>(segment: Segment, located: readonly T[]): T[] {
  return located.map((item) => ({ ...item, at: [segment, ...item.at] }));
}

export function allOf(matchers: readonly JsonObject[]): JsonObject {
  const distinct = new Map(matchers.map((matcher) => [canonicalJson(matcher), matcher]));
  return { combine: 'AND', matchers: [...distinct.values()] };
}

/** Rules as a pact file holds them for a body. */
export function byPath(rules: readonly Rule[]): JsonObject {
  const groups = [...groupBy(rules, ({ at }) => formatPath(at))];
  return Object.fromEntries(groups.map(([path, group]) => [path, allOf(group.flatMap(({ matchers }) => matchers))]));
}

/** Each variant must match some item of the list. `index` points at its example. */
export function arrayContains(variants: readonly { index: number; rules: readonly Rule[] }[]): JsonObject {
  return { match: 'arrayContains', variants: variants.map(({ index, rules }) => ({ index, rules: byPath(rules) })) };
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
