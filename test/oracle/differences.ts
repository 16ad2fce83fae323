/** The rows of docs/reference/engine-differences.md. Each predicate takes as little as it can, since what it takes goes unchecked. */
import { asText, ExactNumber, isObject, type Json } from '../../src/support/json';
import { all, either, type Case, type Matcher, type Medium, type Rule } from './cases';
import type { Spot } from './spots';

export interface Difference {
  handfastIs: Spot['handfastIs'];
  explains(spot: Spot): boolean;
  /** A case that shows it. */
  shownBy: Case;
}

const stricter = (shownBy: Case, explains: Difference['explains']): Difference => ({
  handfastIs: 'stricter',
  explains,
  shownBy,
});
const lenient = (shownBy: Case, explains: Difference['explains']): Difference => ({
  handfastIs: 'more lenient',
  explains,
  shownBy,
});

/** A case about the field or header `a`. */
function field(example: Json, rule: Rule | undefined, actual: Json, medium: Medium = 'json'): Case {
  return { medium, example: { a: example }, rules: rule ? { '$.a': rule } : {}, actual: { a: actual } };
}

const TYPE = { match: 'type' };
const EACH_KEY = all({ match: 'eachKey', rules: [TYPE], value: 'a' });
const regex = (source: string) => all({ match: 'regex', regex: source });
const time = (format: string) => all({ match: 'time', format });

const has = ({ matchers }: Spot, ...names: string[]) => matchers.some(({ match }) => names.includes(match));
const hasFormat = ({ matchers }: Spot, format: RegExp) => matchers.some((one) => format.test(String(one.format ?? '')));
/** The engine does not say which value of a repeated field or element it means. */
function textsAt({ medium, actual, parent, key }: Spot): string[] {
  const twins = medium === 'xml' && key === '#text' && Array.isArray(parent.actual) ? parent.actual : undefined;
  const values =
    twins?.map((twin) => twin[key]) ?? (medium === 'form' || medium === 'query' ? [actual].flat() : [actual]);
  return values.filter((one) => typeof one === 'string');
}
const reads = (spot: Spot, pattern: RegExp) => textsAt(spot).some((text) => pattern.test(text));
const isNumber = (value: Json) => typeof value === 'number' || value instanceof ExactNumber;
const isContainer = (value: Json) => Array.isArray(value) || isObject(value);
const typeOf = (value: Json) =>
  isNumber(value) ? 'number' : Array.isArray(value) ? 'list' : value === null ? 'null' : typeof value;
const isOtherType = ({ example, actual }: Spot) => actual !== undefined && typeOf(example) !== typeOf(actual);
const isEmptyList = (value: Json) => Array.isArray(value) && value.length === 0;
const isText = ({ medium }: Spot) => medium !== 'json';

/** The generators put such a place under the key `z`, or inside an empty list. */
function lacksExample({ key, parent }: Spot): boolean {
  if (parent === undefined) return false;
  return (
    isEmptyList(parent.example) ||
    (key === 'z' && isObject(parent.example) && !(key in parent.example)) ||
    lacksExample(parent)
  );
}

/** A complaint about an OR must be about both of its alternatives. */
function skipsAnAlternative(spot: Spot): boolean {
  const wantsText = !has(spot, 'type', 'equality', 'notEmpty', 'null', 'boolean', 'number', 'integer', 'decimal');
  return spot.isOr && !spot.complaint.includes(' or ') && !(wantsText && typeof spot.actual !== 'string');
}

const piecesOf = (mediaType: Json) => asText(mediaType).toLowerCase().replaceAll('"', '').split(/; ?/);

/** How many digits each number in the text has. */
const widthsIn = (text: string) => text.match(/\d+/g)?.map(({ length }) => length) ?? [];
function hasOtherWidths(text: string, { format }: Matcher): boolean {
  const widths = widthsIn(text);
  const wanted = String(format ?? '').match(/y+|(?<!M)MM?(?!M)|d+|H+|h+|m+|s+|S+/g) ?? [];
  return wanted.some(({ length }, index) => length > 1 && widths[index] !== undefined && widths[index] !== length);
}

export const DIFFERENCES: Record<string, Difference> = {
  'pattern-on-other-type': stricter(
    field('7', regex('^\\d+$'), 7),
    (spot) =>
      !['undefined', 'string'].includes(typeof spot.actual) &&
      (has(spot, 'contentType') || (has(spot, 'regex', 'include') && isOtherType(spot))),
  ),
  'pattern-as-search': lenient(
    field('abc', regex('^ab'), 'abd'),
    (spot) => spot.matchers.some((one) => one.regex === '^ab') && spot.example === 'abc' && reads(spot, /^ab./),
  ),
  'decoded-path': lenient(
    { side: 'request', medium: 'path', example: '/a', rules: { $: regex('^/[a-z ]+$') }, actual: '/a b' },
    ({ medium, actual, matchers }) =>
      medium === 'path' &&
      encodeURI(asText(actual)) !== actual &&
      matchers.some((one) => one.match === 'regex' && new RegExp(`^(?:${one.regex})$`).test(asText(actual))),
  ),
  'rule-without-example': stricter(
    { medium: 'json', example: { a: 1 }, rules: { '$.z': all({ match: 'integer' }) }, actual: { a: 1, z: 'x' } },
    (spot) => spot.isNamed && lacksExample(spot) && !skipsAnAlternative(spot),
  ),
  'or-on-repeats': stricter(
    { ...field('7', either({ match: 'equality' }, { match: 'semver' }), ['7', '7'], 'query'), side: 'request' },
    (spot) => spot.isOr && spot.medium !== 'xml' && textsAt(spot).length > 1,
  ),
  'each-key-shape': lenient(
    { medium: 'json', example: { a: [] }, rules: { $: EACH_KEY }, actual: { a: '' } },
    (spot) =>
      isContainer(spot.example) &&
      !spot.isNamed &&
      !spot.hasRuleBelow &&
      has(spot, 'eachKey') &&
      !has(spot, 'eachValue'),
  ),
  'content-type-of-body': lenient(
    {
      medium: 'json',
      example: ['words'],
      rules: { $: all({ match: 'contentType', value: 'text/plain' }) },
      actual: ['%PDF-1.4 words'],
    },
    function isInTypedBody(spot: Spot): boolean {
      return spot.parent ? isInTypedBody(spot.parent) : spot.medium === 'json' && has(spot, 'contentType');
    },
  ),
  'ascii-classes': stricter(
    field('7', regex('^\\d+$'), '٣'),
    (spot) => spot.matchers.some((one) => /\\[dw]/.test(String(one.regex))) && reads(spot, /[^ -~]/),
  ),
  'boolean-as-string': stricter(
    field(true, all({ match: 'boolean' }), 'true'),
    (spot) => has(spot, 'boolean') && !isText(spot) && reads(spot, /^(true|false)$/),
  ),
  'not-empty-type': stricter(
    field('a', all({ match: 'notEmpty' }), 7),
    (spot) => has(spot, 'notEmpty') && isOtherType(spot),
  ),
  'same-number': lenient(
    field(1, undefined, new ExactNumber('1.0')),
    ({ example, actual, matchers }) =>
      actual instanceof ExactNumber &&
      isNumber(example) &&
      (matchers.length === 0 ? [{ match: 'equality' }] : matchers).some((one: Matcher) =>
        one.match === 'regex'
          ? new RegExp(String(one.regex)).test(String(Number(actual.text)))
          : one.match === 'equality' && Number(actual.text) === example,
      ),
  ),
  'long-number': stricter(
    field(new ExactNumber('18446744073709551616'), undefined, new ExactNumber('18446744073709551617')),
    ({ example, actual }) =>
      [example, actual].every((one) => one instanceof ExactNumber && one.text.length > 17) &&
      asText(example) !== asText(actual),
  ),
  'negative-integer-text': lenient(
    field('1', all({ match: 'integer' }), '-1', 'header'),
    (spot) => isText(spot) && has(spot, 'integer') && reads(spot, /^-\d+$/),
  ),
  'decimal-text': stricter(
    field('1.5', all({ match: 'decimal' }), '7', 'header'),
    (spot) => isText(spot) && has(spot, 'decimal') && reads(spot, /^-?\d+$/),
  ),
  'number-text': stricter(
    field('1', all({ match: 'number' }), 'NaN', 'header'),
    (spot) => isText(spot) && has(spot, 'number', 'decimal') && reads(spot, /^-?(NaN|\.\d+|\d+\.)$/),
  ),
  'date-widths': stricter(
    field('10:20', time('HH:mm'), '10:2'),
    (spot) =>
      textsAt(spot).some((text) => spot.matchers.some((one) => hasOtherWidths(text, one))) ||
      (hasFormat(spot, /XXX$/) && reads(spot, /[+-](\d:\d\d|\d\d:\d)$/)),
  ),
  'date-calendar': stricter(
    field('Tue, 02 Jan 2024', all({ match: 'date', format: 'EEE, dd MMM yyyy' }), 'Mon, 02 Jan 2024'),
    (spot) =>
      hasFormat(spot, /^EEE, dd MMM yyyy$/) &&
      reads(spot, /^\w{3}, \d\d \w{3} \d{4}$/) &&
      !new Date(`${spot.actual} 00:00 GMT`).toUTCString().startsWith(String(spot.actual)),
  ),
  'date-names': stricter(
    field('10:20 AM', time('hh:mm a'), '10:20 am'),
    (spot) => hasFormat(spot, / a$/) && reads(spot, / (am|pm|aM|pM|Am|Pm)$/),
  ),
  'date-optional': lenient(
    field('10:20', time('HH:mm[:ss]'), '10:20'),
    (spot) => hasFormat(spot, /^HH:mm\[:ss]$/) && reads(spot, /^([01]\d|2[0-3])(:[0-5]\d){1,2}$/),
  ),
  'date-offset': lenient(
    field('10:20+01:00', time('HH:mmXXX'), '10:20+13:00'),
    (spot) => hasFormat(spot, /XXX$/) && reads(spot, /([01]\d|2[0-3]):[0-5]\d[+-](1[2-7]:[0-5]\d|18:00)$/),
  ),
  'date-zone': lenient(
    field('10:20 GMT', time('HH:mm z'), '10:20 Europe/Oslo'),
    (spot) => hasFormat(spot, /^HH:mm z$/) && reads(spot, /^([01]\d|2[0-3]):[0-5]\d (UTC?|JST|PDT|Europe\/Oslo)$/),
  ),
  'empty-example': stricter(
    field([], all({ ...TYPE, max: 1 }), [1, 2]),
    ({ example, actual, matchers }) =>
      isEmptyList(example) &&
      Array.isArray(actual) &&
      matchers.some(
        ({ match, max = Infinity }) =>
          match === (actual.length === 0 ? 'notEmpty' : 'equality') || actual.length > Number(max),
      ),
  ),
  'or-on-container': lenient(
    field({ b: 1 }, either(TYPE, { match: 'null' }), { b: 2 }),
    (spot) =>
      spot.isOr &&
      has(spot, 'null') &&
      isContainer(spot.example) &&
      (spot.actual === null ? spot.isNamed : / using Null$/.test(spot.complaint)),
  ),
  'each-key-values': stricter(
    { medium: 'json', example: { a: 1 }, rules: { $: EACH_KEY, '$.*': all(TYPE) }, actual: { b: 'x' } },
    function isBelowNewKey({ parent, key }: Spot): boolean {
      if (parent === undefined) return false;
      const isNewKey =
        has(parent, 'eachKey') && !has(parent, 'eachValue') && isObject(parent.example) && !(key in parent.example);
      return isNewKey || isBelowNewKey(parent);
    },
  ),
  'media-type': lenient(
    { medium: 'header', example: { 'Content-Type': 'text/html' }, rules: {}, actual: { 'Content-Type': 'Text/HTML' } },
    ({ key, example, actual }) =>
      key === 'Content-Type' &&
      piecesOf(example)[0] === piecesOf(actual)[0] &&
      piecesOf(example).every((piece) => piecesOf(actual).includes(piece)),
  ),
  'xml-bounds': lenient(
    {
      medium: 'xml',
      example: { r: { item: ['a', 'a'] } },
      rules: { '$.r.item': all({ ...TYPE, min: 2 }) },
      actual: { r: { item: ['a', 'a'] } },
    },
    ({ medium, complaint, parent, key, matchers }) =>
      medium === 'xml' &&
      /at least \d children/.test(complaint) &&
      matchers.some(({ min }) => [parent.actual[key]].flat().length >= Number(min)),
  ),
  'xml-repeats': stricter(
    {
      medium: 'xml',
      example: { r: { item: ['a', 'a'] } },
      rules: { '$.r.item': all({ ...TYPE, max: 2 }) },
      actual: { r: { item: ['a', 'a', 'a'] } },
    },
    ({ medium, isNamed, actual, matchers }) =>
      medium === 'xml' &&
      isNamed &&
      Array.isArray(actual) &&
      matchers.some(({ min, max }) => actual.length > Number(max) || actual.length < Number(min)),
  ),
  'form-extra-field': lenient(
    { medium: 'form', example: { a: '1' }, rules: {}, actual: { a: '1', z: '1' } },
    ({ medium, isRequest, complaint }) =>
      medium === 'form' && !isRequest && complaint.startsWith('Unexpected form post parameter'),
  ),
  'rule-below-equality': lenient(
    { medium: 'json', example: { a: 1 }, rules: { $: all({ match: 'equality' }), '$.a': all(TYPE) }, actual: { a: 2 } },
    (spot) =>
      has(spot, 'equality') &&
      spot.hasRuleBelow &&
      isContainer(spot.example) &&
      !isOtherType(spot) &&
      String(Object.keys(spot.example)) === String(Object.keys(spot.actual)) &&
      / to be equal to /.test(spot.complaint),
  ),
};

/** The ids of the differences that account for a spot. */
export function idsFor(spot: Spot): string[] {
  return Object.keys(DIFFERENCES).filter(
    (id) => DIFFERENCES[id].handfastIs === spot.handfastIs && DIFFERENCES[id].explains(spot),
  );
}
