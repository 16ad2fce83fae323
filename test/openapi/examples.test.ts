import fc from 'fast-check';
import { parseOpenApi } from '../../src/analysis/openapi/load';
import { runs, seedOr } from '../support/search';
import { content, documentWith, INTEGER, object, pactWith, ref, STRING, verdictOf } from './documents';

const typed = (body: unknown, type = 'application/json') => ({ headers: { 'Content-Type': type }, body });
const matching = (path: string, match: string) => ({ matchingRules: { body: { [path]: { matchers: [{ match }] } } } });
const parameter = (where: string, schema: object, rest: object = {}, name = 'q') => ({
  parameters: [{ in: where, name, schema, ...rest }],
});
const listOf = (items: object) => ({ type: 'array', items });

const components = {
  schemas: {
    Name: STRING,
    Tree: object({ name: STRING, children: listOf(ref('Tree')) }),
    Pet: object({ kind: STRING }, { discriminator: { propertyName: 'kind' } }),
    Cat: { allOf: [ref('Pet'), object({ lives: INTEGER })] },
    Lion: { allOf: [ref('Pet'), object({ mane: {} })] },
    ...Object.fromEntries(
      Array.from({ length: 21 }, (_, n) => [
        `Twice${n}`,
        { allOf: n === 0 ? [] : [ref(`Twice${n - 1}`), ref(`Twice${n - 1}`)] },
      ]),
    ),
    Dog: object({ kind: STRING, breed: STRING }),
    Either: {
      oneOf: [ref('Cat'), ref('Dog')],
      discriminator: { propertyName: 'kind', mapping: { cat: 'Cat', dog: ref('Dog').$ref } },
    },
    Loop: { allOf: [ref('Loop'), object({ a: STRING })] },
    Ring: ref('Ring'),
    Contrary: { not: ref('Contrary') },
    Nest: listOf(ref('Nest')),
    Shape: { oneOf: [ref('Disc'), ref('Box')] },
    Disc: { allOf: [ref('Shape'), object({ radius: INTEGER })] },
    Box: { allOf: [ref('Shape'), object({ side: INTEGER })] },
    Fork: { anyOf: [object({ next: ref('Fork'), a: STRING }), object({ next: ref('Fork'), b: STRING })] },
  },
  securitySchemes: { token: { type: 'http', scheme: 'bearer' }, key: { type: 'apiKey', in: 'query', name: 'key' } },
};

function verdict(operation: object, request: object, response: object = {}, rest: object = {}): Promise<string> {
  const document = parseOpenApi(JSON.stringify(documentWith(operation, { components, ...rest })), 'api.json');
  return verdictOf(document, pactWith(request, response));
}
// These documents require no field, and changes.test.ts is about what else than the example they allow.
const reading = async (schema: unknown, body: unknown, response: object = {}, rest: object = {}) =>
  (await verdict({ responses: { 200: content(schema) } }, {}, { ...typed(body), ...response }, rest))
    .split(', ')
    .filter((finding) => !finding.startsWith('undecided schema-'))
    .join(', ');
const sending = (schema: unknown, body: unknown) => verdict({ requestBody: content(schema) }, typed(body));

const [REMOVED, TYPE, VALUE] = ['error field-removed', 'error type-changed', 'error value-not-allowed'];
const A = object({ a: STRING });

test.each<[string, unknown, unknown, string]>([
  ['a part of the fields', object({ a: STRING, b: STRING }, { required: ['b'] }), { a: 'x' }, ''],
  ['a removed field', A, { b: 'x' }, REMOVED],
  ['a removed field that is still required', { ...A, required: ['b'] }, { b: 'x' }, REMOVED],
  ['the last field removed', object({}), { b: 'x' }, REMOVED],
  ['a removed field of an open object', { ...A, additionalProperties: true }, { b: 1 }, REMOVED],
  ['a removed field where no type is written', { properties: { a: STRING } }, { b: 1 }, REMOVED],
  ['a removed field of a nullable object', { ...A, type: ['object', 'null'] }, { b: 1 }, REMOVED],
  ['a key that every object inherits', A, JSON.parse('{"__proto__":1,"constructor":1}'), `${REMOVED}, ${REMOVED}`],
  ['a free-form object', object({ a: { type: 'object' } }), { a: { b: 1 } }, 'undecided field-undocumented'],
  ['a map', { type: 'object', additionalProperties: INTEGER }, { b: 1 }, ''],
  ['a map of another type', { type: 'object', additionalProperties: STRING }, { b: 1 }, TYPE],
  ['keys by pattern', { ...A, patternProperties: { '^x-': INTEGER } }, { 'x-a': 1 }, ''],
  ['a write-only field', object({ a: { ...ref('Name'), writeOnly: true } }), { a: 'x' }, REMOVED],
  ['a deprecated field', object({ a: { ...ref('Name'), deprecated: true } }), { a: 'x' }, 'warning deprecated-field'],
  ['keywords beside a $ref', object({ a: { ...ref('Name'), maxLength: 1 } }), { a: 'xx' }, VALUE],
  ['false for an object', A, false, TYPE],
  ['null for text', A, { a: null }, TYPE],
  ['one fault in many items', listOf(STRING), [1, 2, 3], TYPE],
  ['a tuple', { prefixItems: [STRING, INTEGER] }, ['x', 'y'], TYPE],
  ['a cycle', ref('Tree'), { children: [{ children: [{ age: 1 }] }] }, REMOVED],
  ['an allOf that includes itself', ref('Loop'), { a: 'x' }, ''],
  ['fields from both parts of an allOf', { allOf: [A, object({ b: INTEGER })] }, { a: 'x', b: 1 }, ''],
  ['a field in no part of an allOf', { allOf: [A, object({ b: INTEGER })] }, { c: 1 }, REMOVED],
  ['a field that several branches share', { oneOf: [A, object({ a: STRING, b: STRING })] }, { a: 'x' }, ''],
  ['fields beside a oneOf', { ...A, oneOf: [object({ b: STRING })] }, { a: 'x', b: 'x' }, ''],
  ['fields of two branches', { oneOf: [A, object({ b: STRING })] }, { a: 'x', b: 'x' }, REMOVED],
  ['a mapped discriminator', ref('Either'), { kind: 'cat', lives: 9 }, ''],
  ["another branch's field", ref('Either'), { kind: 'dog', lives: 9 }, REMOVED],
  ['a branch that is gone', ref('Either'), { kind: 'fish' }, VALUE],
  ["a parent's discriminator", ref('Pet'), { kind: 'Cat', lives: 9 }, ''],
  ['a sibling of the one that is sent', ref('Cat'), { kind: 'Lion', mane: true }, REMOVED],
  ['parts that double at each level', ref('Twice20'), {}, 'unchecked too-complex'],
  [
    'a condition',
    { ...A, if: object({ a: { const: 'x' } }), then: object({ b: STRING }) },
    { a: 'y', b: 'x' },
    REMOVED,
  ],
  ['no schema', {}, { a: 1 }, 'unchecked body-undocumented'],
  ['a dangling $ref that is used', object({ a: ref('Gone') }), { a: 1 }, 'unchecked dangling-ref'],
  ['a dangling $ref that is not', object({ a: STRING, b: ref('Gone') }), { a: 'x' }, ''],
  ['a $ref to itself', ref('Ring'), {}, 'unchecked circular-ref'],
  ['what is no schema', object({ a: 'string' }), { a: 'x' }, 'unchecked invalid-openapi'],
  ['a $dynamicRef', { $dynamicRef: '#a' }, {}, 'unchecked unsupported-openapi'],
  [
    'too many alternatives',
    { allOf: Array.from({ length: 12 }, () => ({ oneOf: [A, A] })) },
    {},
    'unchecked too-complex',
  ],
  ['unions nested deeply', ref('Fork'), Array.from({ length: 40 }).reduce((next) => ({ next }), { c: 1 }), REMOVED],
])('a response with %s', async (_name, schema, body, expected) => {
  expect(await reading(schema, body)).toBe(expected);
});

test('a matcher says how much of the example counts', async () => {
  const status = object({ a: { enum: ['on'] } });
  expect(await reading(status, { a: 'x' })).toBe(VALUE);
  expect(await reading(status, { a: 'x' }, matching('$', 'type'))).toBe('warning unlikely-example');
  expect(await reading(A, { a: 1 }, matching('$', 'type'))).toBe(TYPE);
  expect(await reading(object({ a: { type: 'number' } }), { a: 1 }, matching('$.a', 'integer'))).toBe(TYPE);
  expect(await reading(A, { a: 'x' }, matching('$.a', 'unheard-of'))).toBe('unchecked unsupported-interaction');
});

test.each(['3.0.3', '3.1.0'])('nullable allows null in OpenAPI %s', async (openapi) => {
  expect(await reading(object({ a: { nullable: true, allOf: [ref('Name')] } }), { a: null }, {}, { openapi })).toBe('');
  expect(await reading(object({ a: { allOf: [ref('Name')] } }), { a: null }, {}, { openapi })).toBe(TYPE);
});

test.each<[string, object, unknown, string]>([
  ['a new required field', { allOf: [A, { required: ['b'] }] }, { a: 'x' }, 'error field-required'],
  ['a required read-only field', object({ id: { readOnly: true } }, { required: ['id'] }), {}, ''],
  ['a read-only field', object({ id: { readOnly: true } }), { id: 1 }, 'warning read-only-field'],
  ['a removed field', A, { b: 1 }, REMOVED],
  ['a further field where those are welcome', { ...A, additionalProperties: true }, { b: 1 }, ''],
  [
    'a field that a closed part refuses',
    { allOf: [{ ...A, additionalProperties: false }, object({ b: INTEGER })] },
    { b: 1 },
    VALUE,
  ],
  ['a field that needs another', { ...A, dependentRequired: { a: ['b'] } }, { a: 'x' }, 'error field-required'],
  ['a schema that denies itself', ref('Contrary'), {}, 'unchecked too-complex'],
  ['branches that extend their union', ref('Shape'), { radius: 1 }, 'undecided ambiguous-one-of'],
  ['two branches that fit', { oneOf: [A, object({ a: {} })] }, { a: 'x' }, 'undecided ambiguous-one-of'],
  ['a pattern of another language', object({ a: { pattern: '(?i)a' } }), { a: 'x' }, 'undecided unreadable-pattern'],
  [
    'a pattern that never ends',
    object({ a: { pattern: '^(a+)+$' } }),
    { a: `${'a'.repeat(60)}!` },
    'unchecked too-complex',
  ],
])('a request with %s', async (_name, schema, body, expected) => {
  expect(await sending(schema, body)).toBe(expected);
});

test.each<[object, unknown, unknown]>([
  [{ minimum: 1 }, 1, 0],
  [{ maximum: 1, exclusiveMaximum: true }, 0, 1],
  [{ exclusiveMinimum: 1 }, 2, 1],
  [{ multipleOf: 0.1 }, 0.3, 0.35],
  [{ format: 'int32' }, 1, 2 ** 31],
  [{ format: 'date' }, '2024-01-02', 'today'],
  [{ maxLength: 1 }, '😀', 'ab'],
  [{ pattern: '^\\p{L}$' }, 'é', '1'],
  [{ minItems: 1 }, [1], []],
  [{ uniqueItems: true }, [1, 2], [1, 1]],
  [{ contains: STRING }, [1, 'x'], [1]],
  [{ maxProperties: 0 }, {}, { a: 1 }],
  [{ propertyNames: { maxLength: 1 } }, { a: 1 }, { ab: 1 }],
  [{ not: STRING }, 1, 'x'],
  [{ const: { a: 1 } }, { a: 1 }, { a: 2 }],
])('%j is held against a request', async (schema, good, bad) => {
  expect(await sending(object({ a: schema }), { a: good })).toBe('');
  expect(await sending(object({ a: schema }), { a: bad })).toBe(VALUE);
});

const REQUIRED = { required: true };
const FORM = 'application/x-www-form-urlencoded';
const secured = { security: [{ token: [] }, { key: [] }] };
const answering = (...keys: (number | string)[]) => ({ responses: Object.fromEntries(keys.map((key) => [key, {}])) });
const giving = (response: object) => ({ responses: { 200: response } });
const anySuccess = { matchingRules: { status: { matchers: [{ match: 'statusCode', status: 'success' }] } } };

test.each<[string, object, object, object, string]>([
  ['another method', {}, { method: 'PUT' }, {}, 'error operation-removed'],
  ['a 404 from no operation', {}, { path: '/gone' }, { status: 404 }, 'undecided operation-removed'],
  ['a deprecated operation', { deprecated: true }, {}, {}, 'warning deprecated-operation'],
  ['a required query parameter', parameter('query', STRING, REQUIRED), {}, {}, 'error parameter-required'],
  ['a required header', parameter('header', STRING, REQUIRED), {}, {}, 'error parameter-required'],
  ['a header in another case', parameter('header', INTEGER, REQUIRED), { headers: { Q: '1' } }, {}, ''],
  ['a cookie', parameter('cookie', INTEGER, REQUIRED), { headers: { Cookie: 'a=b; q=x' } }, {}, TYPE],
  ['an unlisted header', {}, { headers: { 'X-Trace': '1' } }, {}, ''],
  ['a removed parameter', {}, { query: 'q=1' }, {}, 'error parameter-removed'],
  [
    'a deprecated parameter',
    parameter('query', STRING, { deprecated: true }),
    { query: 'q=1' },
    {},
    'warning deprecated-parameter',
  ],
  ['a parameter with no name', { parameters: [{ in: 'query' }] }, {}, {}, 'unchecked invalid-openapi'],
  ['a path parameter of another type', parameter('path', { type: 'boolean' }, {}, 'id'), {}, {}, TYPE],
  ['a list of lists without end', parameter('query', ref('Nest')), { query: 'q=1' }, {}, 'unchecked too-complex'],
  ['a repeated parameter', parameter('query', listOf(INTEGER)), { query: 'q=1&q=2' }, {}, ''],
  ['a list for one value', parameter('query', INTEGER), { query: 'q=1&q=2' }, {}, TYPE],
  ['a list with commas', parameter('query', listOf(INTEGER), { explode: false }), { query: 'q=1,2' }, {}, ''],
  ['a deep object', parameter('query', object({ a: INTEGER }), { style: 'deepObject' }), { query: 'q[a]=x' }, {}, TYPE],
  [
    'an exploded object',
    parameter('query', object({ a: INTEGER })),
    { query: 'a=1&b=2' },
    {},
    'error parameter-removed',
  ],
  [
    'JSON in a parameter',
    { parameters: [{ in: 'query', name: 'q', ...content(A) }] },
    { query: 'q={"a":1}' },
    {},
    TYPE,
  ],
  ['no credentials', secured, {}, {}, 'error credentials-required'],
  [
    'credentials of another scheme',
    secured,
    { headers: { Authorization: 'Basic x' } },
    {},
    'error credentials-required',
  ],
  ['one of the credentials', secured, { query: 'key=1' }, {}, ''],
  ['an unknown scheme', { security: [{ gone: [] }] }, {}, {}, 'undecided credentials-undocumented'],
  ['a 401 without credentials', { ...secured, ...answering(401) }, {}, { status: 401 }, ''],
  ['a 400 for a wrong body', { requestBody: content(A), ...answering(400) }, typed({ a: 1 }), { status: 400 }, ''],
  [
    'a 404 without credentials',
    { ...secured, ...answering(404) },
    {},
    { status: 404 },
    'undecided credentials-required',
  ],
  [
    'a 413 for a long body',
    { requestBody: content({ maxItems: 0 }), ...answering(413) },
    typed([1]),
    { status: 413 },
    '',
  ],
  ['a required body', { requestBody: { ...content(A), ...REQUIRED } }, {}, {}, 'error body-required'],
  [
    'a form',
    { requestBody: content(object({ a: INTEGER, b: listOf(INTEGER) }), FORM) },
    typed('a=x&b=1', FORM),
    {},
    TYPE,
  ],
  ['a form where JSON is taken', { requestBody: content(A) }, typed('a=x', FORM), {}, 'error content-type-removed'],
  ['a status that is gone', answering(201), {}, {}, 'error status-removed'],
  ['a range of statuses', answering('2XX'), {}, {}, ''],
  ['a matcher for the status', answering(201), {}, anySuccess, ''],
  ['a success beside default', answering(201, 'default'), {}, {}, 'error status-removed'],
  ['a success of which only errors are left', { responses: { default: content(A) } }, {}, {}, 'error status-removed'],
  ['an error by default', answering(200, 'default'), {}, { status: 404 }, 'undecided status-by-default'],
  ['a body that is gone', {}, {}, typed({ a: 'x' }), 'error body-removed'],
  ['a range of types', giving(content(A, 'application/*')), {}, typed({ a: 1 }), TYPE],
  ['a type in +json', giving(content(A, 'application/hal+json')), {}, typed({ a: 1 }, 'application/hal+json'), TYPE],
  ['JSON of another type', giving(content(A, 'application/hal+json')), {}, typed({}), 'error content-type-removed'],
  [
    'another version of a type',
    giving(content(A, 'text/x;v=2')),
    {},
    typed('x', 'text/x;v=1'),
    'error content-type-removed',
  ],
  [
    'a type that is not accepted',
    giving(content(A)),
    { headers: { Accept: 'text/csv' } },
    {},
    'error content-type-removed',
  ],
  ['XML', giving(content(A, 'text/xml')), {}, typed('<a/>', 'text/xml'), 'unchecked unsupported-body'],
  ["a framework's response header", {}, {}, { headers: { ETag: 'a', Date: 'x' } }, 'undecided header-undocumented'],
  [
    'a response header of another type',
    giving({ headers: { total: { schema: INTEGER } } }),
    {},
    { headers: { Total: 'x' } },
    TYPE,
  ],
])('an interaction with %s', async (_name, operation, request, response, expected) => {
  expect(await verdict(operation, request, response)).toBe(expected);
});

test('removing a field breaks just those that read it, however the schema is put together', async () => {
  const names = fc.subarray(['a', 'b', 'c', 'd'], { minLength: 1 });
  const wrappers = fc.array(fc.constantFrom('allOf', 'oneOf', 'anyOf'), { maxLength: 3 });
  const property = fc.asyncProperty(names, names, wrappers, async (kept, read, keywords) => {
    const whole: object = { allOf: kept.map((name) => object({ [name]: STRING }, { required: [name] })) };
    const schema = keywords.reduce((inner, key) => ({ [key]: key === 'allOf' ? [inner] : [INTEGER, inner] }), whole);
    const lost = read.filter((name) => !kept.includes(name));
    const body = Object.fromEntries(read.map((name) => [name, 'x']));
    expect(await reading(schema, body)).toBe(lost.map(() => REMOVED).join(', '));
  });
  await fc.assert(property, { seed: seedOr(7), numRuns: runs(60) });
});
