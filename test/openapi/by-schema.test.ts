import fc from 'fast-check';
import * as z from 'zod';
import { schemaFindings } from '../../src/analysis/openapi/by-schema';
import { SOME_TEXT } from '../../src/analysis/openapi/by-schema/allows';
import { documentSchema } from '../../src/analysis/openapi/by-schema/schema';
import { gapsBetween } from '../../src/analysis/openapi/by-schema/search';
import { timed } from '../../src/analysis/openapi/patterns';
import { jsonBody } from '../../src/core/pact/body';
import { fromZod } from '../../src/core/schema/from-zod';
import { generatedSchema, LEAVES } from '../schema/generated-schemas';
import { runs, seedOr } from '../support/search';
import { changed, documentWith, inPlace, judgeOf, ownSchema } from './schema-pairs';

const [text, integer, number] = [{ type: 'string' }, { type: 'integer' }, { type: 'number' }];
const object = (properties, more = {}) => ({ type: 'object', properties, required: Object.keys(properties), ...more });
const list = (items, more = {}) => ({ type: 'array', items, ...more });
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const tagged = (kind: string, shape = {}) => z.object({ kind: z.literal(kind), ...shape });

function gapsOf(schema: unknown, zod: z.core.$ZodType, options = {}) {
  const document = documentWith(schema, options);
  const body = document.responseSchema(document.operations[0], 200);
  return gapsBetween([documentSchema(document, body)], fromZod(zod).schema);
}

const Pet = z.discriminatedUnion('kind', [tagged('Cat', { lives: z.int() }), tagged('dog')]);
const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree);
  },
});
const pets = (...names: string[]) => ({
  oneOf: names.map(ref),
  discriminator: { propertyName: 'kind', mapping: { dog: ref('Dog').$ref } },
});
const schemas = {
  Base: object({ kind: text }, { discriminator: { propertyName: 'kind' } }),
  Cat: { allOf: [ref('Base'), object({ lives: integer })] },
  Dog: { allOf: [ref('Base')] },
  Fish: { allOf: [ref('Base')] },
  Tree: object({ name: text, children: list({ ...ref('Tree'), description: 'A child' }) }),
  Even: object({ name: text, children: list(ref('Odd')) }),
  Odd: object({ name: { type: ['string', 'null'] }, children: list(ref('Even')) }),
};

describe('one schema against another', () => {
  test.each<[string, unknown, z.ZodType, string, unknown]>([
    ['an enum value', { enum: ['a', 'b'] }, z.enum(['a']), 'enum', 'b'],
    ['any string for a closed enum', text, z.enum(['a']), 'enum', 'other'],
    ['a type list', { type: ['string', 'null'] }, z.string(), 'null', null],
    ['nullable', { nullable: true, allOf: [text] }, z.string(), 'null', null],
    ['an absence', object({ a: text }, { required: [] }), z.object({ a: z.string() }), 'absent', {}],
    ['writeOnly', object({ a: { ...text, writeOnly: true } }), z.object({ a: z.string() }), 'field-removed', undefined],
    ['a fraction', number, z.int(), 'type', 1.5],
    ['an optional field', object({ a: integer }), z.object({ a: z.string().optional() }), 'type', { a: 0 }],
    ['a removed field', object({ b: text }), z.object({ a: z.string().optional() }), 'field-removed', undefined],
    ['a new arm', pets('Cat', 'Dog', 'Fish'), Pet, 'arm', { kind: 'Fish' }],
    ['a new tag', object({ kind: { enum: ['dog', 'x'] } }), Pet, 'enum', { kind: 'x' }],
    [
      'a strict object',
      object({ a: text }, { additionalProperties: false }),
      z.strictObject({}),
      'extra-field',
      { a: 'other' },
    ],
    ['an offset', ownSchema(z.iso.datetime({ offset: true })), z.iso.datetime(), 'format', '2025-02-03T04:05:06+01:00'],
    ['a wider bound', { ...integer, maximum: 10 }, z.int().max(5), 'bound', 6],
    ['a longer list', list(integer, { maxItems: 2 }), z.array(z.int()).max(1), 'bound', [0, 0]],
    [
      'a record',
      { type: 'object', additionalProperties: integer },
      z.record(z.string(), z.string()),
      'type',
      { other: 0 },
    ],
    ['a tuple', list(false, { prefixItems: [number], minItems: 1 }), z.tuple([z.int()]), 'type', [1.5]],
    ['recursion', ref('Even'), Tree, 'null', { name: 'other', children: [{ name: null, children: [] }] }],
    [
      'a field beside a pattern',
      object({ sku: { ...text, pattern: '^X-\\d$' }, a: number }),
      z.object({ a: z.int() }),
      'type',
      { sku: SOME_TEXT, a: 1.5 },
    ],
  ])('%s is an error', (_, schema, zod, code, witness) => {
    expect(gapsOf(schema, zod, { schemas })).toMatchObject([{ severity: 'error', code: `schema-${code}`, witness }]);
  });

  const many = (length: number) => Array.from({ length }, (_, index) => object({ kind: { const: `k${index}` } }));
  const Many = z.union(Array.from({ length: 100 }, (_, index) => tagged(`k${index}`)));

  test.each<[string, unknown, z.ZodType]>([
    ['an open enum', { enum: ['a', 'b'] }, z.enum(['a']).catch('a')],
    ['a default', object({ a: text }, { required: [] }), z.object({ a: z.string().default('') })],
    [
      'coercion',
      object({ a: integer, b: { ...text, format: 'date' } }),
      z.object({ a: z.coerce.string(), b: z.coerce.date() }),
    ],
    [
      'equal formats',
      object({ a: { ...text, format: 'uuid' }, b: { ...text, format: 'uri' } }),
      z.object({ a: z.uuid(), b: z.url() }),
    ],
    ['safe integers', integer, z.int()],
    ["3.0's exclusive bound", { ...number, minimum: 0, exclusiveMinimum: true }, z.number().positive()],
    ['a short range', { ...integer, minimum: 1, maximum: 2 }, z.literal([1, 2])],
    ['discriminators', pets('Cat', 'Dog'), Pet],
    ['one object for two arms', object({ kind: { enum: ['Cat', 'dog'] }, lives: integer }), Pet],
    ['a writeOnly field', object({ a: { writeOnly: true } }, { additionalProperties: false }), z.strictObject({})],
    ['recursion', ref('Tree'), Tree],
    ['anything as JSON', {}, z.json()],
    ['large unions', { oneOf: many(100) }, Many],
  ])('%s: no finding', (_, schema, zod) => {
    expect(gapsOf(schema, zod, { schemas })).toEqual([]);
  });

  const nested = (depth: number) => (depth === 0 ? text : { allOf: [nested(depth - 1)] });
  const doubling = Object.fromEntries(
    Array.from({ length: 40 }, (_, i) => [`D${i}`, i === 0 ? text : { allOf: [ref(`D${i - 1}`), ref(`D${i - 1}`)] }]),
  );

  test.each<[unknown, z.ZodType, string]>([
    [text, z.string().regex(/^a/), 'a match for /^a/, which the document does not promise'],
    [{ ...text, pattern: '^b' }, z.string().regex(/^a/), 'another pattern'],
    [{ ...text, format: 'uuid' }, z.uuidv4(), 'its form of the format uuid'],
    [integer, z.int().min(0), 'at least 0'],
    [text, z.coerce.number(), 'after conversion'],
    [{}, z.string(), 'no type'],
    [object({}), z.strictObject({}), 'unknown fields'],
    [{ enum: ['a', 'b'], not: { const: 'b' } }, z.literal('a'), '"not" may rule it out'],
    [ref('Base'), z.object({ lives: z.int() }), 'subtypes'],
    [text, z.xor([z.string(), z.string().min(1)]), 'two arms'],
    [{ enum: ['a'], pattern: '(' }, z.null(), 'pattern cannot be read'],
  ])('case %# is undecided', (schema, zod, words) => {
    expect(gapsOf(schema, zod, { schemas })).toMatchObject([
      { severity: 'undecided', message: expect.stringContaining(words) },
    ]);
  });

  test.each<[unknown, z.ZodType, string]>([
    [{ oneOf: many(1001) }, Many, '1000 arms'],
    [{ allOf: [{ anyOf: many(40) }, { anyOf: many(40) }] }, Many, '1000 arms'],
    [ref('D39'), z.string(), 'steps'],
    [ref('Deep'), z.string(), '64 levels'],
  ])('case %# is past a limit, and unchecked', (schema, zod, words) => {
    const deep = {
      Deep: { allOf: [ref('A')] },
      A: JSON.parse(JSON.stringify(nested(40)).replace('{"type":"string"}', JSON.stringify(ref('B')))),
      B: nested(40),
    };
    expect(gapsOf(schema, zod, { schemas: { ...schemas, ...doubling, ...deep } })).toMatchObject([
      { severity: 'unchecked', message: expect.stringContaining(words) },
    ]);
  });
});

test('a pattern that backtracks without end is stopped, and not run again', () => {
  const work = jest.fn(() => /^(a+)+b/.test('a'.repeat(60)));
  expect(() => timed('slow', 'a', work, 100)).toThrow('more than 0.1 s');
  expect(() => timed('slow', 'b', work, 100)).toThrow('more than 0.1 s');
  expect(work.mock.calls.length).toBeLessThan(2);
});

describe("an interaction's checks", () => {
  const check = (at: unknown[], zod: z.ZodType, example: unknown) => {
    const { schema, unchecked } = fromZod(zod);
    return { at, schema, example, unchecked };
  };
  const findingsOf = (document, body, ...checks) =>
    schemaFindings(
      document,
      document.operations[0],
      { status: 200, headers: {}, body: jsonBody(body), rules: {}, generators: {} },
      checks,
    );
  const brief = (findings) => findings.map(({ severity, pactPlace }) => `${severity} ${pactPlace}`);

  test('a finding names both places and the value', () => {
    const document = documentWith(list(object({ status: ref('Status') })), {
      schemas: { Status: { enum: ['a', 'b'] } },
    });
    const found = findingsOf(
      document,
      [{ status: 'a' }],
      check(['body', { any: 'item' }], z.object({ status: z.literal('a') }), { status: 'a' }),
    );
    expect(found).toEqual([
      {
        severity: 'error',
        code: 'schema-enum',
        message: `The document allows "b", which the consumer's schema rejects.`,
        pactPlace: 'response.body[*].status',
        documentPlace: 'api.json:1 #/components/schemas/Status',
      },
    ]);
  });

  test('the example picks the arm above a schema', () => {
    const arms = [
      object({ kind: { const: 'a' }, v: text }),
      object({ kind: { const: 'b' }, v: text }, { required: ['kind'] }),
    ];
    const document = documentWith({ oneOf: arms });
    const of = (kind: string) => brief(findingsOf(document, { kind, v: '' }, check(['body', 'v'], z.string(), '')));
    expect([of('a'), of('b')]).toEqual([[], ['error response.body.v']]);
  });

  test('some item, a refinement and a place that the document lacks are undecided', () => {
    const document = documentWith(list(number));
    const some = { at: ['body'], some: [check([], z.int(), 1)] };
    const refined = check(['body', 0], z.number().refine(Boolean), 1);
    expect(brief(findingsOf(document, [1], some, refined, check(['body', 'a'], z.int(), 1)))).toEqual([
      'undecided response.body[*]',
      'undecided response.body[0]',
      'undecided response.body.a',
    ]);
  });

  test('headers are found in any case, and read as text', () => {
    const headers = { A: { required: true, schema: integer }, B: { schema: { enum: ['x', 'y'] } } };
    const checks = [
      check(['header', 'a'], z.string(), '1'),
      check(['header', 'a'], z.int(), 1),
      check(['header', 'b'], z.literal('x'), 'x'),
      check(['header', 'c'], z.string(), 'x'),
    ];
    expect(brief(findingsOf(documentWith({}, { headers }), {}, ...checks))).toEqual([
      'error response.header.b',
      'error response.header.b',
      'undecided response.header.c',
    ]);
  });
});

describe('random pairs', () => {
  const seed = seedOr(1);
  const consumers = [...LEAVES, ...fc.sample(generatedSchema, { seed, numRuns: runs(50) })];
  const accepts = (zod, value) => z.safeParse(zod, value, { jitless: true }).success;

  test("a document made from the consumer's own schema gives no error", () => {
    // For these, zod's export allows values that zod rejects.
    const wrong = consumers
      .filter(({ source }) => !/z\.success|prefault|xor|constructor/.test(source))
      .flatMap(({ zod, source }) =>
        gapsOf(inPlace(ownSchema(zod)), zod)
          .filter(({ severity }) => severity === 'error')
          .map(({ message, witness }) => `${source}: ${message} ${JSON.stringify(witness)}`),
      );
    expect(wrong).toEqual([]);
  });

  test('without a finding zod takes all that the document allows, and each witness is real', () => {
    const wrong: string[] = [];
    const seen = { values: 0, witnesses: 0 };
    for (const [index, { zod, source, values }] of consumers.entries()) {
      const other = consumers[(index * 7 + 3) % consumers.length];
      // zod's export drops the flag that these patterns need, and garbles this intersection.
      if (fromZod(zod).unchecked.length > 0 || /emoji|\\p\{|intersection.*constructor/.test(source + other.source))
        continue;
      const samples = fc.sample(fc.oneof(values, other.values), { seed: seed + index, numRuns: 30 });
      const own = ownSchema(zod);
      for (const schema of [own, changed(own, seed + index), changed(own, -seed - index), ownSchema(other.zod)]) {
        const gaps = gapsOf(inPlace(schema), zod);
        const witnesses = gaps
          .map(({ witness }) => witness)
          .filter((witness) => witness !== undefined && !JSON.stringify(witness).includes(SOME_TEXT));
        if (gaps.length > 0 && witnesses.length === 0) continue;
        const allowed = judgeOf(schema);
        const tried = gaps.length > 0 ? [] : JSON.parse(JSON.stringify(samples)).filter(allowed);
        seen.values += tried.length;
        seen.witnesses += witnesses.length;
        const faults = [
          ...tried
            .filter((value) => !accepts(zod, value) && !isExcused(value, schema))
            .map((value) => ['missed', value]),
          ...witnesses.filter((value) => !allowed(value) || accepts(zod, value)).map((value) => ['unreal', value]),
        ];
        if (faults.length > 0) wrong.push(`${JSON.stringify(faults[0])} ${source} ${JSON.stringify(schema)}`);
      }
    }
    expect(wrong).toEqual([]);
    expect(seen.values).toBeGreaterThan(500);
    expect(seen.witnesses).toBeGreaterThan(100);
  });
});

/** Settled by decision: integers past the safe range, and an equal format, which the judge does not check. */
function isExcused(value: unknown, schema: object): boolean {
  return /9007199254740992|e\+21/.test(JSON.stringify(value)) || JSON.stringify(schema).includes('"format"');
}
