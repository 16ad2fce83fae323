import * as pact from '@pact-foundation/pact/src/v3/matchers';
import { equal, schema } from 'handfast';
import * as z from 'zod';
import * as mini from 'zod/mini';
import { z as zod3 } from 'zod/v3';
import { recordExchanges, type Exchange } from '../record/exchanges';
import { record } from '../support/recording';

function answering(body: unknown, headers = {}) {
  return (_request, response) =>
    response.writeHead(200, { 'Content-Type': 'application/json', ...headers }).end(JSON.stringify(body));
}

function recordResponse(response: object, options = {}) {
  return record(
    (api) =>
      api
        .interaction('it')
        .request({ method: 'GET', path: '/' })
        .response({ status: 200, ...response })
        .run(({ url }) => fetch(url)),
    options,
  );
}

async function mismatchesOf(...exchanges: Exchange[]) {
  const results = await (await recordExchanges(exchanges)).results();
  expect(results.filter(({ error }) => error !== undefined)).toEqual([]);
  return results.map(({ mismatches }) => mismatches.map(({ path, message }) => `${path}: ${message}`));
}

const Payment = z.discriminatedUnion('type', [
  z.object({ type: z.literal('card'), last4: z.string().length(4) }),
  z.object({ type: z.literal('cash') }),
]);
const card = { type: 'card', last4: '4242' } as const;

describe('a mismatch says where it is and what was expected', () => {
  const Item = z.object({ sku: z.string(), note: z.string().nullish() });
  const AS_IN_EXAMPLE = "as in the contract's example";

  test('in each of these cases', async () => {
    const cases: [z.ZodType, unknown, unknown, string][] = [
      [z.object({ price: z.number() }), { price: 1 }, {}, '$.price: Expected a number, but it is missing'],
      [
        z.object({ at: z.iso.date() }),
        { at: '2025-01-02' },
        { at: '2/1' },
        '$.at: Expected a string in the format date, but got "2/1"',
      ],
      [
        z.object({ c: z.enum(['USD', 'EUR']) }),
        { c: 'USD' },
        { c: 'GBP' },
        '$.c: Expected one of "USD", "EUR", but got "GBP"',
      ],
      [Item, { sku: 'a' }, { sku: 'a', note: 5 }, '$.note: Expected null or a string, but got 5'],
      [Item, { sku: 'a', note: 'b' }, { sku: 'a' }, `$.note: Expected a string, ${AS_IN_EXAMPLE}, but it is missing`],
      [Item, { sku: 'a', note: null }, { sku: 'a', note: 'b' }, `$.note: Expected null, ${AS_IN_EXAMPLE}, but got "b"`],
      [Payment, card, { type: 'card', last4: '1' }, '$.last4: Expected a length of at least 4, but got "1"'],
      [
        Payment,
        card,
        { type: 'cash' },
        `$: Expected the arm with "type": "card", ${AS_IN_EXAMPLE}, but got {"type":"cash"}`,
      ],
      [
        z.strictObject({}),
        {},
        { 'a b': 1 },
        `$['a b']: Expected no such field, as the consumer's schema does not allow it, but got 1`,
      ],
      [z.array(Item), [{ sku: 'a' }], [], `$: Expected a list with items, ${AS_IN_EXAMPLE}, but got []`],
      [
        z.array(Item),
        [{ sku: 'a', note: 'b' }],
        [{ sku: 'a' }, { sku: 'b' }],
        `$[0].note: Expected a string, ${AS_IN_EXAMPLE} (in this or any other item), but it is missing`,
      ],
      [z.string().trim().min(1), 'a', ' ', '$: Expected a length of at least 1 after conversion (trim), but got " "'],
    ];
    const found = await mismatchesOf(
      ...cases.map(([zod, example, actual]): Exchange => [{ body: schema(zod, example) }, answering(actual)]),
    );
    expect(found).toEqual(cases.map(([, , , message]) => [message]));
  });
});

describe('the standard layer alone catches', () => {
  const Product = z.object({
    id: z.int(),
    currency: z.enum(['USD', 'EUR']),
    email: z.email(),
    inStock: z.boolean(),
    lines: z.array(z.object({ sku: z.string().min(1) })),
    payments: z.array(Payment),
    note: z.string().nullable(),
  });
  const example = {
    id: 1,
    currency: 'EUR' as const,
    email: 'a@example.com',
    inStock: true,
    lines: [{ sku: 'a' }],
    payments: [card],
    note: null,
  };

  test('each of these changes', async () => {
    const changes = [
      { id: 1.5 },
      { id: '1' },
      { currency: 'GBP' },
      { email: 'nobody' },
      { inStock: 'true' },
      { inStock: undefined },
      { lines: [] },
      { lines: [{ sku: 'a' }, { sku: '' }] },
      { payments: [{ type: 'cash', last4: '4242' }] },
      { note: 'text' },
    ];
    const recorded = await recordExchanges(
      changes.map((change) => [{ body: schema(Product, example) }, answering({ ...example, ...change })]),
    );
    const verdicts = await recorded.stockVerdicts();
    expect(changes.filter((_, index) => verdicts[index] !== 'failed')).toEqual([]);
  });
});

describe('mixed with plain values and matchers', () => {
  const Count = z.int().max(5);

  test('a schema passes good values and fails bad ones', async () => {
    const places: [name: string, body: unknown, good: unknown, bad: unknown[]][] = [
      [
        'beside a plain value',
        { kind: 'a', n: schema(Count, 1) },
        { kind: 'a', n: 2 },
        [
          { kind: 'b', n: 2 },
          { kind: 'a', n: 6 },
        ],
      ],
      ['inside like', pact.like({ kind: 'a', n: schema(Count, 1) }), { kind: 'b', n: 2 }, [{ kind: 'b', n: 6 }]],
      ['inside eachLike', pact.eachLike(schema(Count, 1)), [2, 3], [[2, 6], []]],
      ['inside eachKeyLike', pact.eachKeyLike('a', schema(Count, 1)), { x: 2, y: 3 }, [{ x: 2, y: 6 }]],
      [
        'inside eachValueMatches',
        pact.eachValueMatches({ a: 1 }, schema(Count, 1) as never),
        { x: 2 },
        [{ x: 2, y: 6 }],
      ],
      [
        'at a position',
        [0, schema(Count, 1)],
        [0, 2],
        [
          [1, 2],
          [0, 6],
        ],
      ],
      [
        'inside arrayContaining, for one and the same item',
        pact.arrayContaining({ kind: 'a', n: schema(Count, 1) }),
        [
          { kind: 'b', n: 9 },
          { kind: 'a', n: 2 },
        ],
        [
          [
            { kind: 'b', n: 2 },
            { kind: 'a', n: 9 },
          ],
        ],
      ],
      [
        'with a value of the example pinned',
        schema(z.array(z.object({ code: z.string(), n: Count })), [{ code: equal('a'), n: 1 }]),
        [
          { code: 'b', n: 1 },
          { code: 'a', n: 2 },
        ],
        [[{ code: 'b', n: 1 }], [{ code: 'a', n: 6 }]],
      ],
      ['with a later item of the example pinned', schema(z.array(Count), [1, equal(2)]), [2, 3], [[1, 3]]],
      ['with a position of a tuple pinned', schema(z.tuple([Count, Count]), [equal(1), 2]), [1, 3], [[3, 1]]],
      [
        'with a value pinned in a list of objects under a key',
        schema(z.object({ lines: z.array(z.object({ n: Count })) }), { lines: [{ n: equal(1) }] }),
        { lines: [{ n: 2 }, { n: 1 }] },
        [{ lines: [{ n: 2 }] }],
      ],
      [
        'with a matcher in the example, which cannot loosen the schema',
        schema(z.object({ n: Count }), { n: pact.like(1) }),
        { n: 2 },
        [{ n: 6 }],
      ],
    ];
    const cases = places.flatMap(([name, body, good, bad]) =>
      [good, ...bad].map((actual) => ({ name, body, actual, isGood: actual === good })),
    );
    const found = await mismatchesOf(...cases.map(({ body, actual }): Exchange => [{ body }, answering(actual)]));
    expect(cases.filter(({ isGood }, index) => isGood !== (found[index].length === 0))).toEqual([]);
  });
});

test('a header is bounded by its schema', async () => {
  const headers: [value: unknown, good: string, bad: string[]][] = [
    [schema(z.int().max(60), 30), '45', ['61', 'soon', '1.5']],
    [schema(z.coerce.number().min(1), 30), '1e2', ['0', 'true']],
    [schema(z.boolean(), true), 'false', ['yes']],
    [schema(z.string().regex(/max-age=\d+/), 'max-age=5'), 'public, max-age=60', ['public']],
    [schema(z.enum(['a, b', 'c']), 'c'), 'a, b', ['a']],
  ];
  const sending = (value: unknown, text?: string): Exchange => [
    { headers: { 'X-Value': value } },
    answering({}, text === undefined ? {} : { 'x-value': text }),
  ];
  const good = headers.map(([value, text]) => sending(value, text));
  const missing = headers.map(([value]) => sending(value));
  const bad = headers.flatMap(([value, , texts]) => texts.map((text) => sending(value, text)));

  expect(await mismatchesOf(...good, ...missing, ...bad)).toEqual([
    ...good.map(() => []),
    ...missing.map(() => [expect.stringMatching(/^header\.X-Value: .*missing/)]),
    ...bad.map(() => [expect.stringMatching(/^header\.X-Value: /)]),
  ]);
  expect(await (await recordExchanges(good)).stockVerdicts()).toEqual(good.map(() => 'passed'));
});

test('a matcher cannot pin a position of a tuple whose length may vary', async () => {
  const body = schema(z.object({ row: z.tuple([z.string()], z.string()) }), { row: [equal('a'), 'b'] });
  await expect(recordResponse({ body })).rejects.toThrow('response.body.row[0] has a matcher in a tuple');
});

test('a key named __proto__ is a field like any other', async () => {
  const withKey = (value: number) => JSON.parse(`{"__proto__":${value},"a":1}`);
  const body = schema(z.object({ a: z.int() }), withKey(1));
  expect(await mismatchesOf([{ body }, answering(withKey(2))], [{ body }, answering({ a: 1 })])).toEqual([
    [],
    [expect.stringContaining('$.__proto__')],
  ]);
});

test('a catch on the tag of a discriminated union does not open it', async () => {
  const Event = z.discriminatedUnion('type', [
    z.object({ type: z.literal('a').catch('a') }),
    z.object({ type: z.literal('b') }),
  ]);
  expect(Event.safeParse({ type: 'new' }).success).toBe(false);
  const [found] = await mismatchesOf([{ body: schema(Event, { type: 'a' }) }, answering({ type: 'new' })]);
  expect(found).not.toEqual([]);
});

test('what a pact cannot carry is reported by path, and stands in the pact', async () => {
  const Order = z
    .object({
      lines: z.array(z.object({ sku: z.string().refine((sku) => sku !== 'x') })),
      total: z.string().transform(Number).pipe(z.number().min(0)),
      code: z.stringFormat('even', (text) => text.length % 2 === 0, { pattern: /./ } as never),
      slug: z.string().normalize().min(1),
      nfc: z.string().normalize(),
      lower: z.string().slugify(),
      decoded: z.string().overwrite(decodeURIComponent),
      raw: z.preprocess(String, z.string()),
      late: z.string().refine(async () => true),
      any: z.custom(() => true),
      rest: z.object({}).pipe(z.strictObject({})),
      name: mini.string().check(mini.describe('only a description')),
    })
    .superRefine(() => undefined);
  const example = {
    lines: [{ sku: 'a' }],
    total: '1',
    code: 'ab',
    slug: 'a',
    nfc: 'a',
    lower: 'a',
    decoded: 'a',
    raw: 1,
    late: '',
    any: 1,
    rest: {},
    name: '',
  };

  const { outcome, read } = await recordResponse({ body: schema(Order, example) });

  expect(outcome['unchecked'][0].details).toEqual([
    'response $.lines[*].sku (a refinement)',
    'response $.total (a transform, and anything after it)',
    'response $.total (the schema after a pipe)',
    'response $.code (the custom format "even")',
    'response $.slug (the checks after an overwrite)',
    'response $.decoded (an overwrite)',
    'response $.raw (a transform, and anything after it)',
    'response $.late (a refinement)',
    'response $.any (a refinement)',
    'response $.rest (the schema after a pipe)',
    'response $ (a refinement)',
  ]);
  expect(read().interactions[0].comments.handfast.response[0].unchecked).toHaveLength(11);
});

describe('schema() refuses', () => {
  const endless = () => z.object({ next: z.lazy(endless).optional() });
  const Closed = z.strictObject({ next: z.lazy(() => Closed).optional() });
  const circular = { self: {} };
  circular.self = circular;
  const wide = (depth: number) => (depth === 0 ? z.null() : z.union(Array(10).fill(wide(depth - 1))));

  test.each([
    ['an example that breaks the schema', z.object({ id: z.int() }), { id: 1.5 }, 'invalid-example', '$.id'],
    ['an example that breaks a refinement', z.int().refine((n) => n > 1), 1, 'invalid-example', '$:'],
    [
      'an example that breaks a schema with async parts',
      z.object({ a: z.string().refine(async () => true), b: z.int() }),
      { a: '', b: '' },
      'invalid-example',
      '$.b',
    ],
    [
      'an example that only zod allows',
      z.intersection(
        z.lazy(() => Closed),
        z.object({ b: z.int() }),
      ),
      { b: 1 },
      'invalid-example',
      'as a pact carries it',
    ],
    ['a wrong example for zod 3', zod3.string(), 1, 'invalid-example', 'Expected string'],
    ['a zod 3 schema inside a zod 4 one', z.array(zod3.string() as never), [], 'not-zod-4', '$[*]'],
    ['no schema', { type: 'string' }, 'a', 'not-zod-4', 'first argument'],
    [
      'a date',
      z.object({ at: z.date().optional() }),
      {},
      'impossible-schema',
      'date at $.at, which JSON cannot hold. Use z.iso.datetime()',
    ],
    ['a bigint', z.array(z.bigint()), [], 'impossible-schema', 'bigint at $[*]'],
    [
      'a map in a union',
      z.union([z.object({ a: z.map(z.string(), z.string()) }), z.null()]),
      null,
      'impossible-schema',
      'map at $.a',
    ],
    ['undefined', z.undefined(), null, 'impossible-schema', 'undefined at $'],
    ['a schema without end', endless(), {}, 'schema-too-large', 'refer to itself'],
    ['a schema with too many parts', wide(5), null, 'schema-too-large', '20000 parts'],
    [
      'an example that JSON cannot hold',
      z.unknown(),
      { a: [new Map()] },
      'invalid-contract',
      'example.a[0] is of the type Map',
    ],
    ['an example that contains itself', z.unknown(), circular, 'invalid-contract', 'contains itself'],
    [
      'a schema() in the example',
      z.unknown(),
      { a: schema(z.int(), 1) },
      'invalid-contract',
      'Combine the two schemas',
    ],
  ])('%s', (_name, zod, example, code, words) => {
    expect(() => schema(zod as never, example as never)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining(words) }),
    );
  });
});
