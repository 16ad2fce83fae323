import { isDeepStrictEqual } from 'node:util';
import { GapSearch } from '../../src/analysis/openapi/compare/search';
import { documentSchema, plainSchema } from '../../src/analysis/openapi/schema/schema';
import fc from 'fast-check';
import * as z from 'zod';
import { timed } from '../../src/analysis/openapi/patterns';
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
  const gaps = new GapSearch('response').gaps(
    [documentSchema(document, body, 'response')],
    [plainSchema(fromZod(zod).schema)],
  );
  return gaps.map((gap) => ({ ...gap, counterExample: gap.counterExample?.() }));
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
    ['another pattern', { ...text, pattern: '^b' }, z.string().regex(/^a/), 'format', 'b'],
    ['another format', { ...text, format: 'ulid' }, z.uuid(), 'format', '01JK5Z8Q3V7M2X9R4T6W0YBNCD'],
    ['null for a coercion', { type: ['string', 'null'], format: 'date' }, z.coerce.date(), 'null', undefined],
    [
      'a subtype that a parent stands for',
      ref('Base'),
      z.union([tagged('Cat'), tagged('Dog')]),
      'arm',
      { kind: 'Fish' },
    ],
    [
      'null beside a map of which no sample is known',
      object(
        { a: { type: ['string', 'null'] }, b: { type: 'object', minProperties: 1 } },
        { not: { required: ['c'] } },
      ),
      z.object({ a: z.string() }),
      'null',
      { a: null, b: {} },
    ],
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
      { sku: 'X-0', a: 1.5 },
    ],
  ])('%s is an error', (_, schema, zod, code, counterExample) => {
    expect(gapsOf(schema, zod, { schemas })).toMatchObject([
      { severity: 'error', code: `schema-${code}`, counterExample },
    ]);
  });

  const many = (length: number) => Array.from({ length }, (_, index) => object({ kind: { const: `k${index}` } }));
  const Many = z.union(Array.from({ length: 100 }, (_, index) => tagged(`k${index}`)));

  test.each<[string, unknown, z.ZodType]>([
    ['null beside a coercion with a fallback', { type: ['number', 'null'] }, z.coerce.number().catch(0).nullable()],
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
    ['a value that a not rules out', { enum: ['a', 'b'], not: { const: 'b' } }, z.literal('a')],
    ["ASP.NET's numbers", { type: ['integer', 'string'], pattern: '^-?(?:0|[1-9]\\d*)$' }, z.int()],
    [
      'a discriminator on the parent',
      { oneOf: [ref('Cat'), ref('Dog')] },
      z.union([tagged('Cat', { lives: z.int() }), tagged('Dog')]),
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
    [{ ...text, pattern: '^a+' }, z.string().regex(/^a/), 'It has the pattern ^a+'],
    [{ ...text, format: 'uuid' }, z.uuidv4(), 'its form of the format uuid'],
    [integer, z.int().min(0), 'at least 0'],
    [object({ a: { ...text, default: '' } }, { required: [] }), z.object({ a: z.string() }), 'the field has a default'],
    [text, z.coerce.number(), 'after conversion'],
    [{}, z.string(), 'a certain type'],
    [object({}), z.strictObject({}), 'unknown fields'],
    [
      object({ a: text }, { required: [], if: { required: ['b'] }, then: { required: ['a'] } }),
      z.object({ a: z.string() }),
      'a condition',
    ],
    [{ oneOf: [ref('Cat')] }, tagged('kitten'), 'has no mapping'],
    [
      object({ a: { type: ['string', 'number'] } }),
      z.union([z.object({ a: z.string() }), z.object({ a: z.number() })]),
      'another arm',
    ],
    [text, z.xor([z.string(), z.string().min(1)]), 'two arms'],
    [{ ...text, pattern: '(' }, z.email(), 'It has the pattern ('],
  ])('case %# is undecided', (schema, zod, words) => {
    expect(gapsOf(schema, zod, { schemas })).toMatchObject([
      { severity: 'undecided', message: expect.stringContaining(words) },
    ]);
  });

  test.each<[unknown, z.ZodType, string]>([
    [{ oneOf: many(2001) }, Many, '2000 arms'],
    [{ allOf: [{ anyOf: many(50) }, { anyOf: many(50) }] }, Many, '2000 arms'],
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
          .map(({ message, counterExample }) => `${source}: ${message} ${JSON.stringify(counterExample)}`),
      );
    expect(wrong).toEqual([]);
  });

  test('without a finding zod takes all that the document allows, and each counterExample is real', () => {
    const wrong: string[] = [];
    const seen = { values: 0, counterExamples: 0 };
    for (const [index, { zod, source, values }] of consumers.entries()) {
      const other = consumers[(index * 7 + 3) % consumers.length];
      // zod's export drops the flag that these patterns need, and garbles this intersection.
      if (fromZod(zod).unchecked.length > 0 || /emoji|\\p\{|intersection.*constructor/.test(source + other.source))
        continue;
      const samples = fc.sample(fc.oneof(values, other.values), { seed: seed + index, numRuns: 30 });
      const own = ownSchema(zod);
      for (const schema of [own, changed(own, seed + index), changed(own, -seed - index), ownSchema(other.zod)]) {
        const gaps = gapsOf(inPlace(schema), zod);
        const counterExamples = gaps
          .map(({ counterExample }) => counterExample)
          .filter((counterExample) => counterExample !== undefined);
        if (gaps.length > 0 && counterExamples.length === 0) continue;
        const allowed = judgeOf(schema);
        // Authors write oneOf where they mean anyOf.
        const meant = judgeOf(JSON.parse(JSON.stringify(schema).replaceAll('"oneOf":', '"anyOf":')));
        const tried = gaps.length > 0 ? [] : JSON.parse(JSON.stringify(samples)).filter(allowed);
        seen.values += tried.length;
        seen.counterExamples += counterExamples.length;
        const faults = [
          ...tried
            .filter((value) => !accepts(zod, value) && !isExcused(value, schema))
            .map((value) => ['missed', value]),
          ...counterExamples.filter((value) => !meant(value) || accepts(zod, value)).map((value) => ['unreal', value]),
        ];
        if (faults.length > 0) wrong.push(`${JSON.stringify(faults[0])} ${source} ${JSON.stringify(schema)}`);
      }
    }
    expect(wrong).toEqual([]);
    expect(seen.values).toBeGreaterThan(500);
    expect(seen.counterExamples).toBeGreaterThan(100);
  });
});

/** Settled by decision: integers past the safe range, and an equal format, which the judge does not check. */
function isExcused(value: unknown, schema: object): boolean {
  return /9007199254740992|e\+21/.test(JSON.stringify(value)) || JSON.stringify(schema).includes('"format"');
}

test('a request without a finding is one that the document takes, whatever the schema lets the consumer send', () => {
  const seed = seedOr(2);
  const wrong: string[] = [];
  let tried = 0;
  for (const [index, { zod, source, values }] of [
    ...LEAVES,
    ...fc.sample(generatedSchema, { seed, numRuns: runs(50) }),
  ].entries()) {
    const { schema: sent, unchecked } = fromZod(zod);
    // What a consumer sends is what its schema gives, so one that changes a value says nothing here.
    // Ajv divides by a fraction inexactly.
    if (
      unchecked.length > 0 ||
      /"x-|"format"/.test(JSON.stringify(sent)) ||
      /constructor|__proto__|oose|multipleOf\(0\./.test(source)
    )
      continue;
    const samples = JSON.parse(JSON.stringify(fc.sample(values, { seed: seed + index, numRuns: 30 })));
    const sendable = samples.filter((value) =>
      isDeepStrictEqual(z.safeParse(zod, value, { jitless: true }).data, value),
    );
    for (const schema of [
      ownSchema(zod),
      changed(ownSchema(zod), seed + index),
      changed(ownSchema(zod), -seed - index),
    ]) {
      const document = documentWith(inPlace(schema));
      const accepted = documentSchema(document, document.responseSchema(document.operations[0], 200), 'request');
      if (new GapSearch('request').gaps([plainSchema(sent)], [accepted]).length > 0) continue;
      const takes = judgeOf(JSON.parse(JSON.stringify(schema).replaceAll('"oneOf":', '"anyOf":')));
      tried += sendable.length;
      const refused = sendable.filter((value) => !takes(value) && !isExcused(value, schema));
      if (refused.length > 0) wrong.push(`${JSON.stringify(refused[0])} ${source} ${JSON.stringify(schema)}`);
    }
  }
  expect(wrong).toEqual([]);
  expect(tried).toBeGreaterThan(300);
});
