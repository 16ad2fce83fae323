import * as z from 'zod';
import { eachLike, graphql, jsonString, like, regex, schema } from '../../src';
import { askField } from '../../src/analysis/usage/ask-field';
import { usageOf } from '../../src/analysis/usage/list-usage';
import { readPact } from '../../src/core/pact/read';
import { pactText } from '../stub/support';
import { document, fieldsIn, http, recorded, used, verdict } from './support';

const MUG = { name: 'Mug' };
const Sort = z.enum(['name', 'price']);
const questions = ['price', '$.price', 'response.items[*].price'];
const post = (body: unknown, headers = {}) => ({ method: 'POST', body, headers });

describe('a price that no response shows', () => {
  test.each<[string, object]>([
    ...['-price', 'name,price', 'price:asc', 'price desc', 'PRICE_DESC', 'maker.price', 'items(price)', 'byPrice'].map(
      (ordering): [string, object] => [`the value ${ordering}`, { query: { ordering } }],
    ),
    ...['price', 'price__gte', 'filter[price]', 'filter[price][gt]', 'price.lt', 'minPrice', 'q[price_eq]'].map(
      (name): [string, object] => [`the parameter ${name}`, { query: { [name]: '1' } }],
    ),
    ['an OData filter', { query: { $filter: 'Price gt 5' } }],
    ['a search', { query: { q: 'price:[1 TO 5]' } }],
    ['an enum in the query', { query: { by: schema(Sort, 'name') } }],
    ['a list of enums in the query', { query: { by: schema(z.array(Sort), ['name']) } }],
    ['a pattern', { query: { by: regex(/^-?(name|\bprice)$/, 'name') } }],
    ['a sort key that may be anything', { query: { sort: like('name') } }],
    ['a list of fields that may be anything', { query: { fields: regex(/^[a-z,]+$/, 'name') } }],
    ['the path', { path: '/things/sorted-by/price' }],
    ['an encoded path', { path: '/things;fields=name%2Cprice' }],
    ['a header', { headers: { 'X-Fields': 'name,price' } }],
    ['an enum in a header', { headers: { 'X-By': schema(Sort, 'name') } }],
    ['a parameter of Accept', { headers: { Accept: 'application/json; fields="price"' } }],
    ['a cookie', { headers: { Cookie: 'by=price' } }],
    ['a value in the body', post({ sort: [{ by: 'price' }] })],
    ['a key in the body', post({ range: { price__gte: 1 } })],
    ['a field mask', post({ updateMask: eachLike('name') })],
    ['an enum in the body', post(schema(z.object({ by: Sort.optional(), page: z.number() }), { page: 1 }))],
    ['the keys of a record', post({ by: schema(z.partialRecord(Sort, z.number()), { name: 1 }) })],
    ['an enum in a jsonString()', post({ q: jsonString({ by: schema(Sort, 'name') }) })],
    ['a pattern in a jsonString()', post({ q: jsonString({ by: regex(/name|price/, 'name') }) })],
    ['a JSON Patch', post([{ op: 'remove', path: '/items/0/price' }])],
    ['a form', post('by=name%2Cprice', { 'Content-Type': 'application/x-www-form-urlencoded' })],
    ['plain words', post('select price', { 'Content-Type': 'text/plain' })],
  ])('is not free when a request names it in %s', (_, request) => {
    for (const field of questions) expect([field, verdict(recorded(MUG, request), field)]).not.toEqual([field, 'free']);
  });

  test.each<[string, object]>([
    ['another sort key', { query: { sort: '-name' } }],
    ['an enum without it', { query: { sort: schema(z.enum(['name', 'age']), 'name') } }],
    ['a list of enums without it', { query: { sort: schema(z.array(z.enum(['name', 'age'])), ['name']) } }],
    ['a pattern without it', { query: { sort: regex(/^-?(name|age)$/, 'name') } }],
    ['a word that only holds its letters', { query: { q: like('priceless caprice') } }],
    ['a credential', { headers: { Authorization: 'Bearer price' } }],
  ])('is free beside %s', (_, request) => {
    expect(questions.map((field) => verdict(recorded(MUG, request), field))).toEqual(['free', 'free', 'free']);
  });
});

test.each([
  ['unitPrice', '-unit_price'],
  ['unit_price', 'maxUnitPrice'],
  ['unitPrice', 'unitprice'],
  ['imageURL', 'IMAGE_URL_ASC'],
  ['größe', '-größe'],
  ['価格', '価格順'],
])('%s is named by %s', (field, by) => expect(verdict(recorded(MUG, { query: { by } }), field)).toBe('undecided'));

test('a doubt says where the name is, and quotes no value', () => {
  const { doubts } = askField([recorded(MUG, { headers: { 'X-Token': 'price-s3cret' } })], { field: 'price' });
  expect(doubts.map(({ reason }) => reason)).toEqual([
    expect.stringMatching(/^names "price" in the header "X-Token"$/i),
  ]);
});

test('the request of a message names fields too', () => {
  const contents = (content: object) => ({ contents: { content, contentType: 'application/json' } });
  const asked = { type: 'Synchronous/Messages', description: 'a', request: contents({ by: '-price' }) };
  const text = pactText([{ ...asked, response: [contents(MUG)] }], { version: '4.0' });
  const pact = { pact: readPact(text, 'pact.json'), versions: [] };
  expect(['price', 'cost'].map((field) => verdict(pact, field))).toEqual(['undecided', 'free']);
});

test('a field that a request names is not listed as unused', () => {
  const { unused } = usageOf(
    [used([http('GET /api/products/1', { body: MUG }, { query: { cost__gte: ['1'] } })])],
    document,
  );
  const paths = unused.fields.map(({ path }) => path);
  expect([paths.includes('$.cost'), paths.includes('$.price')]).toEqual([false, true]);
});

describe('GraphQL', () => {
  const NONE = { data: { things: [] } };
  const QUERY = 'query Cost { things { price } }';

  test.each<[string, object]>([
    ['a selection', post({ query: '{ things { price } }', variables: {}, operationName: null })],
    ['an alias', post({ query: '{ things { amount: price } }' })],
    ['an aliased parent', post({ query: '{ all: things { price } things { name } }' })],
    ['a fragment first', post({ query: 'fragment P on Thing { price } query { things { ...P } }' })],
    ['an inline fragment', post({ query: '{ things { ... on Mug { price } } }' })],
    ['a comment first', post({ query: '# cost\n{ things { price @include(if: true) } }' })],
    ['graphql()', post(graphql(QUERY))],
    ['a GET', { query: graphql(QUERY, { first: 1 }) }],
    ['a body of its own type', post(QUERY, { 'Content-Type': 'application/graphql' })],
  ])('uses what it selects with %s, and nothing else', (_, request) => {
    const pact = recorded(NONE, request);
    const verdicts = ['price', '$.data.things[*].price', 'cost'].map((field) => verdict(pact, field));
    expect(verdicts).toEqual(['used', 'used', 'free']);
  });

  test('the list has the selection where the example has nothing', () => {
    const query = '{ things { amount: price } me { name } }';
    expect(
      fieldsIn(used([http('POST /a', { body: { data: { things: [], me: null } } }, { body: { query } })])),
    ).toEqual([
      ...[
        '$.data',
        '$.data.me',
        '$.data.me.name',
        '$.data.things',
        '$.data.things[*].amount',
        '$.data.things[*].price',
      ],
    ]);
  });

  test("graphql()'s demand for no errors hides nothing", () => {
    expect(verdict(recorded(NONE, post(graphql(QUERY))), '$.errors[*].code')).toBe('free');
  });

  test('a batch uses all that it selects', () => {
    const pact = recorded([NONE, NONE], post([{ query: '{ things { name } }' }, { query: QUERY }]));
    expect(['name', 'price', 'weight'].map((field) => verdict(pact, field))).toEqual(['used', 'used', 'free']);
  });

  test('a selected name is not taken apart, and may be the same field under another path', () => {
    const pact = recorded(NONE, post({ query: '{ things { unitPrice cost } }' }));
    expect(['price', '$.data.mugs.cost'].map((field) => verdict(pact, field))).toEqual(['free', 'undecided']);
  });

  const doubling = Array.from(
    { length: 40 },
    (_, n) => `fragment F${n} on T { a { ...F${n + 1} } b { ...F${n + 1} } }`,
  );

  test.each<[string, object]>([
    ['an argument', { query: '{ things(where: { price_gt: 1 }) { name } }' }],
    ['an enum', { query: '{ things(orderBy: PRICE_DESC) { name } }' }],
    ['a default value', { query: 'query ($by: Key = PRICE) { things(by: $by) { name } }' }],
    ['a variable', { query: 'query ($by: Key) { things(by: $by) { name } }', variables: { by: 'PRICE' } }],
    ['a fragment that is not there', { query: '{ things { ...Gone } }' }],
    ['a fragment that spreads itself', { query: '{ things { ...A } } fragment A on T { parent { ...A } }' }],
    ['fragments that double', { query: `{ things { ...F0 } } ${doubling.join(' ')} fragment F40 on T { a }` }],
    ['a query that cannot be parsed', { query: 'query { things { name ' }],
    ['a persisted query', { extensions: { persistedQuery: { sha256Hash: 'abc' } } }],
  ])('leaves a price in doubt with %s', (_, body) => {
    expect(verdict(recorded({ data: { things: [MUG] } }, post(body)), 'price')).toBe('undecided');
  });
});
