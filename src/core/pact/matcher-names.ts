const SINCE_V4 = ['arrayContains', 'eachKey', 'eachValue', 'notEmpty', 'semver', 'statusCode'];

const UP_TO_V3 = [
  ...['type', 'regex', 'equality', 'include', 'null', 'boolean', 'number', 'integer', 'decimal'],
  ...['date', 'time', 'datetime', 'contentType', 'values'],
];

const OTHER_SPELLINGS = new Map([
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

/** The usual name of a matcher that the engine can judge, or undefined. */
export function knownMatcher(name: string): string | undefined {
  return OTHER_SPELLINGS.get(name) ?? [...UP_TO_V3, ...SINCE_V4].find((known) => known === name);
}

export function cameWithV4(name: string): boolean {
  return SINCE_V4.includes(name);
}
