/** Matching rules as a pact file spells them. */
import { canonicalJson, type JsonObject } from '../../support/json';
import { formatPath, type Segment } from '../../support/json-path';
import { groupBy } from '../../support/lists';

/** Matchers that all have to hold at one path, which is relative to the value that the rule came with. */
export interface RelativeRule {
  at: Segment[];
  matchers: JsonObject[];
}

/** Puts a segment in front of each item's path. */
export function under<T extends { at: Segment[] }>(segment: Segment, located: readonly T[]): T[] {
  return located.map((item) => ({ ...item, at: [segment, ...item.at] }));
}

export function allOf(matchers: readonly JsonObject[]): JsonObject {
  const distinct = new Map(matchers.map((matcher) => [canonicalJson(matcher), matcher]));
  return { combine: 'AND', matchers: [...distinct.values()] };
}

/** Rules as a pact file holds them for a body. */
export function byPath(rules: readonly RelativeRule[]): JsonObject {
  const groups = [...groupBy(rules, ({ at }) => formatPath(at))];
  return Object.fromEntries(groups.map(([path, group]) => [path, allOf(group.flatMap(({ matchers }) => matchers))]));
}

/** Each variant must match some item of the list. `index` points at its example. */
export function arrayContains(variants: readonly { index: number; rules: readonly RelativeRule[] }[]): JsonObject {
  return { match: 'arrayContains', variants: variants.map(({ index, rules }) => ({ index, rules: byPath(rules) })) };
}

export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

const SINCE_V4 = ['arrayContains', 'eachKey', 'eachValue', 'notEmpty', 'semver', 'statusCode'] as const;

const UP_TO_V3 = [
  ...(['type', 'regex', 'equality', 'include', 'null', 'boolean', 'number', 'integer', 'decimal'] as const),
  ...(['date', 'time', 'datetime', 'contentType', 'values'] as const),
];

const USUAL = [...UP_TO_V3, ...SINCE_V4];

export type MatcherName = (typeof USUAL)[number];

const OTHER_SPELLINGS = new Map<string, MatcherName>([
  ['timestamp', 'datetime'],
  ['real', 'decimal'],
  ['min', 'type'],
  ['max', 'type'],
  ['min-max-type', 'type'],
  ['min-type', 'type'],
  ['max-type', 'type'],
  ['content-type', 'contentType'],
  ['array-contains', 'arrayContains'],
  ['each-key', 'eachKey'],
  ['each-value', 'eachValue'],
  ['not-empty', 'notEmpty'],
  ['status-code', 'statusCode'],
]);

/** The usual name of a matcher that Pact has, or undefined. */
export function knownMatcher(name: string): MatcherName | undefined {
  return OTHER_SPELLINGS.get(name) ?? USUAL.find((known) => known === name);
}

export function cameWithV4(name: string): boolean {
  return SINCE_V4.some((known) => known === name);
}
