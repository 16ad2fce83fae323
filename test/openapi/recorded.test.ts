import * as z from 'zod';
import { arrayContaining, schema } from '../../src';
import { content, documentWith, INTEGER, object, STRING } from './documents';
import { recordedFindings } from './recorded';

function findings(operation: object, sent: object, expected: object, rest: object = {}) {
  return recordedFindings(sent, expected, documentWith(operation, rest));
}

async function verdict(...args: Parameters<typeof findings>): Promise<string> {
  return (await findings(...args)).map(({ severity, code }) => `${severity} ${code}`).join(', ');
}

const whole = (properties: object, rest: object = {}) =>
  object(properties, { required: Object.keys(properties), ...rest });
const closedParts = (...parts: object[]) => ({
  allOf: parts.map((part) => whole(part, { additionalProperties: false })),
});
const giving = (body: object, status = 200) => ({ responses: { [status]: content(body) } });
const Item = z.object({ id: z.int(), note: z.string().optional() });
const item = schema(Item, { id: 1 });
const field = (zod: z.ZodType, a?: unknown) => schema(z.object({ a: zod }), a === undefined ? {} : { a });
const time = field(z.iso.datetime().optional());
const [GONE, UNDECIDED] = ['error schema-field-removed', 'undecided schema-undecided'];

test.each<[string, unknown, object, string]>([
  ['no change', item, whole({ id: INTEGER, note: STRING }), ''],
  ['an optional field gone from an open object', item, whole({ id: INTEGER }, { additionalProperties: {} }), GONE],
  ['the last optional field gone', field(z.string().optional()), object({}), GONE],
  ['a field gone from the items of an empty list', schema(z.array(Item), []), { items: whole({ note: STRING }) }, GONE],
  [
    'a field gone below a catch',
    field(z.array(Item).catch([]), []),
    whole({ a: { items: whole({ note: STRING }) } }),
    GONE,
  ],
  ['another type below a catch', field(z.int().optional().catch(0)), whole({ a: STRING }), 'error schema-type'],
  [
    'a new value or null below a catch',
    field(z.enum(['x']).catch('x'), 'x'),
    whole({ a: { enum: ['x', 'y', null] } }),
    '',
  ],
  [
    'a deprecated optional field',
    item,
    whole({ id: INTEGER, note: { ...STRING, deprecated: true } }),
    'warning deprecated-field',
  ],
  [
    'a deprecated field in the example',
    item,
    whole({ id: { ...INTEGER, deprecated: true }, note: STRING }),
    'warning deprecated-field',
  ],
  ['a time that may have an offset', time, whole({ a: { ...STRING, format: 'date-time' } }), UNDECIDED],
  [
    'a time for a consumer that takes offsets',
    field(z.iso.datetime({ offset: true }).optional()),
    whole({ a: { ...STRING, format: 'date-time' } }),
    '',
  ],
  ['a time that became a date', time, whole({ a: { ...STRING, format: 'date' } }), 'error schema-format'],
  [
    'another pattern, with an example',
    field(z.string().regex(/^a/).optional()),
    whole({ a: { ...STRING, pattern: '^b', example: 'b1' } }),
    'error schema-format',
  ],
  [
    'a second type below a catch',
    field(z.int().optional().catch(0)),
    whole({ a: { type: ['integer', 'string'] } }),
    UNDECIDED,
  ],
  [
    'an enum without the example',
    field(z.enum(['x', 'y']), 'x'),
    whole({ a: { enum: ['y'] } }),
    'warning unlikely-example',
  ],
  [
    'a parent gone',
    { a: { b: schema(z.int(), 1), c: schema(z.int(), 1) } },
    whole({ d: STRING }),
    'error field-removed',
  ],
  ['closed parts of an allOf', item, closedParts({ id: INTEGER }, { note: STRING }), ''],
  [
    'a null in a closed part',
    item,
    closedParts({ id: { type: ['integer', 'null'] } }, { note: STRING }),
    'error schema-null',
  ],
  ['no schema', item, {}, 'unchecked body-undocumented'],
  ['no fields', [item], { items: { type: 'object' } }, 'unchecked body-undocumented'],
  [
    'an integer matcher beside a schema',
    { a: { 'pact:matcher:type': 'integer', value: 1 }, b: schema(z.int(), 1) },
    whole({ a: { type: 'number' }, b: INTEGER }),
    'error type-changed',
  ],
])('a response with %s', async (_name, body, documented, expected) => {
  expect(await verdict(giving(documented), {}, { body })).toBe(expected);
});

test("the consumer's schema is compared under a status that only its matcher takes", async () => {
  const status = { 'pact:matcher:type': 'statusCode', status: 'success', value: 200 };
  expect(await verdict(giving(whole({ id: INTEGER }), 201), {}, { status, body: item })).toBe(GONE);
});

test('a header that is gone is one error', async () => {
  expect(await verdict({}, {}, { headers: { Location: schema(z.string(), '/') } })).toBe('error header-removed');
});

test.each<[string, unknown, object, string]>([
  ['no change', item, object({ id: INTEGER, note: STRING }), ''],
  ['a pattern for any text', item, object({ id: INTEGER, note: { ...STRING, pattern: '^#' } }), 'undecided note'],
  ['an optional field gone', item, object({ id: INTEGER }), 'undecided note'],
  ['an optional field of another type', item, object({ id: INTEGER, note: INTEGER }), 'error note'],
  ['an optional field required', schema(Item, { id: 1, note: '' }), whole({ id: INTEGER, note: STRING }), 'error note'],
  ['fewer values', [field(z.enum(['x', 'y', 'z']), 'x')], { items: object({ a: { enum: ['x'] } }) }, 'error [*].a'],
  ['no null', field(z.string().nullable(), 'x'), object({ a: STRING }), 'error a'],
  ['a list of values for any text', field(z.string().optional()), object({ a: { enum: ['x'] } }), 'undecided a'],
])('what a request may also hold, with %s', async (_name, body, documented, expected) => {
  const found = await findings({ requestBody: content(documented) }, { body }, {});
  expect(
    found.map(({ severity, pactPlace }) => `${severity} ${pactPlace.replace(/^request\.body\.?/, '')}`).join(),
  ).toBe(expected);
});

test('a query value that the schema allows and the document does not is named', async () => {
  const parameters = [{ in: 'query', name: 'sort', schema: { enum: ['name'] } }];
  const query = { sort: schema(z.enum(['name', 'price']), 'name') };
  expect(await findings({ parameters }, { query }, {})).toMatchObject([
    { pactPlace: 'request.query.sort', message: expect.stringContaining('may send "price"') },
  ]);
});

test('a request that cannot be varied hides no break in the response', async () => {
  const requestBody = content(object({ id: INTEGER, note: { $ref: '#/gone' } }));
  const operation = { requestBody, ...giving(whole({ id: INTEGER })) };
  expect(await verdict(operation, { body: item }, { body: item })).toBe(`undecided request-undecided, ${GONE}`);
});

test('a word that only a placeholder takes may be an operation that is gone', async () => {
  const doubt = 'undecided operation-by-placeholder';
  const paths = { ...documentWith().paths, '/items/export': { get: {} } };
  expect(await verdict({}, { path: '/items/me' }, {})).toBe(doubt);
  expect(await verdict({}, { path: '/items/export' }, {}, { paths })).toBe(doubt);
  expect(await verdict({}, { path: '/items/mug' }, {}, { paths })).toBe('warning operation-by-placeholder');
  expect(await verdict({}, { path: '/items/mug1' }, {}, { paths })).toBe('');
  expect(await verdict({}, { path: '/items/{id}', params: { id: 'me' } }, {})).toBe('');
  const parameters = [{ in: 'path', name: 'id', schema: { enum: ['me'] } }];
  expect(await verdict({ parameters }, { path: '/items/me' }, {})).toBe('');
});

test.each([
  [{ note: 1 }, ['name'], ''],
  [{ price: 1, prices: 1 }, ['prices'], ''],
  [{ price: 1 }, ['id', 'unitPrice'], ' Was it renamed to "unitPrice"?'],
  [{ created_at: 1 }, ['createdAt'], ' Was it renamed to "createdAt"?'],
])('a hint for %j among %j is "%s"', async (body, names, hint) => {
  const documented = object(Object.fromEntries(names.map((name) => [name, INTEGER])));
  const [{ message }] = await findings(giving(documented), {}, { body });
  expect(message.split('no such field.')[1]).toBe(hint);
});

test.each([
  ['/items/1/status', ''],
  ['/users/1', ''],
  ['/item/1', ' Was it renamed to POST /items/{id}?'],
])('a hint for %s is "%s"', async (path, hint) => {
  expect((await findings({}, { path }, {}))[0].message.split(`${path}.`)[1]).toBe(hint);
});

test.each([{ in: 'HEADER' }, { in: 'query', required: 'true' }])(
  'a parameter with %j is not misread',
  async (fault) => {
    expect(await verdict({ parameters: [{ name: 'q', ...fault }] }, {}, {})).toBe('unchecked invalid-openapi');
  },
);

test('a finding names both places and the value', async () => {
  const components = { schemas: { Status: { enum: ['a', 'b'] } } };
  const documented = giving({ items: whole({ status: { $ref: '#/components/schemas/Status' } }) });
  const body = schema(z.array(z.object({ status: z.literal('a') })), [{ status: 'a' }]);
  expect(await findings(documented, {}, { body }, { components })).toMatchObject([
    {
      severity: 'error',
      code: 'schema-enum',
      message: 'The document allows "b", which the consumer rejects.',
      pactPlace: 'response.body[*].status',
      documentPlace: 'api.json:1 #/components/schemas/Status',
    },
  ]);
});

test('an exact value picks the arm above a schema', async () => {
  const oneOf = [
    whole({ kind: { const: 'a' }, v: STRING }),
    object({ kind: { const: 'b' }, v: STRING }, { required: ['kind'] }),
  ];
  const of = (kind: string) => verdict(giving({ oneOf }), {}, { body: { kind, v: schema(z.string(), '') } });
  expect([await of('a'), await of('b')]).toEqual(['', 'error schema-absent']);
});

test('some item and a refinement are undecided, and a transform after an object is not', async () => {
  const numbers = giving({ items: { type: 'number' } });
  expect(await verdict(numbers, {}, { body: arrayContaining(schema(z.int(), 1)) })).toBe(UNDECIDED);
  expect(await verdict(numbers, {}, { body: [schema(z.number().refine(Boolean), 1)] })).toBe(UNDECIDED);
  const documented = giving(whole({ id: INTEGER, note: STRING }));
  expect(
    await verdict(
      documented,
      {},
      {
        body: schema(
          Item.transform(({ id }) => id),
          { id: 1 },
        ),
      },
    ),
  ).toBe('');
  expect(
    await verdict(
      documented,
      {},
      {
        body: schema(
          Item.transform((value, _context) => value),
          { id: 1 },
        ),
      },
    ),
  ).toBe(UNDECIDED);
});

test('headers are found in any case, and read as text', async () => {
  const operation = {
    responses: { 200: { headers: { A: { required: true, schema: INTEGER }, B: { schema: { enum: ['x', 'y'] } } } } },
  };
  const of = (headers: object) => verdict(operation, {}, { headers });
  expect([await of({ a: schema(z.string(), '1') }), await of({ a: schema(z.int(), 1) })]).toEqual(['', '']);
  expect(await of({ b: schema(z.literal('x'), 'x') })).toBe('error schema-enum, error schema-absent');
});
