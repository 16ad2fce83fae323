import { z } from 'zod';
import { decimal, eachLike, jsonString, like, regex, schema } from '../../src';
import { loadOpenApi, parseOpenApi } from '../../src/analysis/openapi/load';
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
  routes,
  secured,
  taking,
  UUID,
  whole,
  withHeader,
  words,
  WORDS,
} from './changes';
import { content, documentWith, INTEGER, object, pactWith, ref, STRING, verdictOf } from './documents';
import { folderWith } from './folder';
import { recordedFindings } from './recorded';

const reading = (body: unknown) => ({ body });
const arm = (kind: string, fields: object, required = Object.keys(fields)) =>
  object({ kind: words(kind), ...fields }, { required: ['kind', ...required] });
const either = (...oneOf: object[]) => giving({ oneOf });
const refined = (zod: z.ZodType, a: unknown) => field(zod.refine(Boolean), a);
const holding = (fields: object) => answer({ ...STRING, contentSchema: whole(fields) });
const body = (described: object, type?: string) => documentWith({ requestBody: content(described, type) });
const query = (described: object, rest: object = {}) => parameter('query', 'a', described, rest);
const queries = (...parameters: object[]) =>
  documentWith({ parameters: parameters.map((one) => ({ in: 'query', ...one })) });
const joined = (items: object = STRING, rest: object = {}) =>
  query({ type: 'array', items }, { explode: false, ...rest });
const at = (template: string, described: Record<string, object> = {}, rest: object = {}) => {
  const parameters = Object.entries(described).map(([name, one]) => ({ in: 'path', name, schema: one, ...rest }));
  return { ...documentWith(), paths: { [template]: { post: { parameters, responses: { 200: {} } } } } };
};
const SCHEMES = { o: { type: 'oauth2' }, m: { type: 'mutualTLS' }, k: { type: 'apiKey', in: 'header', name: 'X-Key' } };
const asking = (security: object[], more: object = {}) =>
  documentWith({ security }, { components: { securitySchemes: { ...SCHEMES, ...more } } });
const family = (root: string, mapping: object, more: object = {}) => {
  const Pet = whole({ kind: STRING }, { discriminator: { propertyName: 'kind', mapping } });
  return giving(ref(root), {}, { components: { schemas: { Pet, Cat: { allOf: [ref('Pet'), object({})] }, ...more } } });
};
const CAT = reading(schema(z.object({ kind: z.literal('cat') }), { kind: 'cat' }));
const upload = (disposition: string, text: string) => ({
  headers: { 'Content-Type': 'multipart/form-data; boundary=b' },
  bytes: Buffer.from(`--b\r\nContent-Disposition: form-data; name="a"${disposition}\r\n\r\n${text}\r\n--b--\r\n`),
});
const form = (a: object) => body(object({ a }), 'multipart/form-data');
const FILE = { ...STRING, format: 'binary' };
const NUMBER = { type: 'number' };
const Small = schema(z.int().max(100), 1);
const ofType = (type: string) => documentWith({ responses: { 200: content(whole({ a: STRING }), type) } });
const NOT_FOUND = { status: 404, body: like({ a: 'x' }) };
const failing = (response: object, status = '404') => documentWith({ responses: { 200: {}, [status]: response } });
const CORS = 'Access-Control-Allow-Origin';
const cors = (header?: object) => documentWith({ responses: { 200: { headers: { [CORS]: header } } } });
const A = whole({ a: STRING });

const [CARD, BANK] = ['card', 'iban'].map((key) => (a: object) => whole({ [key]: STRING, a }));
const conditional = (Then: object) =>
  documentWith(
    { requestBody: content(object({ a: STRING }, { if: {}, then: ref('Then') })) },
    { components: { schemas: { Then } } },
  );
const refusing = (operation: object, rest: object = {}) =>
  documentWith(
    { responses: { 200: {}, 401: {}, 403: {} }, ...operation },
    { components: { securitySchemes: SCHEMES }, ...rest },
  );
const methods = (...names: string[]) => ({
  ...documentWith(),
  paths: { '/items/{id}': Object.fromEntries(names.map((name) => [name, { responses: { 200: {} } }])) },
});
const listOf = (items: object) => ({ type: 'array', items });

const BREAKS: Record<string, [...Change, string][]> = {
  'an old doubt does not hide it': [
    [
      'an enum grows in a field that a preprocess renames',
      {},
      reading(
        schema(
          z.preprocess((value) => value, z.object({ aB: z.string().optional() })),
          { a_b: 'x' },
        ),
      ),
      giving(whole({ a_b: words('x') })),
      giving(whole({ a_b: words('x', 'y') })),
      'schema-undecided',
    ],
    [
      'null moves between arms without a tag',
      {},
      reading(like({ card: 'x', a: 'x' })),
      either(CARD(STRING), BANK(NULLABLE)),
      either(CARD(NULLABLE), BANK(STRING)),
      'schema-null',
    ],
    [
      'what a condition refers to changes',
      field(z.string(), 'x'),
      {},
      conditional({}),
      conditional(object({ a: { maxLength: 5 } })),
      'schema-undecided',
    ],
    [
      'a field turns optional that another arm lacks',
      {},
      reading(like({ kind: 'cat', a: 'x' })),
      either(arm('cat', { a: STRING }), arm('dog', {})),
      either(arm('cat', { a: STRING }, []), arm('dog', {})),
      'schema-absent',
    ],
    [
      'null moves from one arm to another',
      {},
      reading(like({ kind: 'cat', a: 'x' })),
      either(arm('cat', { a: STRING }), arm('dog', { a: NULLABLE }), arm('eel', { a: STRING })),
      either(arm('cat', { a: NULLABLE }), arm('dog', { a: STRING }), arm('eel', { a: STRING })),
      'schema-null',
    ],
    [
      'one more arm without a tag allows null',
      {},
      reading(like({ a: 'x' })),
      either(A, A, whole({ a: NULLABLE })),
      either(A, whole({ a: NULLABLE }), whole({ a: NULLABLE })),
      'schema-null',
    ],
    [
      'an enum grows in a refined object',
      {},
      refined(z.object({ b: z.string() }), { b: 'x' }),
      answer(whole({ b: words('x') })),
      answer(whole({ b: words('x', 'y') })),
      'schema-undecided',
    ],
    [
      'an enum grows in a refined list',
      {},
      refined(z.array(z.string()), ['x']),
      answer({ items: words('x') }),
      answer({ items: words('x', 'y') }),
      'schema-undecided',
    ],
    [
      'the example of a refined value is ruled out',
      {},
      refined(z.number(), 5),
      answer(NUMBER),
      answer({ ...NUMBER, maximum: 0 }),
      'value-not-allowed',
    ],
    [
      'a field of JSON in a text is renamed',
      {},
      reading({ a: jsonString({ b: like('x') }) }),
      holding({ b: STRING }),
      holding({ c: STRING }),
      'field-removed',
    ],
    [
      'a scope changes beside a certificate',
      BEARER,
      {},
      asking([{ o: ['read'], m: [] }]),
      asking([{ o: ['admin'], m: [] }]),
      'scope-required',
    ],
    [
      'a number in a query gets a lower bound',
      { query: { a: regex('\\d+', '1') } },
      {},
      query({ ...INTEGER, maximum: 100 }),
      query({ ...INTEGER, maximum: 50 }),
      'schema-undecided',
    ],
    [
      'a condition changes',
      field(z.string(), 'x'),
      {},
      taking({ ...STRING, not: { const: 'y' } }),
      taking({ ...STRING, not: { const: 'z' } }),
      'schema-undecided',
    ],
    [
      'an unlisted optional field comes to be rejected',
      reading(schema(z.object({ b: z.string().optional() }), {})),
      {},
      taking(STRING),
      taking(STRING, { additionalProperties: false }),
      'request-undecided',
    ],
  ],
  'the consumer gets other values than it knows': [
    [
      'a coerced boolean turns into words',
      {},
      field(z.coerce.boolean(), true),
      answer({ type: 'boolean' }),
      answer(words('true', 'false')),
      'schema-type',
    ],
    [
      'all values under a catch are renamed',
      {},
      field(z.enum(['x', 'y']).catch('y'), 'x'),
      answer(words('x', 'y')),
      answer(words('X', 'Y')),
      'schema-enum',
    ],
    [
      'the words of a like() are renamed',
      {},
      reading(like({ a: 'x' })),
      answer(words('x')),
      answer(words('X')),
      'unlikely-example',
    ],
    [
      'a like() gets another format',
      {},
      reading(like({ a: UUID })),
      answer({ ...STRING, format: 'uuid' }),
      answer({ ...STRING, format: 'date' }),
      'unlikely-example',
    ],
    ['a decimal turns whole', {}, reading({ a: decimal(1.5) }), answer(NUMBER), answer(INTEGER), 'type-changed'],
    [
      "an optional field leaves the example's arm",
      {},
      reading(schema(z.object({ kind: z.string(), a: z.string().optional() }), { kind: 'cat', a: 'x' })),
      either(arm('cat', { a: STRING }), arm('dog', { a: STRING })),
      either(arm('cat', {}), arm('dog', { a: STRING })),
      'field-removed',
    ],
    [
      'a subtype that is used alone gets another tag',
      {},
      reading({ kind: 'cat' }),
      family('Cat', { cat: 'Cat' }),
      family('Cat', { feline: 'Cat' }),
      'value-not-allowed',
    ],
    [
      'a subtype gets a subtype',
      {},
      CAT,
      family('Pet', { cat: 'Cat' }),
      family('Pet', { cat: 'Cat' }, { Lion: { allOf: [ref('Cat'), object({})] } }),
      'schema-undecided',
    ],
  ],
  'what the consumer sends is lost or refused': [
    [
      'a value of a record that lists its keys is narrowed',
      reading(schema(z.partialRecord(z.enum(['a']), z.enum(['x', 'y'])), { a: 'x' })),
      {},
      taking(words('x', 'y')),
      taking(words('x')),
      'schema-enum',
    ],
    [
      'a list of files turns into texts',
      upload('; filename="a"', 'x'),
      {},
      form(listOf(FILE)),
      form(listOf(STRING)),
      'part-undecided',
    ],
    [
      'a field turns read-only',
      reading({ a: 'x' }),
      {},
      taking(STRING),
      taking({ ...STRING, readOnly: true }),
      'read-only-field',
    ],
    [
      'a field that no example shows turns read-only',
      reading(schema(z.object({ a: z.string().optional() }), {})),
      {},
      taking(STRING),
      taking({ ...STRING, readOnly: true }),
      'read-only-field',
    ],
    [
      'a field of an open object is renamed',
      reading({ a: 'x' }),
      {},
      taking(STRING, { additionalProperties: true }),
      body(object({ b: STRING }, { additionalProperties: true })),
      'field-undocumented',
    ],
    ['a body is no longer described', reading({ a: 'x' }), {}, taking(STRING), body({}), 'body-undocumented'],
    [
      'an object needs a field',
      reading(schema(z.object({ a: z.string().optional() }), { a: 'x' })),
      {},
      taking(STRING),
      taking(STRING, { minProperties: 1 }),
      'schema-undecided',
    ],
    [
      'a field that may be sent needs another',
      reading(schema(z.object({ a: z.string().optional() }), {})),
      {},
      taking(STRING),
      taking(STRING, { dependentRequired: { a: ['b'] } }),
      'schema-undecided',
    ],
    ['a text part turns into a file', upload('', 'x'), {}, form(STRING), form(FILE), 'part-undecided'],
    ['a file turns into a text part', upload('; filename="a"', 'x'), {}, form(FILE), form(STRING), 'part-undecided'],
    [
      'a field of a JSON part turns into text',
      upload('', '{"b":1}'),
      {},
      form(whole({ b: INTEGER })),
      form(whole({ b: STRING })),
      'type-changed',
    ],
    [
      'a request that is meant to fail is taken',
      reading({}),
      { status: 400 },
      documentWith({ requestBody: content(A), responses: { 400: {} } }),
      documentWith({ requestBody: content(object({})), responses: { 400: {} } }),
      'request-accepted',
    ],
  ],
  'a parameter is read in another way': [
    [
      'a renamed one has the name of some key',
      { headers: { 'X-Key': 'a' } },
      {},
      refusing({ parameters: [{ in: 'header', name: 'X-Key' }] }),
      refusing({}),
      'parameter-removed',
    ],
    [
      'a word of a joined text in an enum goes',
      { query: { a: schema(z.enum(['x,y', 'x,z']), 'x,y') } },
      {},
      joined(words('x', 'y', 'z')),
      joined(words('x', 'y')),
      'value-not-allowed',
    ],
    [
      'two placeholders change places and spelling',
      { path: '/x/y' },
      {},
      at('/{aId}/{bId}'),
      at('/{b_id}/{a_id}'),
      'parameter-moved',
    ],
    [
      'any word must be a number, beside a fixed segment like it',
      { path: regex('/1/\\w+', '/1/1') },
      {},
      at('/1/{id}', { id: STRING }),
      at('/1/{id}', { id: INTEGER }),
      'schema-undecided',
    ],
    [
      'a map takes a renamed parameter',
      { query: { a: 'x' } },
      {},
      queries({ name: 'a' }, { name: 'rest', schema: { type: 'object' } }),
      queries({ name: 'b' }, { name: 'rest', schema: { type: 'object' } }),
      'field-undocumented',
    ],
    [
      'commas give way to bars',
      { query: { a: 'x,y' } },
      {},
      joined(),
      joined(STRING, { style: 'pipeDelimited' }),
      'style-changed',
    ],
    ['a list turns into one text', { query: { a: 'x,y' } }, {}, joined(), query(STRING), 'style-changed'],
    [
      'the items of an eachLike() are joined',
      { query: { a: eachLike('x') } },
      {},
      query(WORDS),
      joined(),
      'style-changed',
    ],
    [
      'a joined list loses a word',
      { query: { a: schema(z.enum(['x', 'y']), 'x') } },
      {},
      joined(words('x', 'y')),
      joined(words('x')),
      'schema-type',
    ],
    [
      'a placeholder gets a style',
      {},
      {},
      at('/items/{id}', { id: INTEGER }),
      at('/items/{id}', { id: INTEGER }, { style: 'matrix' }),
      'style-changed',
    ],
    [
      "a word of the path's pattern goes",
      { path: regex('/items/(x|y)', '/items/x') },
      {},
      at('/items/{id}', { id: words('x', 'y') }),
      at('/items/{id}', { id: words('x') }),
      'schema-undecided',
    ],
    [
      'one of two placeholders with one example gets a bound',
      { path: '/{a}/{b}', params: { a: Small, b: Small } },
      {},
      at('/{a}/{b}', { b: INTEGER }),
      at('/{a}/{b}', { b: { ...INTEGER, maximum: 5 } }),
      'schema-bound',
    ],
    ['two placeholders change places', { path: '/x/y' }, {}, at('/{a}/{b}'), at('/{b}/{a}'), 'parameter-moved'],
    [
      "a placeholder takes a removed operation's ending",
      { path: '/items/1:export' },
      {},
      routes('/items/{id}', '/items/{id}:export'),
      routes('/items/{id}'),
      'operation-removed',
    ],
    [
      'a placeholder in another segment takes the path',
      { path: '/users/settings' },
      {},
      routes('/users/{id}', '/{a}/settings'),
      routes('/{a}/settings'),
      'operation-removed',
    ],
  ],
  'the consumer is not let in or not answered': [
    [
      'another scheme reads the same token',
      BEARER,
      {},
      asking([{ o: [] }], { admin: SCHEMES.o }),
      asking([{ admin: [] }], { admin: SCHEMES.o }),
      'scope-required',
    ],
    [
      'a scope changes, and anonymous callers are let in',
      BEARER,
      {},
      asking([{ o: ['read'] }]),
      asking([{ o: ['admin'] }, {}]),
      'scope-required',
    ],
    [
      'no credentials are needed where a 401 is expected',
      {},
      { status: 401 },
      refusing({ security: [{ k: [] }], requestBody: { required: true } }),
      refusing({ requestBody: { required: true } }),
      'request-accepted',
    ],
    [
      'a method is served where a 405 is expected',
      {},
      { status: 405 },
      methods('get'),
      methods('get', 'post'),
      'request-accepted',
    ],
    [
      'a scope gives way to either of two others',
      BEARER,
      {},
      asking([{ o: ['read'] }]),
      asking([{ o: ['write'] }, { o: ['admin'] }]),
      'scope-required',
    ],
    [
      'an optional key is renamed',
      { headers: { 'X-Key': 'a' } },
      {},
      asking([{ k: [] }, {}]),
      asking([{ k: [] }, {}], { k: { ...SCHEMES.k, name: 'X-Token' } }),
      'credentials-ignored',
    ],
    [
      'Authorization is required as a parameter',
      {},
      {},
      documentWith(),
      parameter('header', 'Authorization', STRING, { required: true }),
      'credentials-required',
    ],
    [
      'a status is left to its range',
      {},
      { status: 404 },
      documentWith({ responses: { 404: {}, '4XX': {} } }),
      failing({}, '4XX'),
      'status-by-range',
    ],
    [
      'a range of successes has another body',
      {},
      reading({ a: 'x' }),
      giving(A),
      giving(A, { '2XX': content(whole({ b: STRING })) }),
      'status-added',
    ],
    [
      'a field of another success turns nullable',
      {},
      reading({ a: 'x' }),
      giving(A, { 201: content(A) }),
      giving(A, { 201: content(whole({ a: NULLABLE })) }),
      'schema-null',
    ],
    [
      'the accepted version of a type goes',
      { headers: { Accept: 'application/json;v=1' } },
      reading({ a: 'x' }),
      ofType('application/json;v=1'),
      ofType('application/json;v=2'),
      'content-type-removed',
    ],
    [
      'a listed header of CORS goes',
      {},
      { headers: { [CORS]: '*' } },
      cors({ required: true }),
      cors(),
      'header-undocumented',
    ],
  ],
};

describe.each(Object.entries(BREAKS))('%s', (_kind, changes) => {
  test.each(changes)('when %s', async (_name, request, response, before, after, code) => {
    expect(await blocking(request, response, before, before)).toEqual([]);
    expect(await blocking(request, response, after, before)).toEqual([code]);
  });
});

test.each<Change>([
  ['a scheme is renamed', BEARER, {}, asking([{ o: ['read'] }]), asking([{ oauth: ['read'] }], { oauth: SCHEMES.o })],
  [
    'every arm gains a constant',
    {},
    reading(like({ a: 'x' })),
    either(arm('cat', { a: NULLABLE }), arm('dog', { a: STRING })),
    either(arm('cat', { a: NULLABLE, b: words('b') }), arm('dog', { a: STRING, b: words('b') })),
  ],
  [
    "a request's arms change places",
    reading(like({ kind: 'cat' })),
    {},
    body({ oneOf: [arm('cat', {}), arm('dog', {})] }),
    body({ oneOf: [arm('dog', {}), arm('cat', {})] }),
  ],
  [
    'a nested optional field is in one arm only',
    {},
    field(z.object({ b: z.string().optional() }), {}),
    answer(whole({ b: STRING })),
    either(arm('cat', { a: whole({ b: STRING }) }), arm('dog', { a: whole({ c: STRING }) })),
  ],
  [
    'a preprocess renames an optional field',
    {},
    reading(
      schema(
        z.preprocess((value) => value, z.object({ payState: z.string().optional() })),
        { pay_state: 'a' },
      ),
    ),
    giving(whole({ pay_state: STRING })),
    giving(whole({ pay_state: STRING })),
  ],
  [
    'a subtype that is used alone gets a fuller view',
    {},
    CAT,
    family('Cat', { cat: 'Cat' }),
    family('Cat', { cat: 'Cat' }, { Detail: { allOf: [ref('Cat'), A] } }),
  ],
  [
    'a tag is a number',
    reading({ kind: 1 }),
    {},
    body({}),
    documentWith(
      { requestBody: content(ref('Cat')) },
      {
        components: {
          schemas: {
            Pet: whole({ kind: INTEGER }, { discriminator: { propertyName: 'kind', mapping: { 1: 'Cat' } } }),
            Cat: { allOf: [ref('Pet'), object({})] },
          },
        },
      },
    ),
  ],
  ['a condition gets a description', field(z.string(), 'x'), {}, conditional({}), conditional({ description: 'Then' })],
  ['a part may be a file too', upload('', 'x'), {}, form(STRING), form({ anyOf: [STRING, FILE] })],
  [
    'a text that looks like JSON may be an object too',
    upload('', '{}'),
    {},
    form(STRING),
    form({ anyOf: [STRING, A] }),
  ],
  [
    'digits in a path become an integer',
    { path: regex('/items/[0-9]+', '/items/1') },
    {},
    at('/items/{id}', { id: STRING }),
    at('/items/{id}', { id: INTEGER }),
  ],
  [
    "a server's variable moves into the path",
    { path: '/acme/items' },
    {},
    { ...at('/items'), servers: [{ url: '/acme' }] },
    at('/{tenant}/items'),
  ],
  [
    'a cookie is listed in another case',
    { headers: { Cookie: 'a=1' } },
    {},
    parameter('cookie', 'A', STRING),
    parameter('cookie', 'A', STRING),
  ],
  [
    'a scope is added where a 403 is expected',
    BEARER,
    { status: 403 },
    refusing({ security: [{ o: ['a'] }] }),
    refusing({ security: [{ o: ['a', 'b'] }] }),
  ],
  ['another method is added where a 405 is expected', {}, { status: 405 }, methods('get'), methods('get', 'put')],
  ['another success gains the body', {}, reading({ a: 'x' }), giving(A, { 202: {} }), giving(A, { 202: content(A) })],
  [
    'a doubt leaves one success and stays in another',
    {},
    reading({ a: 'x' }),
    giving(whole({ a: NULLABLE }), { 201: content(whole({ a: NULLABLE })) }),
    giving(A, { 201: content(whole({ a: NULLABLE })) }),
  ],
  [
    'the arms of a union change places',
    {},
    reading(like({ kind: 'cat', a: 'x' })),
    either(arm('cat', { a: STRING }), arm('dog', {})),
    either(arm('dog', {}), arm('cat', { a: STRING })),
  ],
  [
    'a field that a refined object drops gets wider',
    {},
    refined(z.object({ b: z.string() }), { b: 'x' }),
    answer(whole({ b: STRING, c: STRING })),
    answer(whole({ b: STRING, c: NULLABLE })),
  ],
  [
    'a refined value keeps its condition',
    {},
    refined(z.string(), 'x'),
    answer({ ...STRING, not: { const: 'y' } }),
    answer({ ...STRING, not: { const: 'y' }, maxLength: 9 }),
  ],
  [
    'a placeholder with a doubt is renamed',
    { path: '/items/{id}', params: { id: Small } },
    {},
    at('/items/{id}', { id: { ...INTEGER, minimum: 1 } }),
    at('/items/{key}', { key: { ...INTEGER, minimum: 1 } }),
  ],
  [
    'a word of a path becomes a listed value',
    { path: '/items/daily' },
    {},
    at('/items/daily'),
    at('/items/{period}', { period: words('daily') }),
  ],
  [
    "an object's fields become parameters",
    { query: { a: like('1') } },
    {},
    queries({ name: 'page', schema: object({ a: INTEGER }) }),
    query(INTEGER),
  ],
  [
    'a required object has only optional fields',
    {},
    {},
    documentWith(),
    query(object({ page: INTEGER }), { required: true }),
  ],
  [
    'one exact item gets another separator',
    { query: { a: 'x' } },
    {},
    joined(),
    joined(STRING, { style: 'pipeDelimited' }),
  ],
  [
    'a list may be longer',
    reading({ a: eachLike('x') }),
    {},
    taking({ ...WORDS, maxItems: 10 }),
    taking({ ...WORDS, maxItems: 100 }),
  ],
  [
    'an enum is written as constants',
    field(z.string(), 'x'),
    {},
    taking(words('x', 'y')),
    taking({ oneOf: [{ const: 'x' }, { const: 'y' }] }),
  ],
  [
    'a condition starts from a field that is never sent',
    reading(like({ a: 'x' })),
    {},
    taking(STRING),
    taking(STRING, { dependentRequired: { b: ['c'] }, if: { required: ['b'] } }),
  ],
  [
    'a header becomes a security scheme',
    { headers: { 'X-Key': 'a' } },
    {},
    parameter('header', 'X-Key', STRING),
    asking([{ k: [] }]),
  ],
  [
    'a key is no longer asked for',
    { query: { key: 'a' } },
    {},
    secured({ type: 'apiKey', in: 'query', name: 'key' }),
    documentWith(),
  ],
  ['another scope will do too', BEARER, {}, asking([{ o: ['read'] }]), asking([{ o: ['admin'] }, { o: ['read'] }])],
  ['an error comes to be listed', {}, NOT_FOUND, listing(200), listing(200, 404)],
  ['errors come to be described by default', {}, NOT_FOUND, listing(200), failing(content(A), 'default')],
  ['a status gives way to a new range', {}, { status: 404 }, listing(404), failing({}, '4XX')],
  ['a header comes to be listed', {}, { headers: { ETag: like('a') } }, withHeader(), withHeader({ schema: STRING })],
  ['a header of CORS comes to be listed', {}, { headers: { [CORS]: '*' } }, cors(), cors({})],
  ['a request comes to be described as any object', reading({ a: 'x' }), {}, body({}), body({ type: 'object' })],
  ['a number turns whole', {}, reading(like({ a: 1.5 })), answer(NUMBER), answer(INTEGER)],
  [
    'a word under like() gets a format',
    {},
    reading(like({ a: 'x' })),
    answer(STRING),
    answer({ ...STRING, format: 'uuid' }),
  ],
  [
    'a record gets a named key',
    {},
    field(z.record(z.string(), z.string()), { de: 'x' }),
    answer({ type: 'object', additionalProperties: STRING }),
    answer(object({ en: STRING }, { additionalProperties: STRING })),
  ],
  [
    "an error's type becomes problem+json",
    {},
    NOT_FOUND,
    failing(content(A)),
    failing(content(A, 'application/problem+json')),
  ],
])('nothing is refused when %s', async (_name, request, response, before, after) => {
  expect(await blocking(request, response, after, before)).toEqual([]);
});

test('a break is new, though a doubt stood in its place', async () => {
  const findings = await recordedFindings(
    {},
    field(z.uuid(), UUID),
    answer({ ...STRING, format: 'ulid' }),
    answer(STRING),
  );
  expect(findings).toMatchObject([{ severity: 'error', isNew: true }]);
});

test('--base-path is not advised for an operation that has moved', async () => {
  const under = (url: string) => documentWith({}, { servers: [{ url }] });
  const advice = async (earlier?: object) =>
    (await recordedFindings({ path: '/v1/items/1' }, {}, under('/v2'), earlier))[0].message;
  expect(await advice()).toContain('--base-path /v1');
  expect(await advice(under('/v1'))).not.toContain('--base-path');
});

test.each([
  ['a mapping', { cat: ref('Cat').$ref }, 'cat'],
  ['its name', undefined, 'Cat'],
])('a subtype in a file of its own has its tag by %s, also once it is published', async (_name, mapping, kind) => {
  const schemas = { Cat: { $ref: 'feline.json' } };
  const union = { oneOf: [ref('Cat')], discriminator: { propertyName: 'kind', mapping } };
  const file = folderWith({
    'api.json': giving(union, {}, { components: { schemas } }),
    'feline.json': whole({ kind: STRING }),
  });
  const document = await loadOpenApi(file('api.json'));
  for (const one of [document, parseOpenApi(document.selfContainedText(), 'published.json')]) {
    expect(await verdictOf(one, pactWith({}, { body: { kind } }))).toBe('');
    expect(await verdictOf(one, pactWith({}, { body: { kind: 'feline' } }))).toMatch(/value-/);
  }
});

test('subtypes in files of one name are told apart', async () => {
  const [cat, dog] = ['cat/schema.json', 'dog/schema.json'];
  const union = {
    oneOf: [{ $ref: cat }, { $ref: dog }],
    discriminator: { propertyName: 'kind', mapping: { cat, dog } },
  };
  const file = folderWith({
    'api.json': giving(union),
    [cat]: whole({ kind: STRING, a: STRING }),
    [dog]: whole({ kind: STRING }),
  });
  const document = await loadOpenApi(file('api.json'));
  expect(await verdictOf(document, pactWith({}, { body: { kind: 'cat', a: 'x' } }))).toBe('');
  expect(await verdictOf(document, pactWith({}, { body: { kind: 'dog', a: 'x' } }))).toMatch(/^error/);
});
