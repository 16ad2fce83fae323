import type { OutgoingHttpHeaders } from 'node:http';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import type { InteractionResult } from 'handfast';
import { exactly, interaction, pactFile, reportOf, rule } from './support';

interface Answer {
  status?: number;
  headers?: OutgoingHttpHeaders;
  body?: string | Buffer;
}
type Exchange = [expected: object, answer: Answer];

const JSON_TYPE = { 'Content-Type': 'application/json' };
const FORM_DATA = 'multipart/form-data; boundary=b';
const TYPE = { match: 'type' };
const regex = (source: string) => ({ match: 'regex', regex: source });

function body(type: string, example: unknown, sent: string | Buffer, rules = {}): Exchange {
  const headers = { 'Content-Type': type };
  return [
    { headers, body: example, matchingRules: { body: rules } },
    { headers, body: sent },
  ];
}
const json = (example: unknown, sent: string, rules = {}) => body('application/json', example, sent, rules);
/** The field `a` under some matchers. */
const field = (example: unknown, sent: unknown, ...matchers: object[]) =>
  json({ a: example }, JSON.stringify({ a: sent }), { '$.a': rule(...matchers) });

function header(name: string, example: string | string[], sent: string | string[], rules = {}): Exchange {
  return [{ headers: { [name]: example }, matchingRules: { header: rules } }, { headers: { [name]: sent } }];
}

function compressed(encoding: string, bytes: Buffer): Exchange {
  return [{ body: { a: 1 } }, { headers: { ...JSON_TYPE, 'Content-Encoding': encoding }, body: bytes }];
}

const parts = (...values: string[]): string =>
  `${values.map((value) => `--b\r\nContent-Disposition: form-data; name="a"\r\n\r\n${value}\r\n`).join('')}--b--\r\n`;

/** A long integer in the field `id`, beside the field `a`, and its neighbour in the answer. */
const neighbour = (rules: object) =>
  json({ id: exactly('1'.repeat(30)), a: 1 }, `{"id":${'1'.repeat(29)}2,"a":1}`, rules);

const PASSES: Record<string, Exchange> = {
  'an extra field': json({ a: 1 }, '{"b":2,"a":1}'),
  'vendor JSON': body('application/vnd.shop+json', { a: 1 }, '{ "a": 2 }', { '$.a': rule(TYPE) }),
  'the same bytes': body('image/png', '//79', Buffer.from([255, 254, 253])),
  'the same parts': body(FORM_DATA, parts('1', '1'), parts('1', '1')),
  'Latin-1 text': body('text/plain; charset=iso-8859-1', 'é', Buffer.from([0xe9])),
  'a 30-digit integer': json([exactly('1'.repeat(30))], `[${'1'.repeat(30)}]`),
  'another long integer under a rule': json([exactly('1'.repeat(30))], `[${'2'.repeat(30)}]`, { $: rule(TYPE) }),
  'a pattern under the old key timestamp': field('2020', '2021', { match: 'timestamp', timestamp: 'yyyy' }),
  'a number whose text fits a pattern, where the example is a number': field(1, 22, regex('\\d+')),
  '1 for 1.0': json([exactly('1.0')], '[1]'),
  'a rule for a field that neither has': json({}, '{}', { '$.b': rule({ match: 'integer' }) }),
  'null as one of two matchers': json({ a: 'x' }, '{"a":null}', {
    '$.a': { combine: 'or', matchers: [TYPE, { match: 'null' }] },
  }),
  'null under a more exact rule': json({ a: 'x' }, '{"a":null}', {
    '$.*': rule(regex('x')),
    '$.a': rule({ match: 'null' }),
  }),
  'a rule that names nothing in either body': json({ a: ['x'] }, '{"a":["x"]}', { '$.a[*].*': rule(TYPE) }),
  gzip: compressed('gzip', gzipSync('{"a":1}')),
  deflate: compressed('deflate', deflateSync('{"a":1}')),
  'raw deflate': compressed('deflate', deflateRawSync('{"a":1}')),
  brotli: compressed('br', brotliCompressSync('{"a":1}')),
  'a redirect, which is not followed': [
    { status: 302, headers: { Location: '/0' } },
    { status: 302, headers: { Location: '/0' } },
  ],
  'commas in a header': header('Cache-Control', 'no-cache, no-store', 'no-cache, no-store'),
  'a pattern across commas': header('Vary', 'a, b', 'a, c', { vary: rule(regex('a, \\w')) }),
  'a date in a header': header('Expires', 'Mon, 01 Dec 2008 01:15:39 GMT', 'Mon, 01 Dec 2008 01:15:39 GMT'),
  'a list sent as one line': header('Link', ['a', 'b'], 'a, b'),
  'one line sent as a list': header('Link', 'a, b', ['a', 'b']),
  'a rule for each value': header('Allow', ['GET', 'PUT'], 'PUT, HEAD', { Allow: rule(regex('[A-Z]+')) }),
  'a header rule written as a path': header('Location', '/1', '/2', { "$['location'][0]": rule(regex('/\\d')) }),
  'Accept, with its parameters': header('Accept', 'a/b;charset=utf-8,c/d', 'a/b; charset=UTF-8, c/d'),
  'a header that is not ASCII': header('X-Name', 'é', Buffer.from('é').toString('latin1')),
  'a status left to its rule': [
    { status: 0, matchingRules: { status: rule({ match: 'statusCode', status: 'success' }) } },
    { status: 204 },
  ],
};

/** Each with the start of its first mismatch. */
const FAILS: Record<string, [...Exchange, string]> = {
  'no body for {}': [...json({}, ''), '$: Expected a body, but it is missing'],
  'a list for {}': [...json({}, '[]'), '$: Expected an object, but got []'],
  'a body where there must be none': [...json(null, '{}'), '$: Expected no body, but got {}'],
  'a missing field': [...json({ a: { b: 1 } }, '{"a":{}}'), '$.a.b: Expected a field like 1, but it is missing'],
  'another type': [...field('x', 5, TYPE), '$.a: Expected a string, but got 5'],
  'another text': [...body('text/plain', 'yes', 'no'), '$: Expected "yes", but got "no"'],
  'other vendor JSON': [...body('application/vnd.shop+json', { a: 1 }, '{"a":2}'), '$.a: Expected 1, but got 2'],
  'a number for a pattern on a text': [...field('1', 22, regex('\\d+')), '$.a: Expected a string, but got 22'],
  'a rule for a field that only the answer has': [
    ...json({}, '{"b":"x"}', { '$.b': rule({ match: 'integer' }) }),
    '$.b: Expected an integer',
  ],
  'a rule for the items of an empty example': [
    ...json([], '["x"]', { $: rule(TYPE), '$[*]': rule({ match: 'integer' }) }),
    '$[0]: Expected an integer',
  ],
  'a rule with no example body': [...json(undefined, '5', { $: rule(regex('x')) }), '$: Expected a match for /x/'],
  'a rule for a header that only the answer has': [
    { matchingRules: { header: { 'X-Id': rule(regex('\\d')) } } },
    { headers: { 'x-id': 'x' } },
    'header.X-Id: Expected a match',
  ],
  'a rule for one value of such a header': [
    { matchingRules: { header: { 'X-Id[0]': rule(regex('\\d')) } } },
    { headers: { 'x-id': 'x' } },
    'header.X-Id: Expected a match',
  ],
  "no JSON under Amazon's type": [
    ...body('application/x-amz-json-1.1', { a: 1 }, 'oops', { $: rule(TYPE) }),
    '$: The body is not valid JSON: invalid symbol at line 1',
  ],
  'a header that is not ASCII, for a pattern': [
    ...header('X-Id', '1', 'é', { 'X-Id': rule(regex('\\d')) }),
    'header.X-Id: Expected a match',
  ],
  'a neighbour above 2^53': [
    ...json([exactly('9007199254740993')], '[9007199254740992]'),
    '$[0]: Expected 9007199254740993, but got 9007199254740992',
  ],
  'a neighbour above 2^64': [...json([exactly('1'.repeat(30))], `[${'1'.repeat(29)}2]`), '$[0]: Expected 111'],
  'a neighbour of a round number above 2^64': [...json([1e20], `[1${'0'.repeat(19)}1]`), '$[0]: Expected 100'],
  'such a neighbour under equality': [...neighbour({ '$.id': rule({ match: 'equality' }) }), '$.id: Expected 111'],
  'such a neighbour beside a loose field': [...neighbour({ '$.a': rule(TYPE) }), '$.id: Expected 111'],
  'such a neighbour with a rule below it': [...neighbour({ '$.id.*': rule(TYPE) }), '$.id: Expected 111'],
  'other bytes': [...body('image/png', '//79', Buffer.from([255, 254, 252])), '$: Expected the 3 bytes of the example'],
  'another part': [...body(FORM_DATA, parts('1'), parts('2')), '$.a: Expected "1", but got "2"'],
  'a repeated part that is missing': [...body(FORM_DATA, parts('1', '1'), parts('1')), '$.a: Expected 2 values'],
  'null for a pattern': [...field('x', null, regex('\\w+')), '$.a: Expected a string, but got null'],
  'null for a pattern on every field': [
    ...json({ a: 'x' }, '{"a":null}', { '$.*': rule(regex('\\w+')) }),
    '$.a: Expected a string',
  ],
  'null for a pattern, in an item beyond the example': [
    ...json(['x'], '["x",null]', { $: rule(TYPE), '$[*]': rule(regex('\\w+')) }),
    '$[1]: Expected a string',
  ],
  'null for a pattern, in a field that only the second item of the example has': [
    ...json([{}, { a: 'x' }], '[{},{"a":null}]', { '$[1].a': rule(regex('\\w+')) }),
    '$[1].a: Expected a string',
  ],
  'null for a pattern, with other rules beside and around it': [
    ...json({ a: 'x', b: 1 }, '{"a":null,"b":1}', { $: rule(TYPE), '$.a': rule(regex('\\w+')), '$.b': rule(TYPE) }),
    '$.a: Expected a string',
  ],
  'null for a pattern whose path has no $': [
    ...json({ a: 'x' }, '{"a":null}', { a: rule(regex('\\w+')) }),
    '$.a: Expected a string',
  ],
  'null for two patterns, of which one takes any text': [
    ...field('x', null, regex('[\\s\\S]*'), regex('\\w+')),
    '$.a: Expected a string',
  ],
  'an object for a text that it includes': [
    ...field('x', { x: 1 }, { match: 'include', value: 'x' }),
    '$.a: Expected a string',
  ],
  'too few items, with an empty example': [...field([], [], { ...TYPE, min: 1 }), '$.a: Expected at least 1 item,'],
  'too many items, with an empty example': [...field([], [1, 2], { ...TYPE, max: 1 }), '$.a: Expected at most 1 item,'],
  'a part of a header': [...header('Vary', 'a, b', 'a'), 'header.Vary: Expected'],
  'a second header line': [
    ...header('X-Id', '1', ['1', 'x'], { 'X-Id': rule(regex('\\d')) }),
    'header.X-Id: Expected a match for /\\d/',
  ],
  'a missing Content-Encoding': [
    { headers: { 'Content-Encoding': 'gzip' } },
    {},
    'header.Content-Encoding: Expected "gzip", but it is missing',
  ],
  'a redirect to what would pass': [
    {},
    { status: 307, headers: { Location: '/0' } },
    'status: Expected 200, but got 307',
  ],
  'another status': [
    { body: { a: 1 } },
    { status: 500, headers: JSON_TYPE, body: '{"why":"db"}' },
    'status: Expected 200, but got 500, with the body {"why":"db"}',
  ],
};

/** Each with its code, and a part of its message. */
const ERRORS: Record<string, [...Exchange, string, string]> = {
  'a rule for keys on a number': [
    ...field(1, 'x', { match: 'eachKey', rules: [TYPE], value: '1' }),
    'not-judged',
    'does not fit its example',
  ],
  'a rule for some item on a number': [
    ...field(1, 1, { match: 'arrayContains', variants: [{ index: 0, rules: {} }] }),
    'not-judged',
    'does not fit its example',
  ],
  'a rule for a status on a field': [
    ...field(200, 200, { match: 'statusCode', status: 'success' }),
    'not-judged',
    'does not fit its example',
  ],
  'a rule for lists on a number': [
    ...field(1, 'x', { match: 'eachValue', rules: [TYPE], value: '1' }),
    'not-judged',
    'does not fit its example',
  ],
  'JSON under a type that only starts like XML': [
    ...body('application/xml-patch', { a: 1 }, 'oops', { $: rule(TYPE) }),
    'not-judged',
    'application/xml-patch',
  ],
  'JSON under a type that only ends like XML': [
    ...body('application/x-notxml', { a: 1 }, 'oops', { $: rule(TYPE) }),
    'not-judged',
    'application/x-notxml',
  ],
  'a rule for a field of a text': [
    ...body('text/csv', 'a,1', 'b,b', { $: rule(TYPE), '$.n': rule({ match: 'integer' }) }),
    'not-judged',
    'fields of a body of type text/csv',
  ],
  'a min that is no number': [...field([1, 1], [1], { ...TYPE, min: 'two' }), 'unsupported', 'no count'],
  'a min beside a pattern': [...field(['a', 'a'], ['a'], { regex: '.*', min: 2 }), 'unsupported', 'only "type" takes'],
  'eachKey with no rules': [...field({ k: 1 }, { z: 'x' }, { match: 'eachKey' }), 'unsupported', 'with no rules'],
  'statusCode with no status': [
    { status: 404, matchingRules: { status: rule({ match: 'statusCode' }) } },
    {},
    'unsupported',
    'with no status',
  ],
  'rules for no part of a response': [
    { matchingRules: { content: { $: rule(TYPE) } } },
    {},
    'unsupported',
    'rules for "content"',
  ],
  'a matcher that lacks its pattern': [...field('x', 'x', { match: 'regex' }), 'unsupported', 'with no pattern'],
  'a body that is not gzip': [...compressed('gzip', Buffer.from('{"a":1}')), 'provider-unreachable', 'not valid gzip'],
  'an unknown compression': [
    ...compressed('lzma', Buffer.from('{"a":1}')),
    'provider-unreachable',
    'compressed with lzma',
  ],
  'a body that unpacks to too much': [
    ...compressed('gzip', gzipSync(Buffer.alloc(33 * 2 ** 20))),
    'provider-unreachable',
    'limit of 32 MB',
  ],
  'a body that breaks off': [
    {},
    { headers: { 'Content-Length': 9, Connection: 'close' }, body: '{}' },
    'provider-unreachable',
    'aborted',
  ],
};

const results = new Map<string, InteractionResult>();

beforeAll(async () => {
  const all = Object.entries({ ...PASSES, ...FAILS, ...ERRORS });
  const { interactions } = await reportOf({
    pacts: [
      pactFile(all.map(([name, [response]], index) => interaction(name, { request: { path: `/${index}` }, response }))),
    ],
    app({ url = '' }, response) {
      const { status = 200, headers, body } = all[Number(url.slice(1))]![1][1];
      response.writeHead(status, headers).end(body);
    },
  });
  for (const result of interactions) results.set(result.description, result);
});

test.each(Object.keys(PASSES))('passes: %s', (name) => {
  const { status, mismatches, error } = results.get(name)!;
  expect({ status, mismatches, error }).toEqual({ status: 'passed', mismatches: [] });
});

test.each(Object.entries(FAILS))('fails: %s', (name, [, , start]) => {
  const { status, mismatches } = results.get(name)!;
  const [first = ''] = mismatches.map(({ path, message }) => `${path}: ${message}`);
  expect([status, first.slice(0, start.length)]).toEqual(['failed', start]);
});

test.each(Object.entries(ERRORS))('cannot be judged: %s', (name, [, , code, message]) => {
  expect(results.get(name)).toMatchObject({
    status: 'error',
    error: { code, message: expect.stringContaining(message) },
  });
});

test("the consumer's schema is checked as well as the rules", async () => {
  const schema = { type: 'object', properties: { price: { type: 'number', minimum: 0 } } };
  const comments = { handfast: { version: 1, response: [{ at: ['body'], schema, example: { price: 1 } }] } };
  const response = { headers: JSON_TYPE, body: { content: { price: 1 } }, matchingRules: { body: { $: rule(TYPE) } } };
  const { interactions } = await reportOf({
    pacts: [
      pactFile(
        ['2', '-2'].map((price) => interaction(price, { comments, response })),
        { version: '4.0' },
      ),
    ],
    app: ({ url = '' }, answer) => answer.writeHead(200, JSON_TYPE).end(`{"price":${url.slice(1)}}`),
  });
  expect(interactions).toMatchObject([
    { status: 'passed' },
    { status: 'failed', mismatches: [{ path: '$.price', actual: -2 }] },
  ]);
});

test('a second layer with no schema for the body does not vouch for one that is read as one value', async () => {
  const layers = [[], [{ at: ['header', 'Content-Type'], schema: {}, example: '' }]];
  const headers = { 'Content-Type': 'application/x-things' };
  const response = { headers, body: { content: { a: 1 } }, matchingRules: { body: { $: rule(TYPE) } } };
  const { interactions } = await reportOf({
    pacts: [
      pactFile(
        layers.map((checks, index) =>
          interaction(String(index), { comments: { handfast: { version: 1, response: checks } }, response }),
        ),
        { version: '4.0' },
      ),
    ],
    app: (_, answer) => answer.writeHead(200, headers).end('oops'),
  });
  expect(interactions).toMatchObject(layers.map(() => ({ status: 'error', error: { code: 'not-judged' } })));
});
