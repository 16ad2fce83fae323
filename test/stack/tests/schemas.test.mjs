import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { describe, test } from 'node:test';
import { type } from 'arktype';
import fc from 'fast-check';
import { contract, defineStates, schema } from 'handfast';
import * as v from 'valibot';
import { isCurrent } from './support.mjs';

const { z } = await import(isCurrent ? 'zod/v3' : 'zod');
const { Type: T } = await import(isCurrent ? 'typebox' : '@sinclair/typebox');
const { Value } = await import(isCurrent ? 'typebox/value' : '@sinclair/typebox/value');
const inside = (path) => createRequire(import.meta.url)(`../node_modules/handfast/dist/core/schema/${path}`);
const [{ carrySchema }, { Validator }] = [inside('user-schema'), inside('validator')];

const byStandard = (one, value) => one['~standard'].validate(value).issues === undefined;
const zodTree = z.lazy(() => z.object({ a: zodTree.optional() }));
const valibotTree = v.lazy(() => v.object({ a: v.optional(valibotTree) }));
const text = (...actions) => v.pipe(v.string(), ...actions);

/** `lossy` are those that a pact cannot carry whole. */
const LIBRARIES = {
  'zod 3': {
    accepts: (one, value) => one.safeParse(value).success,
    exact: [
      z.string().min(2),
      z.string().max(1),
      z.string().trim().length(2),
      z.string().regex(/^a/i),
      z.string().email(),
      z.string().uuid(),
      z.string().url(),
      z.string().datetime(),
      z.string().datetime({ offset: true }),
      z.string().date(),
      z.string().includes('b').endsWith('b'),
      z.number().int().gt(0).max(5),
      z.number().multipleOf(0.5),
      z.boolean(),
      z.null(),
      z.unknown(),
      z.literal('a'),
      z.enum(['a', 'ab']),
      z.nativeEnum({ A: 1, 1: 'A' }),
      z.coerce.number().min(1),
      z.coerce.date(),
      z.string().catch('a'),
      z.string().default('a'),
      z.string().brand('x'),
      zodTree,
    ],
    lossy: [
      z.string().refine((one) => one !== 'a'),
      z.string().transform(Number).pipe(z.number()),
      z.preprocess((one) => one, z.number()),
      z.string().ip(),
    ],
    wrap: [
      (one) => z.array(one),
      (one) => z.array(one).min(1).max(2),
      (one) => z.nullable(one),
      (one) => z.record(one),
      (a, b) => z.object({ a, b: b.optional() }),
      (a) => z.object({ a }).strict(),
      (a, b) => z.object({ a }).catchall(b),
      (a, b) => z.union([a, b]),
      (a, b) => z.tuple([a, b]),
      (a, b) => z.tuple([a]).rest(b),
    ],
  },
  Valibot: {
    accepts: byStandard,
    exact: [
      text(v.minLength(2)),
      text(v.maxLength(1)),
      text(v.trim(), v.length(2)),
      text(v.regex(/^a/i)),
      text(v.email()),
      text(v.uuid()),
      text(v.url()),
      text(v.isoTimestamp()),
      text(v.startsWith('a'), v.nonEmpty()),
      v.pipe(text(v.toLowerCase()), v.endsWith('b')),
      v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(5)),
      v.boolean(),
      v.null(),
      v.unknown(),
      v.literal(1),
      v.picklist(['a', 'ab']),
      v.fallback(v.string(), 'a'),
      v.optional(v.string(), 'a'),
      v.nonNullable(v.nullable(v.string())),
      valibotTree,
    ],
    lossy: [
      text(v.check((one) => one !== 'a')),
      text(v.transform(Number), v.minValue(1)),
      v.custom((one) => one === 1),
      text(v.minWords('en', 2)),
    ],
    wrap: [
      (one) => v.array(one),
      (one) => v.pipe(v.array(one), v.minLength(1), v.maxLength(2)),
      (one) => v.nullable(one),
      (one) => v.record(v.string(), one),
      (a, b) => v.object({ a, b: v.optional(b) }),
      (a) => v.strictObject({ a }),
      (a, b) => v.objectWithRest({ a }, b),
      (a, b) => v.union([a, b]),
      (a, b) => v.tuple([a, b]),
      (a) => v.strictTuple([a]),
    ],
  },
  ArkType: {
    accepts: byStandard,
    exact: [
      'string > 1',
      'string <= 1',
      'string.email',
      'string.uuid',
      '0 < number.integer <= 5',
      'number % 2',
      'boolean',
      'null',
      'unknown',
      "'a' | 'ab' | 1",
      /^a/,
    ].map((one) => type(one)),
    lossy: [
      type('string').narrow((one) => one !== 'a'),
      type('string.url'),
      type('string.numeric.parse'),
      ...(isCurrent ? [type(/^a/i)] : []),
    ],
    wrap: [
      (one) => one.array(),
      (one) => one.array().atLeastLength(1),
      (one) => type({ '[string]': one }),
      (a, b) => type({ a, 'b?': b }),
      (a) => type({ a, '+': 'reject' }),
      (a) => a.or('null'),
      (a, b) => type([a, b]),
    ],
  },
  TypeBox: {
    accepts: (one, value) => Value.Check(one, value),
    exact: [
      T.String({ minLength: 2 }),
      T.String({ maxLength: 1 }),
      T.String({ pattern: '^.$' }),
      T.Integer({ exclusiveMinimum: 0, maximum: 5 }),
      T.Boolean(),
      T.Null(),
      T.Array(T.Unknown()),
      T.Literal('a'),
      T.Enum({ A: 'a', B: 1 }),
      ...(isCurrent
        ? [
            T.String({ format: 'date-time' }),
            T.String({ format: 'uuid' }),
            T.Cyclic({ Tree: T.Object({ a: T.Optional(T.Ref('Tree')) }) }, 'Tree'),
          ]
        : [T.Recursive((tree) => T.Object({ a: T.Optional(tree) }))]),
    ],
    lossy: [
      T.Array(T.Unknown(), { uniqueItems: true }),
      T.Object({}, { minProperties: 1 }),
      ...(isCurrent
        ? [
            T.Refine(
              T.String(),
              (one) => one !== 'a',
              () => 'no a',
            ),
            T.String({ format: 'email' }),
          ]
        : []),
    ],
    wrap: [
      (one) => T.Array(one),
      (one) => T.Array(one, { minItems: 1, maxItems: 2 }),
      (one) => T.Record(T.String(), one),
      (a, b) => T.Object({ a, b: T.Optional(b) }),
      (a) => T.Object({ a }, { additionalProperties: false }),
      (a, b) => T.Union([a, b]),
      (a, b) => T.Tuple([a, b]),
    ],
  },
};

const SCALARS = [
  null,
  true,
  0,
  1,
  2,
  1.5,
  6,
  '',
  'a',
  'A',
  'ab',
  ' aB ',
  '😀',
  '12',
  'a@example.com',
  'a@b',
  'https://example.com',
  '123e4567-e89b-42d3-a456-426614174000',
  '2025-02-03',
  '2025-02-03T04:05:06Z',
  '2025-02-03T04:05:06.7+01:00',
  '2025-02-03T04:05',
];
const { value: values } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...SCALARS),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'b', 'c'), tie('value'), { noNullPrototype: true }),
  ),
}));
const SAMPLES = [...SCALARS, ...fc.sample(values, { seed: 1, numRuns: 500 })];
const hasList = (value) => JSON.stringify(value).includes('[');

for (const [name, { accepts, exact, lossy, wrap }] of Object.entries(LIBRARIES)) {
  describe(name, () => {
    test('a pact accepts what the library does, and anything more only where it says that it is unchecked', () => {
      const leaves = [...exact, ...lossy];
      const picks = fc.tuple(
        fc.nat(leaves.length - 1),
        fc.nat(leaves.length - 1),
        fc.array(fc.nat(wrap.length - 1), { maxLength: 2 }),
      );
      const seen = { true: 0, false: 0 };
      fc.assert(
        fc.property(picks, ([first, second, layers]) => {
          const one = layers.reduce((inner, layer) => wrap[layer](inner, leaves[second]), leaves[first]);
          const carried = carrySchema(one, null);
          for (const value of SAMPLES) {
            const [theirs, ours] = [accepts(one, value), Validator.of(carried.schema).accepts(value)];
            seen[theirs] += 1;
            // Two of them take a list for an object, where the example's shape wants an object anyway.
            const isExcused = ours
              ? carried.unchecked.length > 0
              : hasList(value) &&
                ['Valibot', 'ArkType'].includes(name) &&
                /"object"/.test(JSON.stringify(carried.schema));
            assert.ok(
              theirs === ours || isExcused,
              `${JSON.stringify(value)} is ${theirs} there, and ${ours} for ${JSON.stringify(carried)}`,
            );
          }
        }),
        { seed: 2, numRuns: 250, examples: leaves.map((_, index) => [[index, 0, []]]) },
      );
      assert.ok(seen.true > 2000 && seen.false > 2000);
    });

    test('only what cannot be carried is unchecked', () => {
      assert.deepEqual(
        exact.flatMap((one) => carrySchema(one, null).unchecked),
        [],
      );
      assert.deepEqual(
        lossy.map((one) => carrySchema(one, null).unchecked.length > 0),
        lossy.map(() => true),
      );
    });

    test('an example must fit, a bare schema is refused, and a catalogue takes it', () => {
      const one = wrap.find(
        (make) => accepts(make(exact[0], exact[0]), { a: 'ab' }) && !accepts(make(exact[0], exact[0]), {}),
      )(exact[0], exact[0]);
      assert.throws(() => schema(one, { a: 1 }), /does not satisfy its schema[^]*\$\.a/);
      const start = contract({
        consumer: 'web',
        provider: 'shop',
        states: defineStates({ ready: { params: one } }),
      }).interaction('it');
      assert.throws(
        () => start.request({ method: 'POST', path: '/', body: { inner: one } }),
        /body\.inner is a bare schema/,
      );
      assert.throws(() => start.given('ready', { a: 1 }), /parameters of the state "ready" are wrong/);
      start.given('ready', { a: 'ab' }).request({ method: 'POST', path: '/', body: schema(one, { a: 'ab' }) });
    });
  });
}

test("ArkType 2's pattern keeps its flags", { skip: isCurrent && 'ArkType 3 reports them as lost' }, () => {
  assert.ok(Validator.of(carrySchema(type(/^a/i), null).schema).accepts('A'));
});

test('any other Standard Schema is marked as a whole, and refused if it gives no JSON Schema', async () => {
  const { Schema } = await import('effect');
  const product = Schema.Struct({ id: Schema.Number });
  if (!isCurrent)
    return assert.throws(() => schema(Schema.standardSchemaV1(product), { id: 1 }), /cannot give JSON Schema/);
  const carried = carrySchema(Schema.toStandardJSONSchemaV1(Schema.toStandardSchemaV1(product)), null);
  assert.deepEqual(
    [{ id: 1 }, { id: true }].map((value) => Validator.of(carried.schema).accepts(value)),
    [true, false],
  );
  assert.match(carried.unchecked.at(-1).reason, /whatever effect leaves out/);
});

test('an object that hands on unknown fields says so, which field usage needs', () => {
  const othersOf = (one) => carrySchema(one, null).schema.additionalProperties;
  const fields = { a: v.string() };
  const loose = [v.looseObject(fields), v.objectWithRest(fields, v.unknown()), z.object({}).passthrough()];
  assert.deepEqual(loose.map(othersOf), [{}, {}, {}]);
  assert.deepEqual([v.object(fields), z.object({})].map(othersOf), [undefined, undefined]);
});
