/** Single values: each matcher with examples that keep it, and values on both sides of its edge. */
import fc from 'fast-check';
import { ExactNumber, type Json } from '../../src/support/json';
import type { Matcher } from './cases';

export interface Leaf {
  /** Undefined where no rule names the value. */
  matcher?: Matcher;
  example: Json;
  near: Json[];
}

const exact = (text: string) => new ExactNumber(text);
const NUMBERS = [0, 1, 7, -3, 1.5, -0.25, exact('1.0'), exact('7.0'), '7', '1.5'];
const TEXTS = ['a', 'ab', 'AB', 'abc', 'b', '', '7', 'a b', 'a,b'];
const BOOLEANS = [true, false, 'true', 'false', 'TRUE', 0];

const regex = (source: string) => ({ match: 'regex', regex: source });
const date = (match: string, format: string) => ({ match, format });

// prettier-ignore
const PLAIN: [matcher: Matcher | undefined, examples: Json[], near: Json[]][] = [
  ...[undefined, { match: 'equality' }, { match: 'type' }].flatMap((matcher): typeof PLAIN => [
    [matcher, ['a', 'ab'], TEXTS],
    [matcher, [1, 7, 1.5], NUMBERS],
    [matcher, [true, false, null], BOOLEANS],
  ]),
  [{ match: 'number' }, [1, 1.5], [...NUMBERS, 'NaN', exact('1e3')]],
  [{ match: 'integer' }, [1, 7], [...NUMBERS, exact('9007199254740993')]],
  [{ match: 'decimal' }, [1.5], NUMBERS],
  [{ match: 'boolean' }, [true, false], BOOLEANS],
  [{ match: 'null' }, [null], ['', 'null', 0, false]],
  [{ match: 'notEmpty' }, ['a'], TEXTS],
  [{ match: 'include', value: 'b' }, ['ab', 'abc'], [...TEXTS, ['b'], { b: 1 }]],
  [{ match: 'include', value: '1' }, ['a1', 1], NUMBERS],
  [{ match: 'semver' }, ['1.2.3', '1.0.0-rc.1+b7'], ['0.10.0', '1.2', '01.2.3', '1.2.3-01', '1.2.3-a..b', 'v1.2.3', '1.2.3.4']],
  [{ match: 'contentType', value: 'text/plain' }, ['some words'], ['more words', '%PDF-1.4 words']],
];

// prettier-ignore
const PATTERNS: typeof PLAIN = [
  [regex('^[a-c]+$'), ['a', 'abc'], TEXTS],
  [regex('ab?'), ['a', 'ab'], TEXTS],
  [regex('^ab'), ['abc'], [...TEXTS, 'abd', 'cab']],
  [regex('^(a|ab|b)$'), ['a', 'ab'], TEXTS],
  [regex('(?i)^ab$'), ['ab'], TEXTS],
  [regex('^\\d+$'), ['7', 7], [...NUMBERS, '٣']],
  [regex('^\\d+\\.\\d{1,2}$'), ['1.5', 1.5], NUMBERS],
  [regex('^\\w+$'), ['ab'], [...TEXTS, 'é', 'a_1', true]],
  [regex('^[^b]\\s?\\S*$'), ['a b'], TEXTS],
  [regex('^[[:alpha:]]{2,3}$'), ['ab'], TEXTS],
  [regex('\\A\\p{Lu}+\\z'), ['AB'], [...TEXTS, 'É']],
  [regex('^(true|false)$'), ['true', true], BOOLEANS],
  [regex('^.*$'), ['a'], TEXTS],
];

// prettier-ignore
const DATES: typeof PLAIN = [
  [date('date', 'yyyy-MM-dd'), ['2024-02-29'], ['1999-12-31', '2023-02-29', '2024-04-31', '2024-13-01', '2024-01-32', '2024-1-2', '2024/01/02']],
  [date('date', 'd/M/yy'), ['2/1/24'], ['31/12/99', '02/01/24', '0/1/24', '2/13/24', '2/1/2024']],
  [date('date', 'EEE, dd MMM yyyy'), ['Tue, 02 Jan 2024'], ['Fri, 31 Dec 1999', 'Mon, 02 Jan 2024', 'Tue, 02 January 2024', 'Tue, 02 Foo 2024']],
  [date('time', 'HH:mm:ss'), ['10:20:30'], ['00:00:00', '23:59:59', '24:00:00', '25:00:00', '10:60:00', '10:20:61', '10:20']],
  [date('time', 'hh:mm a'), ['10:20 AM'], ['12:00 PM', '13:00 PM', '00:20 AM', '10:20 am', '10:20']],
  [date('time', 'HH:mm[:ss]'), ['10:20:30', '10:20'], ['23:59', '23:59:59', '10:20:', '10']],
  [date('datetime', "yyyy-MM-dd'T'HH:mm:ss.SSS"), ['2024-01-02T10:20:30.123'], ['1999-12-31T23:59:59.000', '2024-01-02T10:20:30.1', '2024-01-02 10:20:30.123']],
  [date('timestamp', "yyyy-MM-dd'T'HH:mmXXX"), ['2024-01-02T10:20+01:00'], ['Z', '-05:30', '+13:00', '+19:00', '+0100', ''].map((offset) => `2024-01-02T10:20${offset}`)],
  [date('time', 'HH:mm z'), ['10:20 UTC'], ['GMT', 'CET', 'PDT', 'JST', 'Europe/Oslo', 'Nowhere'].map((zone) => `10:20 ${zone}`)],
];

const leavesIn = (table: typeof PLAIN): Leaf[] =>
  table.flatMap(([matcher, examples, near]) => examples.map((example) => ({ matcher, example, near })));
const leafIn = (table: typeof PLAIN) => fc.constantFrom(...leavesIn(table));

export const LEAVES = leavesIn([...PLAIN, ...PATTERNS, ...DATES]);
export const leaf = fc.oneof({ weight: 3, arbitrary: leafIn(PLAIN) }, leafIn(PATTERNS), leafIn(DATES));

/** One character dropped, added or replaced. */
function typoIn(text: string): fc.Arbitrary<string> {
  return fc
    .tuple(fc.nat(text.length), fc.nat(1), fc.constantFrom('', '0', '1', '3', '9', 'a', 'Z', '-', '.'))
    .map(([at, dropped, added]) => text.slice(0, at) + added + text.slice(at + dropped));
}

export const stranger = fc.constantFrom<Json>(null, true, 7, 'a', '', [], ['a'], {}, { a: 1 });

export function valuesNear({ example, near }: Leaf): fc.Arbitrary<Json> {
  return fc.oneof(
    { weight: 4, arbitrary: fc.constant(example) },
    { weight: 5, arbitrary: fc.constantFrom(...near) },
    { weight: typeof example === 'string' ? 2 : 0, arbitrary: typoIn(String(example)) },
    stranger,
  );
}
