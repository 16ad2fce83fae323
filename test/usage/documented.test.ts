import * as z from 'zod';
import { jsonSchema, like, schema } from '../../src';
import { parseOpenApi } from '../../src/analysis/openapi/load';
import { usageOf } from '../../src/analysis/usage/list-usage';
import { content, object, ref, STRING } from '../openapi/documents';
import { http, recorded, used, verdict } from './support';

const PRICED = object({ price: STRING });
const ID = { id: 'a' };

function documentOf(operation: object, schemas: object = {}, rest: object = {}) {
  const paths = { '/a': { get: { responses: { 200: content(object({ id: STRING })) }, ...operation } } };
  return parseOpenApi(JSON.stringify({ openapi: '3.1.0', paths, components: { schemas }, ...rest }), 'api.json');
}
const answering = (body: object, schemas?: object) => documentOf({ responses: { 200: content(body) } }, schemas);
const taking = (...parameters: object[]) => documentOf({ parameters });
const unusedIn = (pact, document) =>
  usageOf([pact], document).unused.fields.map(({ part, path, shared }) => `${part} ${path}${shared ? ' shared' : ''}`);

describe('below a null, the document', () => {
  const extending = (parent: string, fields: object) => ({ allOf: [ref(parent), object(fields)] });
  const schemas = {
    Pet: object({ id: STRING }, { discriminator: { propertyName: 'id' } }),
    Cat: extending('Pet', {}),
    Lion: extending('Cat', { price: STRING }),
    Dog: extending('Pet', {}),
    Priced: PRICED,
  };
  const answerFor = (a: object) =>
    verdict(recorded({ a: null }), 'price', { document: answering(object({ a, price: STRING }), schemas) });

  test.each([
    { type: 'object', additionalProperties: true },
    { type: 'object', required: ['id'] },
    { type: 'array', items: true },
    { enum: [{ price: 'a' }] },
    object({ id: STRING }, { unevaluatedProperties: STRING }),
    object({ id: STRING }, { dependentSchemas: { id: PRICED } }),
    object({ id: STRING }, { dependencies: { id: PRICED, price: ['id'] } }),
    object({ id: STRING }, { if: PRICED }),
    { type: 'array', items: STRING, contains: PRICED },
    { type: 'array', items: [STRING], additionalItems: PRICED },
    { ...STRING, contentSchema: PRICED },
    { oneOf: [object({ id: STRING })], discriminator: { propertyName: 'id', mapping: { a: 'Priced' } } },
    object({ id: STRING }, { discriminator: { propertyName: 'id' } }),
    ref('Pet'),
    ref('Cat'),
    ref('Gone'),
  ])('leaves room for a field with %j', (a) => expect(answerFor(a)).toBe('undecided'));

  test.each([
    { oneOf: [{ const: 'a' }, { const: null }] },
    { allOf: [object({ id: STRING }), { description: 'An item' }] },
    { allOf: [{ type: 'number' }, { minimum: 1 }] },
    ref('Dog'),
  ])('rules it out with %j', (a) => expect(answerFor(a)).toBe('free'));

  test('may have the very schema that another place is asked about', () => {
    const ask = (a: object) =>
      verdict(recorded({ a: null, b: ID }), '$.b.price', {
        document: answering(object({ a, b: ref('Priced') }), schemas),
      });
    expect([ask(ref('Priced')), ask(PRICED)]).toEqual(['undecided', 'free']);
  });
});

describe('the document has its own name for', () => {
  const statuses = (...keys: string[]) => documentOf({ responses: Object.fromEntries(keys.map((key) => [key, {}])) });
  const sending = (request: object) => used([http('GET /a', { body: ID }, request)]);
  const eitherStatus = { matchingRules: { status: { matchers: [{ match: 'statusCode', status: [200, 201] }] } } };

  test.each([
    ['a range', used([http('GET /a', { status: 404 })]), statuses('4XX'), 'status.4XX'],
    ['the default', used([http('GET /a', { status: 404 })]), statuses('default'), 'status.default'],
    ["a matcher's status", used([http('GET /a', eitherStatus)]), statuses('200', '201'), 'status.201'],
    [
      'a range beside a broken response',
      used([http('GET /a', { status: 404 })]),
      documentOf({ responses: { 200: ref('Gone'), '4XX': {} } }),
      'status.4XX',
    ],
    [
      'an object in another case',
      sending({ query: { 'filter[id]': ['1'] } }),
      taking({ in: 'query', name: 'Filter', style: 'deepObject', schema: object({ id: STRING }) }),
      'query.Filter.id',
    ],
    [
      'an object of parameters',
      sending({ query: { page: ['1'] } }),
      taking({ in: 'query', name: 'paging', schema: object({ page: STRING }) }),
      'query.paging',
    ],
    ['a list', sending({ query: { 'tags[]': ['1'] } }), taking({ in: 'query', name: 'tags[]' }), 'query.tags[]'],
    ['a cookie', sending({ headers: { Cookie: 'SID=1' } }), taking({ in: 'cookie', name: 'SID' }), 'SID'],
    ['a parameter in another case', sending({ query: { size: ['1'] } }), taking({ in: 'query', name: 'Size' }), 'Size'],
    [
      'a map of parameters',
      sending({ query: { colour: ['red'] } }),
      taking({ in: 'query', name: 'rest', schema: { type: 'object', additionalProperties: STRING } }),
      'query.rest',
    ],
  ])('%s', (_name, pact, document, field) => {
    expect(verdict(pact, field, { document })).toBe('used');
    expect(unusedIn(pact, document)).toEqual([]);
  });

  test('a path in ASP.NET', () => {
    const document = documentOf({}, {}, { info: { title: 'Shop | v1' } });
    expect(verdict(used([http('GET /A', { body: ID })]), 'id', { document, operation: 'GET /a' })).toBe('used');
  });

  test.each([
    { name: 'filter', style: 'deepObject', schema: object({ size: STRING }) },
    { name: 'filter[size]' },
    { name: 'filter', ...content(object({ size: STRING })) },
  ])('a field of a parameter in %j', (parameter) => {
    const document = taking({ in: 'query', ...parameter });
    const answers = ['filter[size]', 'filter.size'].map((field) => verdict(recorded(ID), field, { document }));
    expect(answers).toEqual(['free', 'free']);
  });
});

describe('the list of what is unused', () => {
  test('marks a field that is used deep in a recursive schema', () => {
    const document = answering(ref('Node'), { Node: object({ price: STRING, next: ref('Node') }) });
    const pact = recorded({ next: { next: { next: { price: 'a' } } } });
    expect(unusedIn(pact, document)).toEqual(['response $.next.price shared', 'response $.price shared']);
  });

  test('leaves out a field that is never sent', () => {
    const document = answering(object({ id: STRING, name: STRING, b: { ...STRING, writeOnly: true }, c: false }));
    expect(unusedIn(recorded(ID), document)).toEqual(['response $.name']);
  });
});

test('a broken operation that nobody uses keeps no question from its answer', () => {
  const paths = {
    '/a': { get: { responses: { 200: content(PRICED) } } },
    '/b': { get: { parameters: [ref('Gone')] } },
  };
  expect(verdict(recorded(ID), 'price', { document: documentOf({}, {}, { paths }) })).toBe('free');
});

describe('without a document, a price', () => {
  const Named = { type: 'object', properties: { id: STRING } };
  const labels = z.preprocess((tags: { label: string }[]) => tags.map(({ label }) => label), z.array(z.string()));
  const sorted = (query: object) => recorded(ID, { query });
  const posted = (body: unknown) => recorded(ID, { method: 'POST', body });
  const ruled = (path: string, body: unknown) =>
    used([http('GET /a', { body, matchingRules: { body: { [path]: { matchers: [{ match: 'type' }] } } } })]);

  test.each([
    ['a preprocess of an empty list', recorded(schema(z.object({ tags: labels }), { tags: [] }))],
    [
      'a transform of encoded text that no example shows',
      recorded(schema(z.object({ a: z.base64().transform(atob).optional() }), {})),
    ],
    ['unevaluatedProperties', recorded(jsonSchema({ ...Named, unevaluatedProperties: true }, ID))],
    ['unevaluatedItems', recorded(jsonSchema({ prefixItems: [STRING], unevaluatedItems: PRICED }, ['a']))],
    ["Pact JVM's rule for a map", ruled('$.a.*', { a: { b: ID } })],
    ["Relay's persisted query", posted({ doc_id: '1', variables: { id: 'a' } })],
    [
      "a sort whose example is in another parameter's enum",
      sorted({ sort: like('id'), within: schema(z.enum(['id']), 'id') }),
    ],
    ['a sort with a free arm', sorted({ sort: schema(z.union([z.literal('id'), z.string()]), 'id') })],
    ['a sort that no example shows', posted(schema(z.object({ q: z.int(), sort: z.string().optional() }), { q: 1 }))],
    [
      'a record of sort orders',
      posted(schema(z.object({ q: z.int(), orderBy: z.record(z.string(), z.enum(['asc'])).optional() }), { q: 1 })),
    ],
    [
      'a sort with an open pattern',
      posted(schema(z.object({ q: z.int(), sort: z.string().regex(/^-/).optional() }), { q: 1 })),
    ],
    ['a list of sort orders', posted({ sort: [{ property: like('id') }] })],
    ['a filter that takes a field', sorted({ 'filter[0][field]': like('id') })],
    ['a persisted query without variables', recorded(ID, { method: 'POST', path: '/graphql', body: { id: 'a' } })],
    ['a sort of any value', posted(schema(z.object({ q: z.int(), sort: z.unknown().optional() }), { q: 1 }))],
    ['an empty list of fields', posted(schema(z.object({ fields: z.array(z.string()) }), { fields: [] }))],
  ])('is in doubt beside %s', (_name, pact) => expect(verdict(pact, 'price')).toBe('undecided'));

  test.each([
    ["a rule for the fields of a list's items", ruled('$.a[*].*', { a: [ID] })],
    ['a filter on another field', sorted({ 'filter[status]': like('open') })],
    [
      'a sort of constants',
      sorted({ sort: jsonSchema({ ...STRING, oneOf: [{ const: 'id' }, { const: 'name' }] }, 'id') }),
    ],
    ['a template with variables', posted({ id: 'welcome', variables: { name: 'a' } })],
    ['a scalar variable that is null', posted({ query: 'query($after: String) { id }', variables: { after: null } })],
    ['a remark in an allOf', recorded(jsonSchema({ allOf: [Named, { description: 'An item' }] }, ID))],
    ['a record that lists its keys', recorded(schema(z.partialRecord(z.enum(['id', 'name']), z.string()), ID))],
  ])('is free beside %s', (_name, pact) => expect(verdict(pact, 'price')).toBe('free'));
});

test.each([
  [{ query: { 'created.gte': '1' } }, 'query.created.gte'],
  [{ query: { 'page[size]': '1' } }, "query['page[size]']"],
  [{ method: 'POST', body: { 'size[cm]': 1 } }, "$['size[cm]']"],
])('an odd name in %j is found as %s', (request, field) => {
  expect(verdict(recorded(ID, request), field)).toBe('used');
});

describe('with a document, no doubt comes from', () => {
  test('a record in the body, for a header', () => {
    const document = documentOf({ responses: { 200: { headers: { ETag: {} } } } });
    const pact = recorded(schema(z.object({ tags: z.record(z.string(), z.string()) }), { tags: ID }));
    expect([verdict(pact, 'header.ETag'), verdict(pact, 'header.ETag', { document })]).toEqual(['undecided', 'free']);
  });

  test('a loose object, below a field that has a schema of its own', () => {
    const pact = recorded(schema(z.looseObject({ item: z.object({ id: z.string() }) }), { item: ID }));
    expect(verdict(pact, '$.item.price', { document: answering(object({ item: PRICED })) })).toBe('free');
  });

  test('a field of that name under another status', () => {
    const responses = { 200: content(object({ price: STRING, item: ref('Priced') })), 404: content(ref('Priced')) };
    expect(
      verdict(recorded({ price: 'a' }), '$.item.price', { document: documentOf({ responses }, { Priced: PRICED }) }),
    ).toBe('free');
  });
});

test("a subtype has none of its siblings' fields", () => {
  const Pet = object({ id: STRING }, { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'id' } });
  const schemas = {
    Pet,
    Cat: { allOf: [ref('Pet'), object({ lives: STRING })] },
    Dog: { allOf: [ref('Pet'), PRICED] },
  };
  expect(unusedIn(recorded(ID), answering(ref('Dog'), schemas))).toEqual(['response $.price']);
});
