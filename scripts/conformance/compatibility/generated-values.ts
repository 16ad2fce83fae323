import assert from 'node:assert/strict';
import { own } from '../../../src/support/json';
import { earlier } from './world';

const DATE = /\d{4}-\d\d-\d\d/.source;
const TIME = /\d\d:\d\d:\d\d/.source;
const UUID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/.source;

/** The suite's names for what generators make. */
const KINDS: Record<string, string> = {
  integer: /\d+/.source,
  'decimal number': /\d+\.\d+/.source,
  'hexadecimal number': /[\da-fA-F]{6}/.source,
  'random string': /[\da-zA-Z]{6}/.source,
  'string from the regex': /\d{1,8}/.source,
  date: DATE,
  time: TIME,
  'date-time': `${DATE}T${TIME}(\\.\\d+)?(Z|[+-]\\d\\d:?\\d\\d)?`,
  boolean: 'true|false',
  UUID,
  'simple UUID': /[\da-f]{32}/.source,
  'lower-case-hyphenated UUID': UUID,
  'upper-case-hyphenated UUID': UUID.replaceAll('a-f', 'A-F'),
  'URN UUID': `urn:uuid:${UUID}`,
};

export function assertWhole(value: unknown, pattern: string): void {
  assert.match(String(value), new RegExp(`^(?:${pattern})$`));
}

/** Only the spelling counts, since a generator keeps an example's text a text. */
export function assertKind(value: unknown, kind: string): void {
  assertWhole(value, earlier(own(KINDS, kind), `kind "${kind}"`));
}
