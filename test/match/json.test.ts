import fc from 'fast-check';
import { responseTree } from '../../src/core/match/response';
import { exactValue } from '../../src/core/match/values';
import { runs, seedOr } from '../support/search';
import { all, either, faultsInBody, interactionOf, judgeResponse, regex } from './support';

const JSON_TYPE = 'application/json';
const each = (match: string, ...rules: object[]) => all({ match, rules });
const contains = (...variants: object[]) =>
  all({ match: 'arrayContains', variants: variants.map((rules, index) => ({ index, rules })) });

type Case = [name: string, example: unknown, rules: object, good: string[], bad: string[]];

// prettier-ignore
const CASES: Case[] = [
  ['numbers are equal by their exact value', [1.5], {}, ['[1.50]', '[15e-1]'], ['[1.500000000000000009]', '["1.5"]']],
  ['integer looks at the spelling', [1], { '$[0]': all('integer') }, ['[-18446744073709551616]'], ['[1.0]', '[1e2]', '["1"]']],
  ['so does decimal', [1.5], { '$[0]': all('decimal') }, ['[1.0]'], ['[1]', '["1.5"]', '[null]']],
  ['boolean takes no text', [true], { '$[0]': all('boolean') }, ['[false]'], ['["true"]', '[0]']],
  ['a pattern on a text takes only text', ['a'], { '$[0]': all(regex('.+')) }, ['["1"]'], ['[1]', '[null]', '[true]', '[{}]', '[["a"]]']],
  ['a pattern on a number takes numbers', [1], { '$[0]': all(regex('\\d')) }, ['[2]', '[2.0]'], ['[2.5]', '[true]']],
  ['the pattern for any text is no matcher for any value', ['a'], { '$[0]': all(regex('[\\s\\S]*')) }, ['[""]'], ['[null]', '[1]']],
  ['a pattern matches the whole value', ['ab'], { '$[0]': all(regex('a|ab')) }, ['["a"]', '["ab"]'], ['["abc"]', '["a\\n"]']],
  ['it is a search if the example needs that', ['a b'], { '$[0]': all(regex('^a')) }, ['["ax"]'], ['["ba"]']],
  ['an empty match is no search', ['a'], { '$[0]': all(regex('\\d*')) }, ['["1"]'], ['["b"]']],
  ['include', ['cat'], { '$[0]': all({ match: 'include', value: 'at' }) }, ['["hats"]'], ['["dog"]', '[["at"]]']],
  ['semver', ['1.0.0'], { '$[0]': all('semver') }, ['["0.1.2-rc.1+b5"]'], ['["1.0"]', '["01.0.0"]', '["1.0.0-01"]', '["1.0.0-"]']],
  ['notEmpty', { a: 'x', b: [1] }, { '$.*': all('notEmpty') }, ['{"a":" ","b":[0,0]}'], ['{"a":"","b":[1]}', '{"a":"x","b":[]}', '{"a":1,"b":[1]}']],
  ['type cascades', { a: [{ b: 1 }] }, { $: all('type') }, ['{"a":[]}', '{"a":[{"b":2},{"b":3}]}'], ['{"a":[{"b":2},{"b":"3"}]}', '{"a":[{}]}']],
  ['bounds stay with their list', [[1]], { $: all({ min: 2, max: 3 }) }, ['[[1],[]]', '[[1,2,3,4],[1]]'], ['[[1]]', '[[],[],[],[]]']],
  ['equality ends a cascade', { a: 1, b: [1] }, { $: all('type'), '$.b': all('equality') }, ['{"a":2,"b":[1]}'], ['{"a":1,"b":[2]}', '{"a":1,"b":[1,1]}']],
  ['equality wants an empty list empty', [[]], { $: all('type'), '$[*]': all('equality') }, ['[[],[]]'], ['[[1]]']],
  ['the path that spells out more wins', { a: 'x', b: 'y' }, { '$.*': all(regex('[a-z]')), '$.a': all('type') }, ['{"a":"1","b":"z"}'], ['{"a":"1","b":"1"}']],
  ['a rule may name an item beyond the example', ['a'], { $: all('type'), '$[1]': all(regex('b')) }, ['["x"]', '["x","b","x"]'], ['["x","x"]']],
  ["the first item's rule stays with it", ['a'], { $: all('type'), '$[0]': all(regex('a')) }, ['["a","x"]'], ['["x","a"]']],
  ['two spellings of one path both hold', { a: 'ab' }, { '$.a': all(regex('a.')), "$['a']": all(regex('.b')) }, ['{"a":"ab"}'], ['{"a":"ax"}', '{"a":"xb"}']],
  ['one whole alternative must hold', { v: { a: 1 } }, { '$.v': either('type', 'null') }, ['{"v":null}', '{"v":{"a":2}}'], ['{"v":{"a":null}}', '{"v":{}}', '{}']],
  ['values frees the keys', { k: { n: 1 } }, { $: all('values') }, ['{}', '{"x":{"n":1}}'], ['{"x":{"n":2}}', '[]']],
  ['an alternative that keeps the example makes no search of a pattern', { a: 1.5 }, { '$.a': either('decimal', regex('\\d+')) }, ['{"a":"500"}'], ['{"a":"error 500"}']],
  ['a rule of equal rank holds beside alternatives', { a: 'a' }, { '$.a': all('type'), "$['a']": either(regex('a|b'), 'null') }, ['{"a":"b"}'], ['{"a":"zzz"}', '{"a":null}']],
  ['alternatives hold for the items of an empty example', [], { $: all('type'), '$[*]': either('decimal', 'null') }, ['[1.5,null]'], ['["a"]']],
  ['a rule for items holds below eachKey', { a: [] }, { $: each('eachKey', regex('a')), '$.*[*]': all('integer') }, ['{"a":[1]}'], ['{"a":""}']],
  ['eachKey', { a: { n: 1 } }, { $: each('eachKey', regex('[a-z]')) }, ['{"b":null}'], ['{"a":1,"1":1}']],
  ['a rule below eachKey', { a: { n: 1 } }, { $: each('eachKey', regex('[a-z]')), '$.*.n': all('integer') }, ['{"b":{"n":2}}'], ['{"b":{"n":"2"}}', '{"b":{}}', '{"b":1}']],
  ['eachValue, beside a rule for the values', ['ab'], { $: each('eachValue', regex('a.')), '$[*]': all(regex('.b')) }, ['["ab","ab"]'], ['["xb"]', '["ax"]', '["ab",null]']],
  ['eachValue with an empty example', {}, { $: each('eachValue', regex('a')) }, ['{"k":"a"}'], ['{"k":"b"}']],
  ['arrayContains', [{ k: 'a' }, 1], { $: contains({ '$.k': all(regex('[a-z]+')) }, {}) }, ['[1,null,{"k":"z"}]'], ['[1,{"k":null}]', '[2,{"k":"a"}]', '[]']],
  ['keys as V2 writes them', { 'a|b': 1, 'geo.zip': 1, 'first name': 1 }, { '$.a|b': all('type'), '$.geo.zip': all('type'), '$.first name': all('type') }, ['{"a|b":2,"geo.zip":2,"first name":2}'], ['{"a|b":2,"geo.zip":"2","first name":2}']],
  ['keys that objects inherit', { constructor: 1 }, { $: all('type') }, ['{"constructor":2}'], ['{}']],
  ['a byte-order mark', { a: 1 }, {}, ['\uFEFF{"a":1}'], ['{"a":1']],
];

test.each(CASES)('%s, in a response and in a request', (_, example, rules, good, bad) => {
  for (const side of ['response', 'request']) {
    const passes = (text: string) => faultsInBody(JSON_TYPE, example, rules, text)[side].length === 0;
    expect([...good, ...bad].filter(passes)).toEqual(good);
  }
});

test('only a response may have further fields, and not under equality', () => {
  expect(faultsInBody(JSON_TYPE, { a: {} }, {}, '{"a":{"b":1}}')).toEqual({ response: [], request: ['$.a.b'] });
  expect(faultsInBody(JSON_TYPE, { a: {} }, { '$.a': all('equality') }, '{"a":{"b":1}}').response).toEqual(['$.a.b']);
});

test('a mismatch has a code, a path and both values', () => {
  const matchingRules = { body: { '$.b': all('type'), '$.c': all(regex('x')) } };
  const { mismatches } = judgeResponse(
    { body: { a: 1, b: 1, c: 'x', d: [], e: 1 }, matchingRules },
    { body: '{"a":2,"b":"1","c":"y","d":[1]}' },
  );
  expect(mismatches.map(({ code, path, expected, actual }) => [code, path, expected, actual])).toEqual([
    ['wrong-value', '$.a', 1, 2],
    ['wrong-type', '$.b', 1, '1'],
    ['wrong-format', '$.c', 'x', 'y'],
    ['wrong-length', '$.d', [], [1]],
    ['missing', '$.e', 1, null],
  ]);
});

test.each([
  [{ '$.a': all('fuzzy') }, 'which Pact does not have'],
  [{ '$.a': all(regex('[a')) }, 'never closed'],
  [{ '$.a': all({ match: 'date', format: "yyyy'" }) }, 'never closed'],
  [{ '$.a': all({ match: 'include' }) }, 'no value'],
  [{ "$['a": all('type') }, 'no path'],
  [{ '$.l': all({ match: 'arrayContains', variants: [{ index: 3 }] }) }, 'variant 3'],
  [{ '$.l': contains({ $: all(regex('(')) }) }, 'never closed'],
  [{ '$.a': all({ match: 'statusCode', status: 'fine' }) }, 'unknown status'],
])('the rule %j is the error of the pact', (body, cause) => {
  expect(() => judgeResponse({ body: { a: 'x', l: ['x'] }, matchingRules: { body } }, { body: '{}' })).toThrow(cause);
});

test('rules that name nothing are listed, but not the wildcards that Ruby adds below a list', () => {
  const body = { '$.typo': all('type'), '$.l[*].*': all('type'), '$.l[5]': all('type'), '$.l[0]': all('type') };
  const response = { body: { l: ['x'] }, matchingRules: { body, header: { 'X-Gone': all('type') } } };
  const { idleRules } = responseTree(interactionOf({ response }).response);
  expect(idleRules.map(({ part, path }) => [part, ...path].join())).toEqual(['header,X-Gone', 'body,typo', 'body,l,5']);
});

test('two spellings of a number are equal exactly when their values are', () => {
  const spelt = fc.tuple(fc.bigInt(-200n, 200n), fc.nat(2), fc.integer({ min: -2, max: 2 }));
  const property = fc.property(spelt, spelt, (...both) => {
    const [a, b] = both.map(
      ([digits, zeros, exponent]) => `${digits}${zeros ? `.${'0'.repeat(zeros)}` : ''}e${exponent}`,
    );
    const [x, y] = both.map(([digits, , exponent]) => digits * 10n ** BigInt(exponent + 2));
    expect(exactValue(a) === exactValue(b)).toBe(x === y);
    expect(exactValue(a)).toBe(exactValue(`${x}e-2`));
  });
  fc.assert(property, { seed: seedOr(1), numRuns: runs(500) });
});

test('any JSON passes as its own example, whatever part of it is matched by type', () => {
  const property = fc.property(
    fc.jsonValue({ maxDepth: 3 }),
    fc.subarray(['$', '$.*', '$.*.*', '$.v[0]']),
    (value, paths) => {
      const rules = Object.fromEntries(paths.map((path) => [path, all('type')]));
      expect(faultsInBody(JSON_TYPE, { v: value }, rules, JSON.stringify({ v: value }))).toEqual({
        response: [],
        request: [],
      });
    },
  );
  fc.assert(property, { seed: seedOr(1), numRuns: runs(200) });
});
