/** The suite quotes the messages of Pact's engine. This reads from them what Handfast's mismatch must be. */
import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import type { Mismatch, MismatchCode } from '../../../src/core/match/mismatch';

/** `name` is the last step of the mismatch's path. `actual` is the value that was found, with a text in quotes. */
const WORDINGS: [RegExp, MismatchCode][] = [
  [/^Expected (?:query parameter|a header) '(?<name>.+)' but was missing$/, 'missing'],
  [/^Expected child <(?<name>\w+)\/> but was missing$/, 'missing'],
  [/^Expected a Map with keys \[(.+), (?<name>\w+)\] but received one with keys \[\1\]$/, 'missing'],
  [/^Unexpected query parameter '(?<name>.+)' received$/, 'unexpected'],
  [/^Expected header '(?<name>[\w-]+)' to have value /, 'wrong-value'],
  [/^Expected a body of '.+' but the actual content type was (?<actual>'.+')$/, 'wrong-value'],
  [/^Expected body '.*' to match (?<actual>'.*') using equality/, 'wrong-value'],
  [/^Expected form post parameter '(?<name>\w+)' with value '.*' but was (?<actual>'.*')$/, 'wrong-value'],
  [/^Expected (?<actual>.+) \(\w+\) to be equal to /, 'wrong-value'],
  [/^Expected status code (?<actual>\d+) to be /, 'wrong-value'],
  [/^Actual body \[.+\] is not equal to the expected body /, 'wrong-value'],
  [/Expected (?<actual>.+?) \(\w+\) to (?:be the same type|be an? \w+|match a boolean)/, 'wrong-type'],
  [/^Expected (?<actual>'.*?') to (?:match|include) /, 'wrong-format'],
  [/^(?<actual>'.*') is not a valid semantic version$/, 'wrong-format'],
  [/^Expected binary contents to have content type .+ was (?<actual>'.+')$/, 'wrong-format'],
  [/^Expected (?<actual>.+) \(size \d+\) to have m(?:in|ax)imum size /, 'wrong-length'],
  [/^Expected (?<actual>.+) \(\w+\) to not be empty$/, 'wrong-length'],
  [/^Expected \[\] \(0 bytes\) to not be empty$/, 'missing'],
  [/^Variant at index \d+ .+ was not found in the actual list$/, 'no-such-item'],
];

/** The engine's names for the parts, and how Handfast's paths start there. */
export const PARTS = {
  body: /^\$/,
  'body-content-type': /^header\.content-type$/i,
  header: /^header\./,
  metadata: /^metadata\./,
  query: /^query\./,
  status: /^status$/,
} satisfies Record<string, RegExp>;

/** `place` is one of the parts, a path into the body, or a header's name. */
export function assertMismatch(found: readonly Mismatch[], place: string, wording: string): void {
  const [pattern, code] = WORDINGS.find(([known]) => known.test(wording)) ?? assert.fail('Its wording is unknown.');
  const { name, actual } = pattern.exec(wording)?.groups ?? {};
  const value: unknown = actual && (actual.startsWith("'") ? actual.slice(1, -1) : JSON.parse(actual));
  const isIt = (one: Mismatch): boolean =>
    one.code === code &&
    isAt(place, one.path) &&
    (name === undefined || stepsOf(one.path).at(-1) === name) &&
    (actual === undefined || isDeepStrictEqual(one.actual, value));
  const listed = found.map((one) => `${one.path} (${one.code}): ${one.message}`);
  assert(found.some(isIt), [`No such "${code}" is among these ${found.length}:`, ...listed].join('\n'));
}

function isAt(place: string, path: string): boolean {
  if (Object.hasOwn(PARTS, place)) return PARTS[place as keyof typeof PARTS].test(path);
  return place.startsWith('$') ? isDeepStrictEqual(stepsOf(path), stepsOf(place)) : path === `header.${place}`;
}

/** The same for `$[100]` and `$['100']`. */
function stepsOf(path: string): string[] {
  return path.split(/[.[\]'"]+/).filter((step) => step !== '');
}
