import fc from 'fast-check';
import { lineFinder } from '../../src/analysis/openapi/lines';
import { runs, seedOr } from '../support/search';

const finderOf = (text: string) => lineFinder(text, JSON.parse(text), new WeakMap());

const TEXT = String.raw`{
  "a": "{[,\"b\":",
  "b\u002fc": [
    "}",
    [],
    { "d": 1,
      "e": {} }
  ],
  "f"
  : null
}`;

test.each(['\n', '\r\n', '\r'])('a path in JSON has its line, with %j between lines', (end) => {
  const lineOf = finderOf(TEXT.replaceAll('\n', end));
  const paths = [[], ['a'], ['b/c'], ['b/c', 0], ['b/c', 1], ['b/c', 2, 'e'], ['f']];
  expect(paths.map(lineOf)).toEqual([1, 2, 3, 4, 5, 7, 9]);
});

test('a path that is not there has the line of the nearest one around it', () => {
  expect(finderOf(TEXT)(['b/c', 2, 'gone', 'further'])).toBe(6);
});

test('a text with millions of escapes is stepped over', () => {
  expect(finderOf(`{"a": "${'\\n'.repeat(6e6)}",\n"b": 1}`)(['b'])).toBe(2);
});

test('nothing that stands before a key moves it from its line', () => {
  const keepsLine = fc.property(fc.jsonValue(), (before) => {
    const text = JSON.stringify({ before, last: 1 }, null, 2);
    expect(finderOf(text)(['last'])).toBe(text.split('\n').length - 1);
  });
  fc.assert(keepsLine, { seed: seedOr(1), numRuns: runs(100) });
});
