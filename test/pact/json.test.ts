import fc from 'fast-check';
import { canonicalJson, parseJson, stringifyJson } from '../../src/support/json';
import { runs, seedOr } from '../support/search';

const number = fc.oneof(
  fc.constantFrom('1.0', '-0', '1E3', '1e+21', '0.10', '1e999', '0'),
  fc.bigInt().map(String),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
);
const string = fc
  .string({ unit: fc.constantFrom('"', '\\', '1.0', '[', 'a', '\n') })
  .map((text) => JSON.stringify(text));

const jsonText = fc.letrec<{ value: string }>((tie) => ({
  value: fc.oneof(
    { depthSize: 'small' },
    number,
    string,
    fc.constantFrom('null', 'true'),
    fc.array(tie('value'), { maxLength: 4 }).map((items) => `[${items.join()}]`),
    fc.tuple(tie('value'), tie('value')).map(([a, b]) => `{"__proto__":${a},"z":${b}}`),
  ),
})).value;

test('reading and writing changes no number, key or string', () => {
  fc.assert(
    fc.property(jsonText, (text) => stringifyJson(parseJson(text, 'It')) === text),
    { seed: seedOr(1), numRuns: runs(1000) },
  );
});

test('ordinary values are laid out as JSON.stringify does it', () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => stringifyJson(value, { indent: '  ' }) === JSON.stringify(value, null, 2)),
    { seed: seedOr(1), numRuns: runs(500) },
  );
});

test('the canonical form ignores the order of keys', () => {
  expect(canonicalJson({ b: [{ d: 1, c: 2 }], a: 0 })).toBe('{"a":0,"b":[{"c":2,"d":1}]}');
});

test.each([
  ['{"a": 01}', 'line 1, column 8'],
  ['{\n"a": 1.}', 'line 2, column 6'],
  ['['.repeat(101), 'nested more than 100 levels'],
  [`"${'\\"'.repeat(500_000)}`, 'unexpected end of string'],
])('bad JSON is refused with its place: %#', (text, words) => {
  expect(() => parseJson(text, 'It')).toThrow(words);
});
