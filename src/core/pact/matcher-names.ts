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
