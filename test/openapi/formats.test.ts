import { stringify } from 'yaml';
import { checkPact } from '../../src/analysis/openapi/check-pact';
import type { OpenApiDocument } from '../../src/analysis/openapi/document';
import { loadOpenApi, parseOpenApi } from '../../src/analysis/openapi/load';
import { MAX_DOCUMENT_BYTES } from '../../src/analysis/openapi/limits';
import { readSelfContained } from '../../src/broker/documents/self-contained';
import { readPact } from '../../src/core/pact/read';
import { refusal } from '../broker/support';
import { content, documentWith, INTEGER, object, pactWith, ref, STRING } from './documents';
import { folderWith } from './folder';

const FORM = 'application/x-www-form-urlencoded';

const parse = (document: object) => parseOpenApi(stringify(document, { aliasDuplicateObjects: false }), 'api.yaml');
const findingsOf = (document: OpenApiDocument, pact: object) =>
  checkPact(document, readPact(JSON.stringify(pact), 'pact.json'), []);

/** What keeps it from being a pass. */
async function outcomeOf(document: OpenApiDocument, pact: object): Promise<string> {
  const severities = (await findingsOf(document, pact)).map(({ severity }) => severity);
  return severities.includes('error') ? 'breaks' : severities.includes('unchecked') ? 'unchecked' : 'passes';
}

describe('Swagger 2', () => {
  const swagger = (operation: object, rest: object = {}) => ({
    swagger: '2.0',
    paths: { '/items/{id}': { post: { responses: { 200: {} }, ...operation } } },
    ...rest,
  });
  const answering = (schema: object) => ({ responses: { 200: { schema } } });
  const list = (collectionFormat?: string, place = 'query') => ({
    parameters: [{ name: 'ids', in: place, type: 'array', items: INTEGER, collectionFormat }],
  });
  const ids = (...values: string[]) => ({ query: { ids: values } });
  const body = { parameters: [{ name: 'item', in: 'body', required: true, schema: object({ a: STRING }) }] };
  const form = { parameters: [{ name: 'count', in: 'formData', required: true, type: 'integer' }] };
  const posting = (text: string) => ({ headers: { 'Content-Type': FORM }, body: text });
  const nullable = answering(object({ a: { $ref: '#/definitions/A', 'x-nullable': true } }, { required: ['a'] }));
  const named = { definitions: { A: STRING } };
  const secured = { securityDefinitions: { key: { type: 'basic' } }, security: [{ key: [] }] };

  test.each<[string, object, object, string]>([
    ['a base path', swagger({}, { basePath: '/v1' }), pactWith({ path: '/v1/items/1' }), 'passes'],
    ['no base path', swagger({}, { basePath: '/v1' }), pactWith(), 'breaks'],
    ['a body', swagger(body), pactWith({ body: { a: 'x' } }), 'passes'],
    ['a wrong body', swagger(body), pactWith({ body: { a: 1 } }), 'breaks'],
    ['no body', swagger(body), pactWith(), 'breaks'],
    [
      'another type',
      swagger(body, { consumes: ['text/xml'] }),
      pactWith({ headers: { 'Content-Type': 'application/json' }, body: { a: 'x' } }),
      'breaks',
    ],
    ['a form', swagger(form), pactWith(posting('count=1')), 'passes'],
    ['a wrong form', swagger(form), pactWith(posting('count=x')), 'breaks'],
    ['a form without its field', swagger(form), pactWith(posting('other=1')), 'breaks'],
    ['a body and a form', swagger({ parameters: [...body.parameters, ...form.parameters] }), pactWith(), 'unchecked'],
    ['commas by default', swagger(list()), pactWith(ids('1,2')), 'passes'],
    ['a wrong item', swagger(list()), pactWith(ids('1,x')), 'breaks'],
    ['multi', swagger(list('multi')), pactWith(ids('1', '2')), 'passes'],
    ['pipes', swagger(list('pipes')), pactWith(ids('1|2')), 'passes'],
    ['commas for pipes', swagger(list('pipes')), pactWith(ids('1,2')), 'breaks'],
    ['spaces', swagger(list('ssv')), pactWith(ids('1 2')), 'passes'],
    ['tabs', swagger(list('tsv')), pactWith(ids('1\t2')), 'unchecked'],
    ['pipes in a header', swagger(list('pipes', 'header')), pactWith({ headers: { ids: '1|2' } }), 'unchecked'],
    ['x-nullable', swagger(nullable, named), pactWith({}, { body: { a: null } }), 'passes'],
    ['no x-nullable', swagger(answering(object({ a: STRING }))), pactWith({}, { body: { a: null } }), 'breaks'],
    ['a definition', swagger(nullable, named), pactWith({}, { body: { a: 1 } }), 'breaks'],
    ['a lost definition', swagger(nullable), pactWith({}, { body: { a: 'x' } }), 'unchecked'],
    ['a lost parameter', swagger({ parameters: [{ $ref: '#/parameters/gone' }] }), pactWith(), 'unchecked'],
    [
      'a lost response of another status',
      swagger({ responses: { 200: {}, 500: { $ref: '#/gone' } } }),
      pactWith(),
      'passes',
    ],
    [
      'a header',
      swagger({ responses: { 200: { headers: { 'X-N': INTEGER } } } }),
      pactWith({}, { headers: { 'X-N': 'x' } }),
      'breaks',
    ],
    ['credentials', swagger({}, secured), pactWith({ headers: { Authorization: 'Basic YTpi' } }), 'passes'],
    ['no credentials', swagger({}, secured), pactWith(), 'breaks'],
  ])('%s', async (_name, document, pact, outcome) => {
    expect(await outcomeOf(parse(document), pact)).toBe(outcome);
  });

  test("names the user's own files, lines and pointers, and keeps its meaning when it is published", async () => {
    const at = folderWith({
      'api.yaml': [
        'swagger: "2.0"',
        'parameters:',
        '  page:',
        '    name: page',
        '    in: query',
        '    type: integer',
        'paths:',
        '  /items/{id}:',
        '    parameters: [{ $ref: "#/parameters/page" }]',
        '    post:',
        '      responses:',
        '        200:',
        '          schema: { $ref: "types.yaml#/Item" }',
      ].join('\n'),
      'types.yaml':
        'Item:\n  properties:\n    note: { type: string, x-nullable: true }\n    name:\n      type: string\n',
    });
    const document = await loadOpenApi(at('api.yaml'));
    const pacts = [pactWith({ query: { page: ['x'] } }), pactWith({}, { body: { name: 1 } })];
    const places = await Promise.all(pacts.map(async (pact) => (await findingsOf(document, pact))[0]?.documentPlace));
    expect(places).toEqual([
      `${at('api.yaml')}:6 #/parameters/page/type`,
      `${at('types.yaml')}:5 #/Item/properties/name/type`,
    ]);
    const published = parseOpenApi(await readSelfContained(at('api.yaml'), {}), 'published');
    for (const pact of pacts) expect(await outcomeOf(published, pact)).toBe('breaks');
    expect(await outcomeOf(published, pactWith({}, { body: { note: null } }))).toBe('passes');
  });

  test("gives a child's own tag to its parent's discriminator", () => {
    const definitions = {
      Pet: object({ kind: STRING }, { discriminator: 'kind' }),
      'pets/Cat': { allOf: [{ $ref: '#/definitions/Pet' }], 'x-discriminator-value': 'cat' },
    };
    const document = parse(swagger({}, { definitions }));
    expect(document.child(document.root, 'components', 'schemas', 'Pet', 'discriminator').value).toEqual({
      propertyName: 'kind',
      mapping: { cat: '#/components/schemas/pets~1Cat' },
    });
  });
});

describe('OpenAPI 3.2', () => {
  const latest = (operation: object, rest: object = {}) => documentWith(operation, { openapi: '3.2.0', ...rest });
  const ok = { responses: { 200: {} } };
  const methods = latest({}, { paths: { '/items/{id}': { query: ok, additionalOperations: { PURGE: ok } } } });
  const whole = (schema: object, type = FORM) =>
    latest({ parameters: [{ name: 'all', in: 'querystring', ...content(schema, type) }] });
  const paged = object({ page: INTEGER }, { required: ['page'] });
  const page = (value: string) => pactWith({ query: { page: [value] } });
  const answering = (media: object, rest?: object, type = 'application/json') =>
    latest({ responses: { 200: { content: { [type]: media } } } }, rest);
  const schemas = { A: object({ a: STRING }), B: object({ a: INTEGER }) };
  const components = { mediaTypes: { A: { schema: ref('A') } }, schemas };
  const shared = answering({ $ref: '#/components/mediaTypes/A' }, { components });
  const bySelf = (address: string, $self: string) =>
    answering({ schema: { $ref: `${address}#/components/schemas/A` } }, { $self, components });
  const reading = (a: unknown) => pactWith({}, { body: { a } });
  const events = answering({ itemSchema: STRING }, {}, 'text/event-stream');
  const discriminator = { propertyName: 'kind', defaultMapping: 'B' };

  test.each<[string, object, object, string]>([
    ['QUERY', methods, pactWith({ method: 'QUERY' }), 'passes'],
    ['an additional operation', methods, pactWith({ method: 'PURGE' }), 'passes'],
    ['another method', methods, pactWith({ method: 'LINK' }), 'breaks'],
    ['a querystring', whole(paged), page('1'), 'passes'],
    ['a wrong querystring', whole(paged), page('x'), 'breaks'],
    ['no querystring', whole(paged), pactWith(), 'breaks'],
    ['a querystring in JSON', whole(paged, 'application/json'), page('1'), 'unchecked'],
    ['a querystring with a rule on the whole', whole({ ...paged, minProperties: 2 }), page('1'), 'unchecked'],
    ['a querystring without properties', whole({ allOf: [paged] }), page('1'), 'unchecked'],
    ['a shared media type', shared, reading('x'), 'passes'],
    ['a wrong body for it', shared, reading(1), 'breaks'],
    ['its own address', bySelf('https://shop.invalid/api', 'https://shop.invalid/api'), reading(1), 'breaks'],
    ['its own relative address', bySelf('api', '/v1/api'), reading('x'), 'passes'],
    ['another address', bySelf('other', 'https://shop.invalid/api'), reading('x'), 'unchecked'],
    [
      'a stream',
      events,
      pactWith({}, { headers: { 'Content-Type': 'text/event-stream' }, body: 'data: 1' }),
      'unchecked',
    ],
    ['a stream that is not read', events, pactWith(), 'passes'],
    [
      'a default mapping',
      answering({ schema: { oneOf: [ref('A'), ref('B')], discriminator } }, { components }),
      reading(true),
      'breaks',
    ],
    [
      'a default mapping on a parent',
      answering({ schema: { ...schemas.A, discriminator } }, { components }),
      reading('x'),
      'unchecked',
    ],
  ])('%s', async (_name, document, pact, outcome) => {
    expect(await outcomeOf(parse(document), pact)).toBe(outcome);
  });
});

test('JSON and YAML have one size limit, which counts bytes', () => {
  const json = (size: number) => JSON.stringify(documentWith({ description: 'é'.repeat(size / 2) }));
  expect(parseOpenApi(json(MAX_DOCUMENT_BYTES - 1000), 'api.json').operations).toHaveLength(1);
  expect(parseOpenApi(`openapi: 3.1.0\n#${'x'.repeat(17 * 2 ** 20)}`, 'api.yaml').version).toBe('3.1');
  for (const name of ['api.json', 'api.yaml'])
    expect(() => parseOpenApi(json(MAX_DOCUMENT_BYTES), name)).toThrow(refusal('too-large', '32 MB'));
});
