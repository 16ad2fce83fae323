import fc from 'fast-check';
import * as z from 'zod';
import * as mini from 'zod/mini';

/** A schema, its source for messages, and values that it often but not always accepts. */
export interface Generated {
  zod: z.core.$ZodType;
  source: string;
  values: fc.Arbitrary<unknown>;
}

const STRAYS = [null, 0, 1, -1, 1.5, '', '1', 'a', 'true', 'null', true, false, [], [1], [[]], {}, { a: 1 }];
const TEXTS = [
  '',
  'a',
  'A',
  'ab',
  ' ab ',
  'abc',
  'ABC',
  'a\nb',
  'ab\n',
  '😀',
  '😀😀',
  'é',
  'K',
  'a,b',
  'a.b',
  'b',
  '12',
  '٣',
];
const NUMBERS = [0, 1, -1, 2, 5, 10, 0.1, 0.3, 0.35, 1.5, 2 ** 31, 2 ** 53, 1e21, -1e-7];
const DATES = [
  '2025-02-03T04:05:06Z',
  '2025-02-03T04:05:06.789Z',
  '2025-02-03T04:05:06+01:00',
  '2025-02-30T04:05:06Z',
  '2025-02-03',
  '04:05',
  '1999',
];
const URLS = [
  'https://example.com/a b',
  ' https://example.com ',
  'ftp://example.org',
  'http:example.com',
  'mailto:a@example.com',
  '/a',
];
const JWT = (header: object) => `${Buffer.from(JSON.stringify(header)).toString('base64url')}.e30.c2ln`;

const leaf = (make: () => z.core.$ZodType, values: unknown[]): Generated => ({
  zod: make(),
  source: make.toString().replace('() => ', ''),
  values: fc.constantFrom(...values),
});

const Tree = z.object({
  name: z.string(),
  get children() {
    return z.array(Tree).optional();
  },
});
const TREES = [
  { name: 'a' },
  { name: 'a', children: [] },
  { name: 'a', children: [{ name: 'b' }, { name: 'c', children: [{ name: 'd' }] }] },
  { name: 'a', children: [{ name: 'b', children: [{ name: 1 }] }] },
];

export const LEAVES: Generated[] = [
  leaf(() => z.string(), TEXTS),
  leaf(() => z.string().min(2), TEXTS),
  leaf(() => z.string().min(1).max(2), TEXTS),
  leaf(() => z.string().length(1), TEXTS),
  leaf(() => z.string().regex(/b/), TEXTS),
  leaf(() => z.string().regex(/^[a-k]+$/i), TEXTS),
  leaf(() => z.string().regex(/^[a-k]+$/iu), TEXTS),
  leaf(() => z.string().regex(/^b$/m), TEXTS),
  leaf(() => z.string().regex(/^a.b$/s), TEXTS),
  leaf(() => z.string().regex(/^.{2}$/), TEXTS),
  leaf(() => z.string().regex(/^\p{L}$/u), TEXTS),
  leaf(() => z.string().regex(/^\d+$|^a/g), TEXTS),
  leaf(() => z.string().regex(/b/y), TEXTS),
  leaf(() => z.string().regex(/(?<=a)b|(.)\1/), TEXTS),
  leaf(() => z.string().startsWith('a').endsWith('b'), TEXTS),
  leaf(() => z.string().includes('b', { position: 2 }), TEXTS),
  leaf(() => z.string().lowercase(), TEXTS),
  leaf(() => z.string().trim().length(2), TEXTS),
  leaf(
    () =>
      z
        .string()
        .max(3)
        .toLowerCase()
        .regex(/^abc?$/),
    TEXTS,
  ),
  leaf(
    () =>
      z
        .string()
        .trim()
        .toUpperCase()
        .pipe(z.enum(['AB', 'A'])),
    TEXTS,
  ),
  leaf(() => z.string().brand('Name'), TEXTS),
  leaf(() => z.emoji(), TEXTS),
  leaf(() => z.email(), ['a@example.com', 'A.b+c@example.org', 'a@b', 'é@example.com']),
  leaf(() => z.uuid(), ['123e4567-e89b-42d3-a456-426614174000', '123E4567-E89B-42D3-A456-426614174000', '123e4567']),
  leaf(() => z.iso.datetime(), DATES),
  leaf(() => z.iso.datetime({ offset: true, precision: 0 }), DATES),
  leaf(() => z.iso.date(), DATES),
  leaf(() => z.iso.time(), DATES),
  leaf(() => z.iso.duration(), ['P1D', 'PT1.5S', 'P1W', 'P', 'P1W1D']),
  leaf(() => z.url(), URLS),
  leaf(() => z.httpUrl(), URLS),
  leaf(() => z.url({ hostname: /\.com$/ }).max(19), URLS),
  leaf(() => z.ipv4(), ['10.0.0.1', '10.0.0.256']),
  leaf(() => z.ipv6(), ['::1', '::ffff:10.0.0.1', ':::']),
  leaf(() => z.base64(), ['', 'YQ==', 'YQ=', 'YWJj']),
  leaf(() => z.jwt({ alg: 'HS256' }), [JWT({ alg: 'HS256' }), JWT({ alg: 'RS256' }), 'a.b.c']),
  leaf(() => z.stringFormat('short', /^a.?$/i), TEXTS),
  leaf(() => z.templateLiteral(['a', z.enum(['b', 'bc'])]), TEXTS),
  leaf(() => z.number(), NUMBERS),
  leaf(() => z.int(), NUMBERS),
  leaf(() => z.int32().positive(), NUMBERS),
  leaf(() => z.number().min(1).lt(10).min(0), NUMBERS),
  leaf(() => z.number().multipleOf(0.1), NUMBERS),
  leaf(() => z.boolean(), [true, false]),
  leaf(() => z.null(), [null]),
  leaf(() => z.literal('a.b'), ['a.b', 'a,b']),
  leaf(() => z.literal(1), [1, 2]),
  leaf(() => z.literal(true), [true, false]),
  leaf(() => z.literal([0, 1.5, 'a', null]), [0, 1.5, 'a', null, 'b']),
  leaf(() => z.enum(['a', 'ab', 'a.b', 'a\nb', '😀']), TEXTS),
  leaf(() => z.enum({ Low: 0, High: 10 }), NUMBERS),
  leaf(() => z.unknown(), STRAYS),
  leaf(() => z.coerce.number().int().max(5), [...STRAYS, '12', ' 2 ']),
  leaf(() => z.coerce.string().length(1), STRAYS),
  leaf(() => z.coerce.boolean(), STRAYS),
  leaf(() => z.coerce.bigint().positive(), [...STRAYS, '123456789012345678901234567890']),
  leaf(() => z.coerce.date().min(new Date('2000-01-01')), [...DATES, 0, 1e12, null]),
  leaf(() => z.string().pipe(z.coerce.number<string>().min(2)), ['12', '1', 'a', 12]),
  leaf(() => z.string().transform((text) => text.length), TEXTS),
  leaf(() => z.union([z.string(), z.date()]), TEXTS),
  leaf(() => mini.string().check(mini.trim(), mini.minLength(2)), TEXTS),
  leaf(() => mini.optional(mini.int().check(mini.gte(2))), NUMBERS),
  leaf(() => z.success(z.string().min(2)), TEXTS),
  leaf(() => z.lazy(() => Tree), TREES),
  leaf(() => z.json(), [...STRAYS, ...TREES]),
];

const KEYS = [
  'a',
  'b',
  'c',
  'a.b',
  'two words',
  "it's",
  '',
  '*',
  '[*]',
  '0',
  '007',
  'é😀',
  '$',
  'a/b~c',
  '"\\',
  'constructor',
];
const key = fc.oneof(
  { weight: 2, arbitrary: fc.constantFrom('a', 'b', 'c') },
  { weight: 1, arbitrary: fc.constantFrom(...KEYS) },
);
const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>, weight = 9) =>
  fc.oneof({ weight, arbitrary: usual }, { weight: 1, arbitrary: rare });
const listOf = (parts: Generated[]) => parts.map(({ source }) => source).join(', ');

function objectOf(fields: Record<string, Generated>, mode: 'object' | 'strictObject' | 'looseObject'): Generated {
  const entries = Object.entries(fields);
  const members = entries.map(([name, field]) =>
    mostly(
      field.values.map((value) => [[name, value]]),
      fc.constant([]),
      field.zod._zod.optin ? 2 : 15,
    ),
  );
  return {
    zod: z[mode](Object.fromEntries(entries.map(([name, field]) => [name, field.zod]))),
    source: `z.${mode}({ ${entries.map(([name, field]) => `${JSON.stringify(name)}: ${field.source}`).join(', ')} })`,
    values: fc
      .tuple(...members, mostly(fc.constant([]), fc.constant([['extra', 1]]), 6))
      .map((found) => Object.fromEntries(found.flat())),
  };
}

function unionOf(arms: Generated[], name: string, make: (arms) => z.core.$ZodType): Generated {
  return {
    zod: make(arms.map(({ zod }) => zod)),
    source: `z.${name}([${listOf(arms)}])`,
    values: fc.oneof(...arms.map(({ values }) => values)),
  };
}

function wrap(inner: Generated, name: string, make: (zod) => z.core.$ZodType, values = inner.values): Generated {
  return { zod: make(inner.zod), source: `${name}(${inner.source})`, values };
}

const RECORD_KEYS = [z.string(), z.string().regex(/^[ab]/), z.enum(['a', 'b']), z.string().min(2), z.int().min(0)];

export const generatedSchema = fc.letrec<{ any: Generated; nested: Generated }>((tie) => {
  const any = tie('any');
  const fields = fc.dictionary(key, any, { maxKeys: 3, noNullPrototype: true });
  const mode = fc.constantFrom('object', 'object', 'strictObject', 'looseObject');
  const object = fc.tuple(fields, mode).map(([shape, kind]) => objectOf(shape, kind));
  const arms = fc.array(any, { minLength: 2, maxLength: 3 });
  const items = (inner: Generated) => fc.array(inner.values, { maxLength: 3 });
  const recordValues = (inner: Generated) =>
    fc.dictionary(fc.constantFrom('a', 'b', 'ab', '0', '-1'), inner.values, { maxKeys: 3 });
  return {
    any: fc
      .oneof({ maxDepth: 3, depthSize: 'medium' }, fc.constantFrom(...LEAVES), tie('nested'))
      .map((found) => ({ ...found, values: mostly(found.values, fc.constantFrom(...STRAYS), 14) })),
    nested: fc.oneof(
      { weight: 5, arbitrary: object },
      { weight: 3, arbitrary: any.map((inner) => wrap(inner, 'array', z.array, items(inner))) },
      { weight: 2, arbitrary: any.map((inner) => wrap(inner, 'optional', z.optional)) },
      {
        weight: 2,
        arbitrary: any.map((inner) => wrap(inner, 'nullable', z.nullable, mostly(inner.values, fc.constant(null), 2))),
      },
      { weight: 2, arbitrary: arms.map((found) => unionOf(found, 'union', z.union)) },
      any.map((inner) => wrap(inner, 'arrayOf2To3', (zod) => z.array(zod).min(2).max(3), items(inner))),
      any.map((inner) => wrap(inner, 'default', (zod) => z._default(zod, 'x'))),
      any.map((inner) => wrap(inner, 'prefault', (zod) => z.prefault(zod, 'a'))),
      any.map((inner) => wrap(inner, 'catch', (zod) => z.catch(zod, 'x'))),
      any.map((inner) => wrap(inner, 'nonoptional', (zod) => z.nonoptional(z.optional(zod)))),
      any.map((inner) =>
        wrap(inner, 'catchall', (zod) => z.object({ a: z.unknown().optional() }).catchall(zod), recordValues(inner)),
      ),
      fc
        .tuple(any, fc.nat(RECORD_KEYS.length - 1), fc.constantFrom('record', 'partialRecord'))
        .map(([inner, index, kind]) =>
          wrap(inner, `${kind}${index}`, (zod) => z[kind](RECORD_KEYS[index], zod), recordValues(inner)),
        ),
      fc.tuple(fc.array(any, { minLength: 1, maxLength: 2 }), fc.option(any)).map(([positions, rest]) => ({
        zod: z.tuple(positions.map(({ zod }) => zod) as [z.ZodType], rest?.zod),
        source: `z.tuple([${listOf(positions)}], ${rest?.source})`,
        values: fc
          .tuple(
            fc.tuple(...positions.map(({ values }) => values)),
            rest ? items(rest) : fc.constant([]),
            mostly(fc.constant(9), fc.nat(1), 4),
          )
          .map(([start, more, length]) => [...start, ...more].slice(0, length)),
      })),
      fc.tuple(fields, fields, mode).map(([first, second, kind]) => {
        const tagged = (shape, tag: string) =>
          objectOf({ ...shape, kind: { zod: z.literal(tag), source: `"${tag}"`, values: fc.constant(tag) } }, kind);
        return unionOf([tagged(first, 'x'), tagged(second, 'y')], 'discriminatedUnion', (found) =>
          z.discriminatedUnion('kind', found),
        );
      }),
      fc.tuple(object, object).map(([left, right]) => ({
        zod: z.intersection(left.zod, right.zod),
        source: `z.intersection(${listOf([left, right])})`,
        values: fc.tuple(left.values, right.values).map((sides) => Object.assign({}, ...sides)),
      })),
      arms.map((found) => unionOf(found, 'xor', z.xor)),
    ),
  };
}).nested;
