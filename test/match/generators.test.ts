import { generatedRequest, generatedResponse } from '../../src/core/generate';
import { evaluateDateExpression } from '../../src/core/generate/date-expression';
import { withOwnLinks } from '../../src/core/generate/own-links';
import { generate } from '../../src/core/generate/values';
import { toText } from '../../src/support/bytes';
import { asText } from '../../src/support/json';
import { interactionOf } from './support';

/** A Wednesday. */
const NOW = new Date('2024-01-31T10:00:00Z');

let state = 1;
const chance = {
  random: () => (state = (state * 48271) % 2147483647) / 2147483647,
  now: () => ({ clock: NOW, offsetMinutes: 60, zone: 'Europe/Oslo' }),
};

test.each([
  [{ type: 'RandomInt', min: 5, max: 6 }, /^[56]$/],
  [{ type: 'RandomDecimal', digits: 4 }, /^(?=.{5}$)[1-9]\d*\.\d+$/],
  [{ type: 'RandomHexadecimal', digits: 3 }, /^[\da-f]{3}$/],
  [{ type: 'RandomString', size: 7 }, /^\w{7}$/],
  [{ type: 'RandomBoolean' }, /^(true|false)$/],
  [{ type: 'Uuid' }, /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/],
  [{ type: 'Uuid', format: 'simple' }, /^[\da-f]{32}$/],
  [{ type: 'Uuid', format: 'URN' }, /^urn:uuid:/],
  [{ type: 'Regex', regex: '\\A(Mr\\.|Ms\\.) [[:upper:]]\\h{2}-\\1\\z' }, /^(M[rs]\.) [A-Z][\da-fA-F]{2}-\1$/],
  [{ type: 'Date', expression: 'tomorrow' }, /^2024-02-01$/],
  [{ type: 'Time', format: 'h:mm a', expression: 'noon + 5 minutes' }, /^12:05 PM$/],
  [{ type: 'DateTime' }, /^2024-01-31T10:00:00\.000\+01:00$/],
])('the generator %j', (generator, form) => {
  for (let round = 0; round < 20; round += 1) expect(asText(generate(generator, chance))).toMatch(form);
});

test.each([
  ['', '2024-01-31T10:00'],
  ['yesterday - 2 weeks', '2024-01-16T10:00'],
  ['+ 1 month', '2024-02-29T10:00'],
  ['next wednesday', '2024-02-07T10:00'],
  ['last sun', '2024-01-28T10:00'],
  ['next jan', '2025-01-01T10:00'],
  ['last december + 3 days @ midnight', '2023-12-04T00:00'],
  ['next fortnight @ last hour', '2024-02-14T09:00'],
  ["@ 3 o'clock", '2024-01-31T15:00'],
  ["@ 11 o'clock", '2024-01-31T11:00'],
  ["today @ 11 o'clock pm + 30 minutes", '2024-01-31T23:30'],
])('the expression "%s"', (expression, time) => {
  expect(evaluateDateExpression(expression, NOW).toISOString().slice(0, 16)).toBe(time);
});

test.each([
  [{ type: 'Nope' }, 'which Pact does not have'],
  [{ type: 'Date', expression: 'soon' }, 'no word "soon"'],
  [{ type: 'Date', expression: '+ 1 moon' }, 'no unit "moon"'],
  [{ type: 'Date', expression: '+ 999999999 years' }, 'too far away'],
  [{ type: 'RandomString', size: 1e9 }, 'from 0 to 100000'],
  [{ type: 'RandomInt', min: 'a' }, 'no whole number'],
  [{ type: 'Regex', regex: 'a{999999999}' }, 'more than 100000 characters'],
  [{ type: 'Regex', regex: '((a{9999}){9999}){9999}' }, 'more than 100000 characters'],
  [{ type: 'Regex', regex: '(?!a)a' }, 'no text was found'],
])('the generator %j is the error of the pact', (generator, cause) => {
  const { request } = interactionOf({ request: { query: 'a=1', generators: { query: { a: generator } } } });
  expect(() => generatedRequest(request, { chance })).toThrow(cause);
});

const SEVEN = { type: 'RandomInt', min: 7, max: 7 };

test.each([
  ['application/json', { l: [{ n: 1 }, { n: 1 }] }, { '$.l[*].n': SEVEN }, '{"l":[{"n":7},{"n":7}]}'],
  [
    'application/json',
    [1, { n: 1 }],
    { $: { type: 'ArrayContains', variants: [{ index: 1, generators: { '$.n': SEVEN } }] } },
    '[1,{"n":7}]',
  ],
  [
    'application/xml',
    '<a n="1"><b>1</b><b>1</b></a>',
    { "$.a['@n']": SEVEN, "$.a.b[1]['#text']": SEVEN },
    '<a n="7"><b>1</b><b>7</b></a>',
  ],
  ['application/x-www-form-urlencoded', 'a=1&a=1&b=1', { '$.a[1]': SEVEN }, 'a=1&a=7&b=1'],
  ['text/plain', '1', { $: SEVEN }, '7'],
])('values go into a body of %s', (type, body, generators, text) => {
  const { request } = interactionOf({
    request: { headers: { 'Content-Type': type }, body, generators: { body: generators } },
  });
  expect(toText(generatedRequest(request, { chance }).body.bytes)).toBe(text);
});

test('a stub fills in only what the example leaves blank', () => {
  const { response } = interactionOf({ response: { body: { a: null, b: 1 }, generators: { body: { '$.*': SEVEN } } } });
  expect(toText(generatedResponse(response, { chance, onlyBlanks: true }).body.bytes)).toBe('{"a":7,"b":1}');
});

test('a generator adds a header or a query value that the example lacks', () => {
  const generators = { header: { 'X-New': SEVEN, 'x-old': SEVEN }, query: { 'a.b': SEVEN, '$.c': SEVEN } };
  const { request } = interactionOf({ request: { headers: { 'X-Old': '1' }, generators } });
  const { headers, query } = generatedRequest(request, { chance });
  expect([headers, query]).toEqual([
    { 'X-Old': ['7'], 'X-New': ['7'] },
    { 'a.b': ['7'], c: ['7'] },
  ]);
  expect(generatedRequest(request, {})).toEqual(request);
});

test("a link goes to its generator's place, whatever text the example has there", () => {
  const link = { type: 'MockServerURL', regex: '.*(/a)', example: 'http://shop/a' };
  const { response } = interactionOf({ response: { body: { a: 'x', b: 'x' }, generators: { body: { '$.a': link } } } });
  const { body } = withOwnLinks(response, response.generators, 'http://mock');
  expect(toText(body.bytes)).toBe('{"a":"http://mock/a","b":"x"}');
});
