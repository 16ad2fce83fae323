import { join } from 'node:path';
import * as z from 'zod';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { parseOpenApi } from '../../src/analysis/openapi/load';
import { askField } from '../../src/analysis/usage/ask-field';
import { usageOf } from '../../src/analysis/usage/list-usage';
import { storedUsage } from '../../src/broker/documents/stored-usage';
import { schema } from '../../src/record/template/schema';
import { Story } from '../broker/support';
import { content, documentWith, object, ref, STRING } from '../openapi/documents';
import { folderWith, pactText, regex, rule } from '../stub/support';
import { document, DOCUMENT_TEXT, fieldsIn, http, recorded, used, verdict } from './support';

const Tree = z.object({
  label: z.string(),
  get children() {
    return z.array(Tree).optional();
  },
});

describe('operations', () => {
  const names = (...interactions: object[]) => usageOf([used(interactions)]).operations.map(({ name }) => name);
  const withTemplate = (line: string, path: string) =>
    http(line, {}, {}, { comments: { handfast: { version: 1, path } } });

  test.each(['2', 'ord_123', 'SKU-9', '3f2b8c1e-0000-4000-8000-0123456789ab', '507f1f77bcf8', '2024-01-31'])(
    '%s is an id',
    (id) => expect(names(http('GET /v1/a/1'), http(`GET /v1/a/${id}`))).toEqual(['GET /v1/a/{id}']),
  );

  test('templates, rules and generators name one operation, and /users/me is another', () => {
    expect(
      names(
        withTemplate('GET /users/ann', '/users/{name}'),
        http('GET /users/ann'),
        http('GET /users/7'),
        http('GET /users/bob', {}, { matchingRules: { path: regex('/users/[a-z]+') } }),
        http('GET /users/cy', {}, { generators: { path: { type: 'ProviderState', expression: '/users/${user}' } } }),
        http('GET /users/me'),
      ),
    ).toEqual(['GET /users/me', 'GET /users/{name}']);
  });

  test.each(['GET /users/{id}', 'get /users/9', 'GET /users/:userId', 'GET /users/{x}/', 'GET /users/1?a=b'])(
    '%s is understood',
    (operation) => expect(verdict(used([http('GET /users/1', { body: { a: 1 } })]), 'a', { operation })).toBe('used'),
  );

  test.each([
    ['GET /users/ann', 'undecided'],
    ['GET /api/users/1', 'undecided'],
    ['GET /users/me', 'free'],
    ['PUT /users/1', 'free'],
    ['GET /orders/1', 'free'],
  ])('a use in %s leaves the field of GET /users/{id} %s', (line, expected) => {
    const pact = used([http('GET /users/1'), http(line, { body: { email: '' } })]);
    expect(verdict(pact, 'email', { operation: 'GET /users/{id}' })).toBe(expected);
  });
});

describe('fields', () => {
  const Order = z.object({
    items: z.array(z.object({ price: z.number(), note: z.string().optional() })),
    payment: z.union([z.object({ card: z.string() }), z.object({ iban: z.string() })]),
    totals: z.record(z.string(), z.object({ net: z.number() })),
    tree: Tree.optional(),
    raw: z.unknown().optional(),
    checked: z.looseObject({ a: z.string() }).refine(Boolean).optional(),
  });
  const order = recorded(schema(Order, { items: [{ price: 1 }], payment: { card: '' }, totals: { EUR: { net: 1 } } }));

  test('the list has optional fields, all arms, records and an end', () => {
    expect(fieldsIn(order)).toEqual([
      expect.stringMatching(/^\$.checked\? \(the pact cannot carry/),
      ...[
        '$.checked.* (the schema takes any content)',
        '$.checked.a',
        '$.items',
        '$.items[*].note?',
        '$.items[*].price',
        '$.payment',
        '$.payment.card',
      ],
      ...['$.payment.iban', '$.raw? (the schema takes any content)', '$.totals', '$.totals.*', '$.totals.*.net'],
      ...['$.tree?', '$.tree.children?', '$.tree.children[*] (repeats $.tree)', '$.tree.label'],
    ]);
  });

  test.each([
    [
      'used',
      'price items[0].price items[*].price items[].price items.price items.0.price $..price $.items $ note iban',
    ],
    ['used', 'response.body.items $.body.items $["items"] $.totals.EUR $.totals.USD.net $.totals.* 200 Content-Type'],
    ['used', '$.tree.children[0].children[3].children[*].label'],
    ['undecided', '$.totals.USD $.totals.USD.gross $.raw.a.b $.checked.b cost $.Items $.itmes[0].price $.items.prices'],
    ['free', '$.cost $.price $.items[0].cost $.payment.bic $.tree.children[0].children[0].colour $.query.items'],
  ])('%s: %s', (expected, fields) => {
    for (const field of fields.split(' ')) expect([field, verdict(order, field)]).toEqual([field, expected]);
  });

  test('rules name fields that the example lacks, and make records', () => {
    const contains = rule('arrayContains', { variants: [{ index: 0, rules: { '$.inner': rule('type') } }] });
    const body = { '$.list[*].only': rule('type'), '$.rates': rule('values'), '$.some': contains };
    const pact = used([http('GET /a', { body: { list: [], rates: { EUR: 1 }, some: [1] }, matchingRules: { body } })]);
    expect(fieldsIn(pact)).toEqual([
      '$.list',
      '$.list[*] (the example is an empty list)',
      '$.list[*].only',
      '$.rates',
      '$.rates.*',
      '$.some',
      '$.some[*].inner',
    ]);
    expect(['only', '$.rates.EUR', '$.rates.USD'].map((f) => verdict(pact, f))).toEqual(['used', 'used', 'undecided']);
  });

  test('what a consumer sends counts', () => {
    const headers = { 'Content-Type': 'application/x-www-form-urlencoded' };
    const query = { 'page.size': ['1'], 'filter[colour]': ['red'], where: ['{"age":1}'] };
    const pact = used([http('POST /a', {}, { headers, query, body: 'user=a' })]);
    for (const field of ['user', 'page.size', 'filter[colour]', 'age']) expect(verdict(pact, field)).toBe('used');
    expect([verdict(pact, 'colour'), verdict(pact, 'response.user')]).toEqual(['used', 'undecided']);
  });

  test('cookies are fields of their headers', () => {
    const pact = used([
      http('GET /a', { headers: { 'Set-Cookie': 'csrf=1; Path=/' } }, { headers: { Cookie: 'a=1; session=2' } }),
    ]);
    expect(['session', 'csrf', 'Path'].map((field) => verdict(pact, field))).toEqual(['used', 'used', 'free']);
  });

  test('a request may name a field in a value', () => {
    const query = { sort: ['-price,name'], 'fields[item]': ['maker.country'], q: ['colour'] };
    const body = [{ op: 'remove', path: '/stock/0/count' }];
    const pact = used([http('PATCH /a', {}, { query, body })]);
    for (const field of ['price', '$.name', 'maker', 'country', 'stock.count', 'colour'])
      expect(verdict(pact, field)).toBe('undecided');
    expect([verdict(pact, 'weight'), verdict(pact, 'query.price')]).toEqual(['free', 'free']);
  });

  test('a first word that no contract has may be the name of a type', () => {
    const pact = used([http('GET /a', { body: { items: [{ price: 1 }] } })]);
    expect([verdict(pact, 'Product.price'), verdict(pact, 'Product.cost')]).toEqual(['undecided', 'free']);
  });

  test.each([
    ['XML', http('GET /b', { headers: { 'Content-Type': 'application/xml' }, body: '<cost/>' })],
    ['any object', http('GET /b', { body: {} })],
    ['an unknown matcher', http('GET /b', { body: { a: 1 }, matchingRules: { body: { '$.a': rule('odd') } } })],
    ['a newer layer', http('GET /b', {}, {}, { comments: { handfast: { version: 2 } } })],
  ])('nothing is free beside %s', (_, interaction) => {
    const pact = used([http('GET /a', { body: 'OK' }), interaction]);
    expect(verdict(pact, '$.cost')).toBe('undecided');
  });

  test('a GraphQL query in an unusual place may name any field', () => {
    expect(verdict(used([http('POST /a', {}, { body: { gql: '{ product { cost } }' } })]), 'price')).toBe('undecided');
  });

  test('schemas that refer to each other are listed up to a limit, and asked without one', () => {
    const keys = [...'abcdefgh'];
    const properties = Object.fromEntries(keys.map((key) => [key, { $ref: `#/$defs/${key}` }]));
    const $defs = Object.fromEntries(keys.map((key) => [key, { type: 'object', properties }]));
    const handfast = { version: 1, response: [{ at: ['body'], schema: { $ref: '#/$defs/a', $defs }, example: {} }] };
    const pact = used([http('GET /a', { body: {} }, {}, { comments: { handfast } })]);
    expect(fieldsIn(pact).join()).toContain('has more fields than are listed');
    expect([verdict(pact, '$.h.g.f.e.d.c.b.a.h'), verdict(pact, 'cost')]).toEqual(['used', 'free']);
  });

  test('a question that makes no sense is refused', () => {
    const pact = used([http('GET /a', { body: { price: 1, 'unit price': 1 } })]);
    expect(['unit price', 'product.price', 'cost'].map((f) => verdict(pact, f))).toEqual(['used', 'undecided', 'free']);
    for (const field of ['price,name', '/price', 'a[b']) expect(() => verdict(pact, field)).toThrow('is no path');
    expect(() => verdict(pact, 'a', { operation: 'GET /b' })).toThrow('The nearest is "GET /a"');
    expect(() => askField([], { field: 'a' })).toThrow('no contract');
  });
});

describe('with a document', () => {
  const pact = used([http('GET /api/products/mug', { body: { price: '1', parent: { cost: '1' } } })]);

  test('what no contract uses is listed through combinations and cycles', () => {
    const { operations, unused } = usageOf([pact], document);
    expect(operations.map(({ name }) => name)).toEqual(['GET /products/{sku}']);
    expect(unused.operations).toEqual(['DELETE /products/{sku}', 'GET /products/new']);
    expect(unused.fields.map(({ path }) => path).sort()).toEqual([
      ...['$.cost', '$.extra', '$.maker', '$.parent.extra', '$.parent.maker', '$.parent.parent', '$.parent.price'],
      ...['$.parent.prices', '$.prices', '404', 'lang'],
    ]);
    const shared = unused.fields.filter((field) => field.shared).map(({ path }) => path);
    expect(shared).toEqual(['$.cost', '$.parent.parent', '$.parent.price']);
  });

  test('it settles near misses, and refuses a field that it lacks', () => {
    expect(verdict(pact, 'prices')).toBe('undecided');
    for (const field of ['prices', '$.parent.parent.parent.maker.name', '$.extra.any', 'lang', 'error'])
      expect(verdict(pact, field, { document })).toBe('free');
    expect(verdict(pact, 'cost', { document, operation: 'GET /products/new' })).toBe('free');
    expect(() => verdict(pact, '$.makr', { document })).toThrow('has no field "$.makr". Did you mean $.maker?');
    expect(() => verdict(pact, 'lang', { document, operation: 'GET /products/new' })).toThrow('has no field');
  });

  test("a field is not free while its schema serves a contract's use elsewhere", () => {
    expect(askField([pact], { field: 'parent.price', document })).toMatchObject({
      verdict: 'undecided',
      doubts: [
        { consumer: 'web', reason: expect.stringContaining('$.price in GET /products/{sku}, which is the same field') },
      ],
    });
    expect(verdict(pact, 'parent.price', { document, operation: 'GET /products/{sku}' })).toBe('free');
  });

  test('parameters are known in the form in which they are sent', () => {
    const parameters = [
      { in: 'query', name: 'filter', style: 'deepObject', schema: object({ colour: STRING, size: STRING }) },
      { in: 'query', name: 'paging', schema: ref('Paging') },
      { in: 'query', name: 'ids', schema: { type: 'array' } },
      { in: 'cookie', name: 'theme', schema: STRING },
    ];
    const components = { schemas: { Paging: object({ page: STRING, limit: STRING }) } };
    const text = JSON.stringify(documentWith({ parameters, responses: { 200: content(STRING) } }, { components }));
    const sent = used([
      http('POST /items/1', {}, { query: { 'filter[colour]': ['red'], page: ['1'], 'ids[]': ['1'] } }),
    ]);
    const ask = (field: string) => verdict(sent, field, { document: parseOpenApi(text, 'api.json') });
    expect(['filter', 'filter.colour', 'ids', 'page'].map(ask)).toEqual(['used', 'used', 'used', 'used']);
    expect(['filter.size', 'limit', 'theme'].map(ask)).toEqual(['free', 'free', 'free']);
    expect(ask('paging')).toBe('used');
    expect(() => ask('pages')).toThrow('has no field');
    const { unused } = usageOf([sent], parseOpenApi(text, 'api.json'));
    expect(unused.fields.map(({ path }) => path)).toEqual(['filter.size', 'limit', 'cookie']);
  });

  test('a request under another base path is not overlooked', () => {
    const stray = used([http('GET /v2/products/1', { body: { cost: '1' } })]);
    expect(verdict(stray, 'cost', { document, operation: 'GET /products/{sku}' })).toBe('undecided');
    expect(usageOf([stray], document).notes).toEqual(['The document lacks GET /v2/products/{id}.']);
  });
});

describe('the command', () => {
  const usage = (...args: string[]) => runBrokerCommand(['usage', '--provider', 'shop', ...args]);
  const product = (body: object) => pactText([http('GET /api/products/1', { body })]);

  test("it reads the example's pacts, with their messages", async () => {
    const pacts = join(__dirname, '../../pacts');
    expect((await usage(pacts)).stdout).toMatch(/^GET \/products\/\{id\} {2}used by fulfilment, storefront$/m);
    const { exitCode, stdout } = await usage(pacts, '--operation', 'an order was paid', '--field', 'data.orderId');
    expect([exitCode, stdout]).toEqual([1, expect.stringContaining('fulfilment relies on data.orderId')]);
  });

  test('exit codes are the same for a table and for JSON', async () => {
    const folder = folderWith({ 'pact.json': product({ price: '1' }), 'openapi.yaml': DOCUMENT_TEXT });
    for (const [field, code] of Object.entries({ cost: 0, price: 1, Price: 2 })) {
      expect((await usage(folder, '--field', field)).exitCode).toBe(code);
      const json = await usage(folder, '--field', field, '--output', 'json');
      expect([json.exitCode, JSON.parse(json.stdout).verdict]).toEqual([code, ['free', 'used', 'undecided'][code]]);
    }
    const { stdout } = await usage(folder, '--openapi', join(folder, 'openapi.yaml'));
    expect(stdout).toMatch(/no contract uses:\n {2}DELETE [^]*\$\.maker[^]*only consumers with contracts \(web\)/);
    expect((await usage(folderWith({}), '--field', 'cost')).exitCode).toBe(2);
  });

  test('a pact that was left out is named, and a base path can be given', async () => {
    const other = product({ cost: '1' }).replace('"shop"', '"Shop"');
    const folder = folderWith({
      'a.json': pactText([http('GET /products/mug')]),
      'b.json': other,
      'api.yaml': DOCUMENT_TEXT,
    });
    expect((await usage(folder, '--field', 'cost')).stdout).toMatch(/Left out \S+b\.json, .* "Shop"/);
    const { stdout } = await usage(folder, '--openapi', join(folder, 'api.yaml'), '--base-path', '/');
    expect(stdout).toContain('GET /products/{sku}  used by web');
  });

  test('a broker gives what is live and the main branch, with environments', async () => {
    const story = await Story.begin();
    const publish = (version: string, body: object) =>
      story.broker.publish({ version, branch: 'main', pacts: [{ source: 'pact', text: product(body) }] });
    await publish('1', { price: 1, cost: 1 });
    await publish('2', { price: 1, colour: 1 });
    const ask = (...args: string[]) => usage('--database', story.database, ...args);
    expect((await ask()).stdout).toContain('knows of no deployment');
    await story.deploy('web 1');
    expect((await ask()).stdout).toMatch(/used by web \(production\)[^]*\$\.colour +web \(not live\)/);
    expect((await ask('--field', 'cost')).stdout).toMatch(/web 1 \(production\) .* "GET \/api\/products\/1"/);
    const narrow = await ask('--field', 'cost', '--consumer-version-selectors', '{"mainBranch":true}');
    expect([narrow.exitCode, narrow.stdout]).toEqual([0, expect.stringContaining('to web 1 in production')]);
    const strict = await ask('--field', 'cost', '--consumer-version-selectors', '{"mainBranch":true}', '--strict');
    expect([strict.exitCode, strict.stdout]).toEqual([2, expect.stringContaining('to web 1 in production')]);
    const other = await runBrokerCommand(['usage', '--provider', 'shp', '--database', story.database]);
    expect([other.exitCode, other.stderr]).toEqual([2, expect.stringContaining('no pact with the provider "shp"')]);
  });

  test('a broker that cannot say what is where, or what is missing, is not taken for an empty one', () => {
    const refused = { refusal: 'It answered 403.' };
    const pacts = [{ source: 'pact', text: product({ price: 1 }), versions: [] }];
    const answer = storedUsage({ provider: 'shop', pacts, missing: refused, liveVersions: refused }, { field: 'cost' });
    expect(answer).toMatchObject({
      verdict: 'undecided',
      doubts: [{ consumer: 'web', reason: expect.stringMatching(/Missing pacts could not be looked for: .* 403/) }],
      notes: [expect.stringMatching(/could not say .* 403/)],
    });
  });
});
