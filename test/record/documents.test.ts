import { contract, graphql, jsonSchema, jsonString, like, regex, schema } from 'handfast';
import { z } from 'zod';
import { carrySchema } from '../../src/core/schema/user-schema';
import { fromJsonSchema } from '../../src/core/schema/from-others/json-schema';
import { Validator } from '../../src/core/schema/validator';
import { isSecretName } from '../../src/support/secret-names';

const start = contract({ consumer: 'web', provider: 'shop' }).interaction('it');
const post =
  (body: unknown) =>
  ({ url }) =>
    fetch(url, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });
const outcomeOf = (expected: unknown, sent: unknown) =>
  start
    .request({ method: 'POST', path: '/', body: expected })
    .response({ status: 200 })
    .run(post(sent))
    .then(
      () => 'pass',
      (error) => error.message,
    );

test.each([
  [
    '{ a b }',
    { query: '# note\n{b,a __typename}', operationName: null, variables: {}, extensions: { client: 'x' } },
    'pass',
  ],
  ['{ a(x: 1, y: "t") }', { query: '{ a(y: """t""", x: 1) }' }, 'pass'],
  ['{ a(x: "t u") }', { query: '{ a(x: "t  u") }' }, '$.query'],
  ['{ a(x: [1, 2]) }', { query: '{ a(x: [2, 1]) }' }, '$.query'],
  ['{ a }', { query: '{ a b }' }, '$.query'],
  ['{ a }', { query: '{ a' }, '$.query'],
  ['mutation { a b }', { query: 'mutation { b a }' }, '$.query'],
  ['query A { a }', { query: 'query A { a }', operationName: 'B' }, '$.operationName'],
  ['{ a }', { query: '{ a }', variables: { x: 1 } }, '$.variables'],
  ['{ a }', { query: '{ a }', extensions: { persistedQuery: {} } }, '$.extensions'],
])('graphql(%j) and %j', async (document, sent, outcome) => {
  expect(await outcomeOf(graphql(document), sent)).toContain(outcome);
});

test('bad documents and counts are refused', () => {
  expect(() => graphql('{ a')).toThrow('Syntax Error');
  expect(() => graphql('query A { a } query B { b }')).toThrow('this has 2');
  expect(() => graphql('{ a }', [] as never)).toThrow('as an object');
  expect(() => start.request({ method: 'GET', path: '/' }).response({ status: 200 }).times(0)).toThrow('whole number');
});

const inner = jsonString({
  id: like(1),
  code: regex('[A-Z]+', 'A'),
  line: schema(z.object({ count: z.int().min(1) }), { count: 1 }),
});

test.each([
  ['{ "line": {"count": 3}, "code": "B", "id": 2 }', 'pass'],
  ['{"id":"2","code":"B","line":{"count":3}}', '$.Message.id: Expected a number'],
  ['{"id":2,"code":"b","line":{"count":3}}', '$.Message.code'],
  ['{"id":2,"code":"B","line":{"count":0}}', '$.Message.line.count'],
  ['{"id":2,"code":"B","line":{"count":1},"more":1}', '$.Message.more'],
  ['{"id"', 'JSON in a string'],
])('jsonString and %s', async (Message, outcome) => {
  expect(await outcomeOf({ Message: inner }, { Message })).toContain(outcome);
  expect(await outcomeOf(schema(z.object({ Message: z.string() }), { Message: inner }), { Message })).toContain(
    outcome,
  );
});

test.each<[object, unknown[], unknown[], number?]>([
  [{ type: 'integer', nullable: true, minimum: 1, exclusiveMinimum: true }, [null, 2], [1, '2']],
  [{ type: ['string', 'null'], format: 'date' }, [null, '2024-02-29'], ['2025-02-29']],
  [
    {
      $ref: '#/components/schemas/A',
      components: { schemas: { A: { type: 'array', items: { $ref: '#/components/schemas/A' } } } },
    },
    [[[], [[]]]],
    [[1]],
  ],
  [{ items: [{ const: 1 }], additionalItems: false }, [[1], 'no list'], [[2], [1, 1]]],
  [
    {
      oneOf: [
        { type: 'string', format: 'email' },
        { type: 'string', format: 'uri' },
      ],
    },
    ['a@b.c'],
    [1],
    2,
  ],
  [{ not: { type: 'array', uniqueItems: true } }, [[1, 1]], [], 1],
])('the JSON Schema %j', (written, good, bad, unchecked = 0) => {
  const carried = fromJsonSchema(written);
  const accepts = (value) => Validator.of(carried.schema).accepts(value);
  expect([good.filter(accepts), bad.filter(accepts), carried.unchecked.length]).toEqual([good, [], unchecked]);
});

test('what is no schema is refused', () => {
  expect(() => carrySchema({ type: 'string' }, '')).toThrow('use jsonSchema()');
  expect(() => jsonSchema({ $ref: '#/nowhere' }, 1)).toThrow('which is not in it');
  expect(() => jsonSchema({ properties: { a: 1 } }, {})).toThrow('where a schema belongs');
  expect(() => jsonSchema({ pattern: '(' }, '')).toThrow('cannot be read');
  expect(() => jsonSchema({ type: 'string' }, 1)).toThrow('does not satisfy');
});

test('a credential is told by the end of its name, and a user may name more or fewer', () => {
  const secret = [
    'Authorization',
    'Set-Cookie',
    'accessToken',
    'x-csrftoken',
    'PHPSESSID',
    'session_id',
    'X-API-Key',
    'password2',
    'password_confirmation',
    'X-Hub-Signature-256',
    'x-auth',
  ];
  const plain = [
    'sessionType',
    'token_type',
    'signatureRequired',
    'access-control-allow-credentials',
    'nextPageToken',
    'author',
    'hasPassword',
    'pin',
  ];
  expect([...secret, ...plain].filter(isSecretName)).toEqual(secret);
  process.env.HANDFAST_SECRET_NAMES = 'pin, -session';
  const named = ['pin', 'session'].map(isSecretName);
  delete process.env.HANDFAST_SECRET_NAMES;
  expect(named).toEqual([true, false]);
});
