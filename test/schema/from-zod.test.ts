/** Corners of zod that the generated schemas of the property test seldom or never reach. */
import * as z from 'zod';
import { fromZod } from '../../src/core/schema/from-zod';
import { both, type JsonSchema } from '../../src/core/schema/json-schema';
import { Validator } from '../../src/core/schema/validator';
import type { Json } from '../../src/support/json';
import { accepts } from './two-rules';

const N = z.number();
const [A, B, C] = [z.strictObject({ a: N }), z.strictObject({ b: N }), z.strictObject({ c: N })];
const AB = z.enum(['a', 'b']);
const STARTS_WITH_A = z.string().regex(/^a/);
const tagged = (tag: z.ZodType) => z.discriminatedUnion('t', [z.object({ t: tag }), z.object({ t: z.literal('b') })]);
const jwt = (alg: string) => `${Buffer.from(JSON.stringify({ alg })).toString('base64url')}.e30.c2ln`;
const Tree = z.object({ n: N, next: z.lazy(() => Tree).optional() });
const Chain = z.object({ s: z.string(), next: z.lazy(() => Chain).optional() });

// prettier-ignore
const EXACT: [name: string, zod: z.ZodType, good: Json[], bad: Json[]][] = [
  ['a record with listed keys', z.record(AB, N), [{ a: 1, b: 1 }], [{ a: 1 }, { a: 1, b: '' }, { a: 1, b: 1, c: 1 }, []]],
  ['a record with listed numbers as keys', z.record(z.literal([1, 2]), N), [{ 1: 1, 2: 1 }], [{ 1: 1 }, {}]],
  ['a record with listed keys and optional values', z.record(AB, N.optional()), [{}], [{ a: '' }, { c: 1 }]],
  ['a partial record', z.partialRecord(AB, N), [{ a: 1 }], [{ a: '' }, { c: 1 }]],
  ['a loose record with listed keys', z.looseRecord(AB, N), [{ a: 1, b: 1, c: '' }], [{ a: 1 }, { a: 1, b: '' }]],
  ['a loose record with a pattern', z.looseRecord(STARTS_WITH_A, N), [{ a: 1, b: '' }], [{ ab: '' }]],
  ['a record with any keys', z.record(z.string(), N), [{ a: 1 }], [{ a: '' }, [], 1]],
  ['a record with a pattern', z.record(STARTS_WITH_A, N), [{ a: 1 }], [{ a: '' }, { b: 1 }]],
  ['a record with long keys', z.record(z.string().min(2), N), [{ ab: 1 }], [{ a: 1 }]],
  ['a record with numbers as keys', z.record(z.int().max(5), N), [{ 1: 1 }], [{ 6: 1 }, { a: 1 }, { '': 1 }, { '0x1': 1 }]],
  ['other keys under a schema', z.object({}).catchall(N), [{ a: 1 }], [{ a: '' }]],
  ['a field that must be absent', z.object({ a: z.undefined().optional() }), [{}], [{ a: null }]],
  ['a field that accepts nothing', z.object({ a: z.never().optional() }), [{}], [{ a: 1 }]],
  ['a field that is required again', z.object({ a: N.optional().nonoptional() }), [{ a: 1 }], [{}]],
  ['a tuple with an optional end', z.tuple([N, N.optional()]), [[1], [1, 1]], [[], [1, ''], [1, 1, 1], {}]],
  ['a tuple with a rest', z.tuple([N], z.string()), [[1, '']], [[], [''], [1, 1]]],
  ['a list with bounds', z.array(N).min(1).max(2), [[1], [1, 1]], [[], [1, 1, 1], [''], {}]],
  ['a list of one length', z.array(N).length(2), [[1, 1]], [[1], [1, 1, 1]]],

  ['two strict objects', A.and(B), [{ a: 1, b: 1 }], [{ a: 1 }, { a: 1, b: '' }, { a: 1, b: 1, c: 1 }]],
  ['a strict object and a nullable one', A.nullable().and(B), [{ a: 1, b: 1 }], [null, { b: 1 }, { a: 1, b: 1, c: 1 }]],
  ['a strict object and a record with a pattern', B.and(z.record(STARTS_WITH_A, N)), [{ a: 1, b: 1 }], [{ a: '', b: 1 }, { b: 1, c: 1 }]],
  ['a strict object and a partial record', C.and(z.partialRecord(AB, N)), [{ a: 1, c: 1 }], [{ a: '', c: 1 }, { c: 1, d: 1 }]],
  ['an object and a record with any keys', z.object({}).and(z.record(z.string(), N)), [{ a: 1 }], [{ a: '' }]],

  ['exactly one arm', z.xor([N.min(1), N.max(2)]), [0, 3], [1.5]],
  ['a tag with a catch', tagged(z.literal('a').catch('a')), [{ t: 'a' }, {}], [{ t: 'c' }, 1]],
  ['a tag that may be absent', tagged(z.literal('a').optional()), [{}, { t: 'b' }], [{ t: 'c' }]],
  ['two tags that may be absent', z.discriminatedUnion('t', [z.object({ t: z.literal('a').optional(), n: N }), z.object({ t: z.literal('b').optional() })]), [{ t: 'b' }], [{}, { n: 1 }]],
  ['a success', z.success(N), [1], ['']],
  ['literals of several types', z.literal([true, null, 1]), [true, null, 1], [false, 'null']],
  ['two recursive schemas', z.tuple([Tree, Chain]), [[{ n: 1, next: { n: 1 } }, { s: '' }]], [[{ n: 1, next: { s: '' } }, { s: '' }], [{ s: '' }, { s: '' }]]],

  ['open bounds', N.gt(1).lt(3), [2], [1, 3]],
  ['the tighter of two bounds', N.min(2).min(1).max(3).max(4), [2, 3], [1, 4]],
  ['the tighter of two open bounds', N.gt(2).gt(1).lt(4).lt(5), [3], [2, 4]],
  ['the tighter of two lengths', z.string().min(2).min(1).max(3).max(4), ['ab'], ['a', 'abcd']],
  ['two steps', N.multipleOf(2).multipleOf(3), [6], [2, 3]],
  ['a 32-bit number', z.uint32(), [0], [-1, 0.5, 2 ** 32]],
  ['two patterns', z.string().regex(/a/).regex(/b/), ['ab'], ['a', 'b']],
  ['a start and an end', z.string().startsWith('a.').endsWith('.b'), ['a.b'], ['xa.b', 'a.bx', 'axb']],
  ['a text after a position', z.string().includes('.', { position: 1 }), ['a.'], ['.a', 'ab']],
  ['a template', z.templateLiteral(['a', z.int()]), ['a1'], ['a', 1]],
  ['a URL with a protocol and a host', z.url({ protocol: /^https$/, hostname: /^a$/ }), ['https://a'], ['http://a', 'https://b', 'a']],
  ['a URL that is normalised first', z.url({ normalize: true }).max(9), ['http://a'], ['http://ab']],
  ['a network', z.cidrv6(), ['::/0', '::ffff:10.0.0.1/128'], ['::/129', ':::/0']],
  ['an IPv6 address', z.ipv6(), ['::ffff:10.0.0.1'], [':::']],
  ['a token with an algorithm', z.jwt({ alg: 'HS256' }), [jwt('HS256')], [jwt('none'), 'a.b.c']],
  ['an IBAN', z.iban(), ['DE89370400440532013000'], ['DE88370400440532013000']],
  ['a card number', z.creditCard(), ['4242424242424242'], ['4242424242424241']],
  ['a URL that loses its tabs first', z.url().min(10), ['http://abc'], ['http://a\tb']],
  ['a pattern that counts UTF-16 units', z.string().regex(/^.$/), ['a'], ['😀']],
  ['base64url', z.base64url(), ['YQ'], ['Y', 'YQ==']],

  ['a pipe to another type', z.union([N, z.string()]).pipe(N.min(1)), [1], [0, 'a']],
  ['a pipe from whole numbers to any', z.int().pipe(N), [1], [1.5]],
  ['a pipe from numbers to text', z.object({ a: N.pipe(z.string() as never).optional() }), [{}], [{ a: '' }, { a: 1 }]],
  ['a pipe from text to whole numbers', z.object({ a: z.string().pipe(z.int() as never).optional() }), [{}], [{ a: 1 }]],
  ['a pipe out of a loose object', z.looseObject({}).pipe(z.object({ a: N })), [{ a: 1 }], [{ a: '1' }, {}]],
  ['a transform after an object', z.object({ a: N }).transform(({ a }) => a), [{ a: 1 }], [{ a: '1' }]],
  ['stringbool', z.stringbool(), ['true', 'No', 'ON'], ['maybe', '', true]],
  ['stringbool with words of its own', z.stringbool({ truthy: ['Y'], falsy: ['n'], case: 'sensitive' }), ['Y', 'n'], ['y', 'N', 'true']],
  ['a pipe from a list to a tuple', z.array(N.min(1)).pipe(z.tuple([N])), [[1]], [[0]]],
  ['a pipe between lists', z.array(N.min(1)).pipe(z.array(N.max(2))), [[1]], [[0], [3]]],
  ['a pipe after two steps', z.string().trim().toLowerCase().pipe(z.string().regex(/^[^a]$/)), [' B'], [' A', 'B B']],
  ['a pipe after a coercion', z.coerce.string().pipe(z.string().min(2)), [12], [1]],
  ['a text in capitals', z.string().toUpperCase().regex(/^[^A]$/), ['b'], ['a']],
  ['a coerced number', z.coerce.number(), ['1'], ['a', 'Infinity']],
  ['a coerced date', z.coerce.date().max(new Date(10)), [10], [11, 'soon']],
  ['a coerced bigint', z.coerce.bigint().min(1n).max(5n), ['5'], ['0', '6', '1.5']],
];

test.each(EXACT)('a pact carries all that zod checks in %s', (_, zod, good, bad) => {
  const { schema, unchecked } = fromZod(zod);
  const values = [...good, ...bad];
  expect(values.filter((value) => accepts(zod, value))).toEqual(good);
  expect(values.filter((value) => Validator.of(schema).accepts(value))).toEqual(good);
  expect(unchecked).toEqual([]);
});

const withField = (field: z.ZodType) => z.object({ a: field, b: N });
const besideAny = (field: z.ZodType) => withField(field).and(z.object({ a: z.unknown() }));
const TRIMMED = z.string().trim();
const LONG_KEY = STARTS_WITH_A.min(2);

// prettier-ignore
const UNCHECKED: [name: string, zod: z.ZodType, reason: string][] = [
  ['a loose record with a pattern and a length for keys', z.looseRecord(LONG_KEY, N), 'loose record'],
  ['such a record in an intersection', B.and(z.record(LONG_KEY, N)), 'intersected record'],
  ['a union of strict objects in an intersection', z.union([A, B]).and(C), 'unknown keys'],
  ['a union with one strict object in an intersection', C.and(z.union([A, z.object({})])), 'unknown keys'],
  ['an intersection that trims a shared field', besideAny(TRIMMED), 'same value'],
  ['an intersection that coerces a shared field', besideAny(z.coerce.number()), 'same value'],
  ['an intersection that transforms a shared field', besideAny(N.transform(String)), 'same value'],
  ['an intersection with a catch on a shared field', besideAny(N.catch(0)), 'same value'],
  ['an intersection with a default on a shared field', besideAny(N.default(0)), 'same value'],
  ['an intersection with a prefault on a shared field', besideAny(N.prefault(0)), 'same value'],
  ['an intersection with a success on a shared field', besideAny(z.success(N)), 'same value'],
  ['an intersection that trims what a loose side hands on', withField(TRIMMED).and(z.looseObject({})), 'same value'],
  ['an intersection that trims what a record hands on', z.record(z.string(), z.any()).and(withField(TRIMMED)), 'same value'],
  ['a pipe after a list that changes its items', z.array(TRIMMED).pipe(z.array(z.string())), 'after a pipe'],
  ['a pipe after a union with an arm that trims', z.union([N, TRIMMED]).pipe(z.string()), 'after a pipe'],
  ['a pipe after a nullable that trims', TRIMMED.nullable().pipe(z.string()), 'after a pipe'],
  ['a pipe after a record', z.record(z.string(), TRIMMED).pipe(z.any()), 'after a pipe'],
  ['a pipe after a record with listed keys', z.record(AB, TRIMMED).pipe(z.any()), 'after a pipe'],
  ['a pipe after a tuple', z.tuple([TRIMMED]).pipe(z.any()), 'after a pipe'],
  ['a pipe after a recursive schema', Tree.pipe(z.any()), 'after a pipe'],
  ['a pipe after an intersection that trims', TRIMMED.and(TRIMMED).pipe(z.any()), 'after a pipe'],
  ['a pipe after a normalised text', TRIMMED.normalize().pipe(z.any()), 'after a pipe'],
  ['a pipe after a success', z.success(N).pipe(z.any()), 'after a pipe'],
  ['a pipe after a catch', N.catch(0).pipe(N), 'after a pipe'],
  ['a pipe after a date', z.coerce.date().pipe(z.any()), 'after a pipe'],
  ['a pipe after a bigint', z.coerce.bigint().pipe(z.any()), 'after a pipe'],
  ['a transform that can add an issue', A.transform((value, context) => context.issues.length || value), 'a transform'],
  ['a transform that throws', A.transform((value) => { if (value) throw new Error(); }), 'a transform'],
  ['a transform of text', z.string().transform((text) => new URL(text)), 'a transform'],
  ['a transform that gets a value of any type', z.object({ a: z.any() }).transform(({ a }) => a.b), 'of any type'],
  ['a transform of a loose object', z.looseObject({}).transform(({ a }) => a), 'of any type'],
  ['a codec', z.codec(z.string(), N, { decode: Number, encode: String }), 'a transform'],
  ['an overwrite that does more than trim', z.string().overwrite((text) => text.trim().slice(1)), 'an overwrite'],
  ['an overwrite that does more than normalise', z.string().overwrite((text) => text.normalize(text).at(0)), 'an overwrite'],
  ['a refinement of a number', N.refine(Boolean), 'a refinement'],
  ['a bound that a number cannot hold', z.coerce.bigint().max(2n ** 60n), 'less_than'],
  ['a bound that no number meets', N.min(Infinity), 'greater_than'],
  ['a trim of what may be no text', z.any().check(z.trim()), 'an overwrite'],
  ['a step of a bigint', z.coerce.bigint().multipleOf(2n), 'multiple_of'],
  ['a length of what may be no text', z.any().check(z.minLength(1)), 'min_length'],
  ['a pattern for what may be no text', z.any().check(z.regex(/a/)), 'regex'],
];

test.each(UNCHECKED)('%s is reported as unchecked', (_, zod, reason) => {
  expect(fromZod(zod).unchecked).toContainEqual({ at: expect.anything(), reason: expect.stringContaining(reason) });
});

test.each<JsonSchema>([{ properties: { a: {} } }, { patternProperties: { a: {} } }])(
  'joined with %j, a schema that allows no key still allows none',
  (other) => expect(Validator.of(both({ additionalProperties: false }, other)).accepts({ a: 1 })).toBe(false),
);

test('what every object inherits is no field', () => {
  expect(Validator.of({ type: 'object', required: ['constructor'] }).accepts({})).toBe(false);
});

test('a field with an asynchronous check is still required', () => {
  const slow = z.any().refine(async (value) => value !== undefined);
  expect(fromZod(z.object({ a: slow, b: slow.optional() })).schema.required).toEqual(['a']);
});
