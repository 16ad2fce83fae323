import { z } from 'zod';
import { eachLike, like, regex, schema } from '../../src';
import {
  answer,
  BEARER,
  blocking,
  type Change,
  field,
  giving,
  listing,
  NULLABLE,
  parameter,
  Pet,
  pets,
  routes,
  secured,
  taking,
  UUID,
  whole,
  withHeader,
  words,
  WORDS,
} from './changes';
import { content, documentWith, INTEGER, object, ref, STRING } from './documents';
import { recordedFindings } from './recorded';

const BREAKS: [...Change, string][] = [
  ['a like() field turns nullable', {}, { body: like({ a: 'x' }) }, answer(STRING), answer(NULLABLE), 'schema-null'],
  [
    'an exact field turns optional',
    {},
    { body: { a: 'x' } },
    answer(STRING),
    giving(object({ a: STRING })),
    'schema-absent',
  ],
  [
    'a like() field gains a type',
    {},
    { body: like({ a: 'x' }) },
    answer(STRING),
    answer({ type: ['string', 'integer'] }),
    'schema-type',
  ],
  [
    "a list's items turn nullable",
    {},
    { body: { a: eachLike('x') } },
    answer(WORDS),
    answer({ items: NULLABLE }),
    'schema-null',
  ],
  [
    'an envelope turns nullable',
    {},
    { body: { a: { b: schema(z.int(), 1) } } },
    answer(whole({ b: INTEGER })),
    answer(whole({ b: INTEGER }, { nullable: true })),
    'schema-null',
  ],
  [
    "a value beyond a pattern's words",
    {},
    { body: { a: regex(/x|y/, 'x') } },
    answer(words('x', 'y')),
    answer(words('x', 'y', 'z')),
    'schema-enum',
  ],
  [
    'one more value beside many that were in doubt',
    {},
    { body: { a: regex(/x+/, 'x') } },
    answer(words(...'xabcde')),
    answer(words(...'xabcdf')),
    'schema-enum',
  ],
  [
    'another pattern than the matcher has',
    {},
    { body: { a: regex(/A-\d+/, 'A-1') } },
    answer({ ...STRING, pattern: '^A-\\d+$' }),
    answer({ ...STRING, pattern: '^[AB]-\\d+$' }),
    'schema-format',
  ],
  [
    'a format that Handfast does not know',
    {},
    field(z.uuid(), UUID),
    answer({ ...STRING, format: 'uuid' }),
    answer({ ...STRING, format: 'ksuid' }),
    'schema-undecided',
  ],
  [
    'more values under a refinement',
    {},
    field(z.string().refine(Boolean), 'x'),
    answer(words('x')),
    answer(words('x', 'y')),
    'schema-undecided',
  ],
  [
    'another type under custom code',
    {},
    field(z.custom(), 'x'),
    answer(STRING),
    answer(INTEGER),
    'type-changed,schema-undecided',
  ],
  [
    'null under custom code',
    {},
    field(z.custom(), 'x'),
    answer(STRING),
    answer(NULLABLE),
    'schema-null,schema-undecided',
  ],
  [
    'seconds for a coerced date',
    {},
    field(z.coerce.date(), '2024-01-02'),
    answer({ ...STRING, format: 'date' }),
    answer(INTEGER),
    'type-changed,schema-undecided',
  ],
  [
    'a field of a loose object goes',
    {},
    { body: schema(z.looseObject({}), { a: 'x' }) },
    answer(STRING),
    giving(whole({ b: STRING })),
    'field-removed',
  ],
  [
    'a new subtype of a parent',
    {},
    { body: schema(Pet, { kind: 'Cat', Cat: 9 }) },
    pets('Cat', 'Dog'),
    pets('Cat', 'Dog', 'Fish'),
    'schema-arm',
  ],
  [
    'a success without a body',
    {},
    { body: { a: 'x' } },
    answer(STRING),
    giving(whole({ a: STRING }), { 202: {} }),
    'status-added',
  ],
  ['a second success', {}, {}, listing(200), listing(200, 202), 'status-added'],
  ['a listed error goes', {}, { status: 404 }, listing(200, 404), listing(200), 'unlisted-error-status'],
  [
    "a framework's header that was listed goes",
    {},
    { headers: { ETag: 'a' } },
    withHeader({}),
    withHeader(),
    'header-removed',
  ],
  [
    'a header turns optional',
    {},
    { headers: { ETag: 'a' } },
    withHeader({ required: true }),
    withHeader({}),
    'schema-absent',
  ],
  [
    'a route goes that a placeholder absorbs',
    { path: '/items/x1' },
    {},
    routes('/items/x1', '/items/{id}'),
    routes('/items/{id}'),
    'operation-removed',
  ],
  [
    'an optional header is renamed',
    { headers: { 'X-Tenant': 'a' } },
    {},
    parameter('header', 'X-Tenant', STRING),
    parameter('header', 'Org', STRING),
    'parameter-removed',
  ],
  [
    'a cookie is renamed',
    { headers: { Cookie: 'a=1' } },
    {},
    parameter('cookie', 'a', STRING),
    parameter('cookie', 'b', STRING),
    'parameter-removed',
  ],
  [
    'a parameter changes its case',
    { query: { page: '1' } },
    {},
    parameter('query', 'page', INTEGER),
    parameter('query', 'Page', INTEGER),
    'parameter-case',
  ],
  ['a client certificate', {}, {}, documentWith(), secured({ type: 'mutualTLS' }), 'client-certificate'],
  [
    'another scope',
    BEARER,
    {},
    secured({ type: 'oauth2' }, ['read']),
    secured({ type: 'oauth2' }, ['admin']),
    'scope-required',
  ],
  [
    'a lower bound than the schema has',
    field(z.int().max(100), 2),
    {},
    taking({ ...INTEGER, maximum: 100 }),
    taking({ ...INTEGER, maximum: 10 }),
    'schema-bound',
  ],
  [
    'a lower bound where the schema has none',
    field(z.string(), 'x'),
    {},
    taking({ ...STRING, maxLength: 50 }),
    taking({ ...STRING, maxLength: 5 }),
    'schema-undecided',
  ],
  [
    'a new bound on a like() in a request',
    { body: like({ a: 'x' }) },
    {},
    taking(STRING),
    taking({ ...STRING, maxLength: 5 }),
    'schema-undecided',
  ],
  ['a list of values for any text', field(z.string(), 'x'), {}, taking(STRING), taking(words('x')), 'schema-undecided'],
  [
    'a format for an example',
    { body: { a: '30s' } },
    {},
    taking(STRING),
    taking({ ...STRING, format: 'duration' }),
    'value-not-allowed',
  ],
  [
    'an unknown format for an example',
    { body: { a: 'x' } },
    {},
    taking(STRING),
    taking({ ...STRING, format: 'iban' }),
    'value-undecided',
  ],
  [
    'items that must differ',
    field(z.array(z.string()), ['x']),
    {},
    taking(WORDS),
    taking({ ...WORDS, uniqueItems: true }),
    'schema-undecided',
  ],
  [
    'a bound on a coerced query value',
    { query: { n: schema(z.coerce.number().max(99), '1') } },
    {},
    parameter('query', 'n', { type: 'number' }),
    parameter('query', 'n', { type: 'number', maximum: 9 }),
    'schema-bound',
  ],
  [
    "a value of a path's placeholder goes",
    { path: '/items/{k}', params: { k: schema(z.enum(['a1', 'b1']), 'a1') } },
    {},
    parameter('path', 'id', words('a1', 'b1')),
    parameter('path', 'id', words('a1')),
    'schema-enum',
  ],
  [
    'a value of a deep object goes',
    { query: { 'f[a]': schema(z.enum(['x', 'y']), 'x') } },
    {},
    parameter('query', 'f', object({ a: words('x', 'y') }), { style: 'deepObject' }),
    parameter('query', 'f', object({ a: words('x') }), { style: 'deepObject' }),
    'schema-enum',
  ],
  [
    'a repeated name is to be joined',
    { query: { q: ['a', 'b'] } },
    {},
    parameter('query', 'q', WORDS),
    parameter('query', 'q', WORDS, { explode: false }),
    'style-changed',
  ],
  [
    'a list of which the example has one item is to be joined',
    { query: { q: schema(z.array(z.string()), ['a']) } },
    {},
    parameter('query', 'q', WORDS),
    parameter('query', 'q', WORDS, { explode: false }),
    'style-changed',
  ],
  [
    'a joined value is to be repeated',
    { query: { q: 'a,b' } },
    {},
    parameter('query', 'q', WORDS, { explode: false }),
    parameter('query', 'q', WORDS),
    'style-changed',
  ],
];

test.each(BREAKS)('it is found when %s', async (_name, request, response, before, after, codes) => {
  expect(await blocking(request, response, before, before)).toEqual([]);
  expect((await blocking(request, response, after, before)).join()).toBe(codes);
});

const ASP_NET = { info: { title: 'Shop | v1', version: '1' } };

test.each<Change>([
  [
    'a field is added',
    {},
    { body: like({ a: 'x' }) },
    giving(object({ a: NULLABLE })),
    giving(object({ a: NULLABLE, b: STRING }, { required: ['b'] })),
  ],
  [
    'a schema moves to the components',
    {},
    { body: like({ a: 'x' }) },
    answer(NULLABLE),
    giving(whole({ a: ref('A') }), {}, { components: { schemas: { A: NULLABLE } } }),
  ],
  [
    'a value that was in doubt goes',
    {},
    { body: { a: regex(/x+/, 'x') } },
    answer(words('x', 'y', 'z')),
    answer(words('x', 'y')),
  ],
  ["the example's value goes", {}, field(z.enum(['x', 'y']), 'x'), answer(words('x', 'y')), answer(words('y'))],
  ["a pattern's example goes", {}, { body: { a: regex(/x|y/, 'x') } }, answer(words('x', 'y')), answer(words('y'))],
  ["the example's arm goes", {}, { body: schema(Pet, { kind: 'Cat', Cat: 9 }) }, pets('Cat', 'Dog'), pets('Dog')],
  ['null goes', {}, field(z.string().nullable(), null), answer(NULLABLE), answer(STRING)],
  ['a prepared migration happens', {}, field(z.coerce.number(), '1'), answer(STRING), answer(INTEGER)],
  [
    'fewer values under a refinement',
    {},
    field(z.string().refine(Boolean), 'x'),
    answer(words('x', 'y')),
    answer(words('x')),
  ],
  [
    'nothing changes under a refinement',
    {},
    field(z.string().refine(Boolean), 'x'),
    answer({ ...STRING, format: 'slug' }),
    answer({ ...STRING, format: 'slug', description: 'A' }),
  ],
  [
    'a bound is loosened',
    field(z.string(), 'x'),
    {},
    taking({ ...STRING, maxLength: 5 }),
    taking({ ...STRING, maxLength: 50 }),
  ],
  ['a request may have more values', field(z.string(), 'x'), {}, taking(words('x')), taking(words('x', 'y'))],
  ['an error was never listed', {}, { status: 404 }, listing(200), listing(200, 422)],
  ['a placeholder is renamed', { path: '/items/mug' }, {}, routes('/items/{id}'), routes('/items/{key}')],
  [
    'a header like an unlisted one is added',
    { headers: { 'X-Trace': 'a' } },
    {},
    documentWith(),
    parameter('header', 'X-Trace-Id', STRING),
  ],
  ['a scope is dropped', BEARER, {}, secured({ type: 'oauth2' }, ['a', 'b']), secured({ type: 'oauth2' }, ['a'])],
  [
    'ASP.NET changes a case',
    { query: { page: '1' } },
    {},
    parameter('query', 'page', INTEGER),
    { ...parameter('query', 'Page', INTEGER), ...ASP_NET },
  ],
  ['ASP.NET spells a path in capitals', {}, {}, documentWith(), { ...routes('/Items/{id}'), ...ASP_NET }],
])('nothing is refused when %s', async (_name, request, response, before, after) => {
  expect(await blocking(request, response, after, before)).toEqual([]);
});

test('a field that FastAPI leaves out of required is in doubt, and no break', async () => {
  const severities = async (title: string) =>
    (await recordedFindings({}, field(z.string(), 'x'), giving(object({ a: STRING }), {}, { info: { title } }))).map(
      ({ severity }) => severity,
    );
  expect([await severities('FastAPI'), await severities('Shop')]).toEqual([['undecided'], ['error']]);
});

test('a field with a default is always sent by FastAPI and Fastify, and by others only if it is required', async () => {
  const withDefault = (title: string) => giving(object({ a: { ...STRING, default: '' } }), {}, { info: { title } });
  const reads = field(z.string(), 'x');
  expect(await recordedFindings({}, reads, withDefault('FastAPI'))).toEqual([]);
  const fastify = giving(object({ a: { ...STRING, default: '' } }), { 404: { description: 'Default Response' } });
  expect(await recordedFindings({}, reads, fastify)).toEqual([]);
  expect(await blocking({}, reads, withDefault('Shop'), answer(STRING))).toEqual(['schema-undecided']);
});

describe('fields of an example that the document does not require', () => {
  const fields = { a: STRING, b: STRING, c: STRING, d: STRING, e: STRING };
  const reads = { body: like({ a: 'x', b: 'x', c: 'x', d: 'x', e: 'x' }) };
  const requiring = (...required: string[]) => giving(object(fields, { required }));

  test('are told one by one up to three', async () => {
    const findings = await recordedFindings({}, reads, requiring('a', 'b'));
    expect(findings.map(({ pactPlace }) => pactPlace)).toEqual(['c', 'd', 'e'].map((key) => `response.body.${key}`));
  });

  test('are one finding from four on', async () => {
    expect(await recordedFindings({}, reads, requiring('a'))).toMatchObject([
      { severity: 'undecided', pactPlace: 'response.body', message: expect.stringContaining('$.b, $.c, $.d, $.e,') },
    ]);
  });

  test('do not hide a change among more than a thousand others', async () => {
    const many = Object.fromEntries(Array.from({ length: 1200 }, (_, index) => [`f${index}`, STRING]));
    const body = like(Object.fromEntries(Object.keys(many).map((key) => [key, 'x'])));
    const [before, after] = [['f1199'], []].map((required) => giving(object(many, { required })));
    expect(await blocking({}, { body }, after, before)).toEqual(['schema-undecided']);
    expect(await blocking({}, { body }, after, after)).toEqual([]);
  });

  test('do not hide one that has just turned optional', async () => {
    expect(await recordedFindings({}, reads, requiring(), requiring('c'))).toMatchObject([
      { pactPlace: 'response.body.c', isNew: true },
      { pactPlace: 'response.body', isNew: false },
    ]);
  });
});

test.each([
  ['no content', {}],
  ['a class without decorators', content(object({}))],
])('a body with %s is unchecked for NestJS, and gone for others', async (_name, response) => {
  const severities = async (operationId: string) =>
    (await recordedFindings({}, { body: { a: 'x' } }, documentWith({ operationId, responses: { 200: response } }))).map(
      ({ severity }) => severity,
    );
  expect([await severities('ItemsController_find'), await severities('find')]).toEqual([['unchecked'], ['error']]);
});

test('an error whose body was never described is in doubt, and one that lost it is a break', async () => {
  const described = documentWith({ responses: { 404: content(whole({ a: STRING })) } });
  const expected = { status: 404, body: { a: 'x' } };
  expect(await blocking({}, expected, listing(404), listing(404))).toEqual([]);
  expect(await blocking({}, expected, listing(404), described)).toEqual(['body-removed']);
});

test("a field that a consumer's schema reads gets a hint at its new name", async () => {
  const reads = { body: schema(z.object({ price: z.int() }), { price: 1 }) };
  expect(await recordedFindings({}, reads, giving(whole({ prices: INTEGER })))).toMatchObject([
    { code: 'schema-field-removed', message: expect.stringContaining('Was it renamed to "prices"?') },
  ]);
});
