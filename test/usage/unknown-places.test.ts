import * as z from 'zod';
import * as z3 from 'zod/v3';
import { arrayContaining, eachKeyLike, eachLike, jsonSchema, jsonString, like, schema } from '../../src';
import { parseOpenApi } from '../../src/analysis/openapi/load';
import { askField } from '../../src/analysis/usage/ask-field';
import { usageOf } from '../../src/analysis/usage/list-usage';
import { reportUsage } from '../../src/analysis/usage/usage';
import { readPact } from '../../src/core/pact/read';
import { pactText } from '../stub/support';
import { document, http, recorded, used, verdict } from './support';

const MUG = { name: 'Mug' };
const NAMED = { name: z.string() };
const Named = z.object(NAMED);
const parsed = z.string().transform((text) => JSON.parse(text));
const questions = ['price', '$.a.price', 'a[*].price', 'response.a.price'];

describe('below $.a, a price', () => {
  test.each<[string, unknown]>([
    ['an empty list', []],
    ['like() of an empty list', like([])],
    ['a list of empty lists', [[]]],
    ['a list of nulls', [null]],
    ['null', null],
    ['an empty object', {}],
    ['eachKeyLike()', eachKeyLike('x', like(1))],
    ['a loose object', schema(z.looseObject(NAMED), MUG)],
    ['a catchall', schema(Named.catchall(z.unknown()), MUG)],
    ['a loose object in a list', schema(z.array(z.looseObject(NAMED)), [MUG])],
    ['a loose arm that the example does not take', schema(z.union([z.string(), z.looseObject(NAMED)]), 'x')],
    ['a loose side of an intersection', schema(Named.and(z.looseObject({ b: z.string().optional() })), MUG)],
    ['a loose object under a catch', schema(z.looseObject(NAMED).catch(MUG), MUG)],
    ['a loose record', schema(z.looseRecord(z.enum(['name']), z.string()), MUG)],
    ["zod 3's passthrough", schema(z3.object({ name: z3.string() }).passthrough(), MUG)],
    ['additionalProperties', jsonSchema({ type: 'object', properties: { name: {} }, additionalProperties: true }, MUG)],
    ['anything but null', jsonSchema({ not: { type: 'null' } }, MUG)],
    ['a record', schema(z.record(z.string(), z.string()), MUG)],
    ['z.any()', schema(z.any(), MUG)],
    ['z.json()', schema(z.json(), 'x')],
    ['z.custom()', schema(z.custom(Boolean), MUG)],
    ['a list of anything', schema(z.array(z.unknown()), [])],
    [
      'a preprocess',
      schema(
        z.preprocess((value) => value, Named),
        MUG,
      ),
    ],
    ['JSON in a string', like('{"name":"Mug"}')],
    ['JSON in a string, twice', JSON.stringify('{"name":"Mug"}')],
    ['JSON in base64', btoa('{"name":"Mug"}')],
    ['XML in a string', '<?xml version="1.0"?><a/>'],
    ['a parsed string', schema(parsed.pipe(Named), '{"name":"Mug"}')],
    ['a parsed string that is null', schema(parsed.nullable(), null)],
    ['jsonString() of a loose object', jsonString(schema(z.looseObject(NAMED), MUG))],
    ['jsonString() of an empty list', jsonString([])],
    ['jsonString() of a record', jsonString(eachKeyLike('x', like(1)))],
  ])('cannot be ruled out for %s', (_, a) => {
    const pact = recorded({ a, b: { name: 'x' } });
    expect(questions.map((field) => verdict(pact, field))).toEqual(questions.map(() => 'undecided'));
    expect(verdict(pact, '$.b.price')).toBe('free');
  });

  test.each<[string, unknown]>([
    ['a list with an item', eachLike(MUG)],
    ['a list with a null and an item', [null, MUG]],
    ['an empty list under a schema', schema(z.array(Named), [])],
    ['null under a schema', schema(Named.nullable(), null)],
    ['an empty object under a schema', schema(Named.partial(), {})],
    [
      'a plain transform',
      schema(
        Named.transform(({ name }) => name),
        MUG,
      ),
    ],
    [
      'a string that becomes a date',
      schema(
        z.string().transform((text) => new Date(text)),
        '2024-01-31',
      ),
    ],
    ['jsonString()', jsonString(like(MUG))],
    ['jsonString() of a schema', jsonString(schema(z.array(Named), []))],
    ['jsonString() in jsonString()', jsonString({ inner: jsonString(MUG) })],
    ['a matcher beside a schema', arrayContaining({ id: like(1), b: schema(Named, MUG) })],
  ])('is free for %s', (_, a) => {
    expect(questions.map((field) => verdict(recorded({ a }), field))).toEqual(questions.map(() => 'free'));
  });

  test('is used where the schema in a jsonString() names it', () => {
    const inner = jsonString(schema(Named.extend({ price: z.number().optional() }), MUG));
    expect(questions.map((field) => verdict(recorded({ a: inner }), field))).toEqual(questions.map(() => 'used'));
    expect(verdict(recorded(eachLike({ a: jsonString({ b: inner }) })), '$[*].a.b.price')).toBe('used');
  });
});

test('a loose object hides nothing below a field that has a schema of its own', () => {
  const pact = recorded(schema(z.looseObject({ maker: Named }), { maker: MUG }));
  expect(['$.maker.price', '$.seller.price'].map((field) => verdict(pact, field))).toEqual(['free', 'undecided']);
});

describe('an empty list', () => {
  const [none, some] = [{ body: { lines: [] } }, { body: { lines: [MUG] } }];

  test('is filled in by another example of the same call', () => {
    expect(verdict(used([http('GET /a/1', none), http('GET /a/2', some)]), 'price')).toBe('free');
  });

  test.each([
    ['operation', http('POST /b', some, { body: { method: 'list' } })],
    ['status', http('POST /a', { ...some, status: 400 }, { body: { method: 'list' } })],
    ['procedure', http('POST /a', some, { body: { method: 'find' } })],
  ])('is not filled in by another %s', (_, other) => {
    expect(verdict(used([http('POST /a', none, { body: { method: 'list' } }), other]), 'price')).toBe('undecided');
  });

  test("is not filled in by another consumer's or another version's example", () => {
    const pacts = [used([http('GET /a', none)]), used([http('GET /a', some)])];
    expect(askField(pacts, { field: 'price' })).toMatchObject({
      doubts: [{ reason: 'may read it below response $.lines[*], where the example is an empty list' }],
      advice: [expect.stringMatching(/^Ask web, or narrow/), expect.stringContaining('a fuller example')],
    });
  });

  test('counts in a request and in a message too', () => {
    expect(verdict(used([http('POST /a', {}, none)]), 'price')).toBe('undecided');
    const messages = [{ description: 'paid', contents: none.body }];
    const text = JSON.stringify({ ...JSON.parse(pactText([])), messages });
    expect(verdict({ pact: readPact(text, 'pact.json'), versions: [] }, 'price')).toBe('undecided');
  });
});

test('a document says whether the field can be below a null', () => {
  const ask = (body: object) => verdict(used([http('GET /api/products/1', { body })]), 'name', { document });
  expect([{ cost: null }, { maker: null }, { extra: null }, { undocumented: null }].map(ask)).toEqual([
    'free',
    ...['undecided', 'undecided', 'undecided'],
  ]);
  const { unused } = usageOf([used([http('GET /api/products/1', { body: { maker: null } })])], document);
  expect(unused.fields.map(({ path }) => path)).not.toContain('$.maker.name');
});

test('a request that has a content type and shows no body may send anything', () => {
  const pact = used([http('POST /a', {}, { headers: { 'Content-Type': 'application/json' } })]);
  expect([verdict(pact, 'price'), verdict(used([http('POST /a')]), 'price')]).toEqual(['undecided', 'free']);
});

describe('a pact that Handfast recorded', () => {
  const pactWith = (handfast: object, version = '3.0.0', more = {}) => {
    const json = JSON.parse(pactText([http('GET /a', { body: MUG }, {}, more)], { version }));
    const text = JSON.stringify({ ...json, metadata: { ...json.metadata, handfast } });
    return { pact: readPact(text, 'pact.json'), versions: [] };
  };

  test.each([
    ['says that it lost its schemas', { recording: { lostSchemas: true } }, 'undecided'],
    ['is V3 from a release that did not say', {}, 'undecided'],
    ['had no schemas to lose', { recording: { whole: true } }, 'free'],
  ])('and that %s', (_, handfast, expected) => {
    const verdicts = ['$.price', 'name'].map((field) => verdict(pactWith(handfast), field));
    expect(verdicts).toEqual([expected, 'used']);
  });

  test('before loose objects were noted gets a warning, and frees nothing if the question is strict', () => {
    const response = [{ at: ['body'], schema: { properties: { name: { type: 'string' } } }, example: MUG }];
    const ask = (handfast: object, strict = false) => {
      const pacts = [pactWith(handfast, '3.0.0', { comments: { handfast: { version: 1, response } } })];
      return reportUsage({ provider: 'shop', pacts, notes: [] }, { field: 'price', strict });
    };
    expect(ask({}).notes.join()).toContain('did not note which objects are loose');
    expect(ask({ recording: {} }).notes.join()).not.toContain('loose');
    expect([ask({}, true), ask({ recording: {} }, true)]).toMatchObject([
      { verdict: 'undecided' },
      { verdict: 'free' },
    ]);
  });
});

test.each([
  ['$dynamicRef', { $dynamicRef: '#item' }],
  ['a type that does not exist', { type: 'Object', properties: { name: {} } }],
  ['no schema at all', 'Item'],
])('a document with %s for the items of an empty list rules no field out there', (_, items) => {
  const verdictWith = (item: unknown) => {
    const properties = { price: { type: 'number' }, lines: { type: 'array', items: { allOf: [item] } } };
    const responses = { 200: { content: { 'application/json': { schema: { properties } } } } };
    const text = JSON.stringify({ openapi: '3.1.0', paths: { '/a': { get: { responses } } } });
    return verdict(recorded({ lines: [] }), 'price', { document: parseOpenApi(text, 'api.json') });
  };
  expect([items, { properties: { name: { type: 'string' } } }].map(verdictWith)).toEqual(['undecided', 'free']);
});
