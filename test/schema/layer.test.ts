/** The second layer alone. In a verification, the standard rules hide many of its misses. */
import * as z from 'zod';
import { Content } from '../../src/core/match/body/content';
import { jsonBody } from '../../src/core/pact/body';
import { fromZod } from '../../src/core/schema/from-zod';
import { matchSchemas } from '../../src/core/schema/judge';
import { type Check } from '../../src/core/schema/layer';
import type { Json } from '../../src/support/json';
import { ANY_ITEM, ANY_KEY, type Segment } from '../../src/support/json-path';

type Case<T> = [name: string, check: Check, good: T[], bad: T[]];

/** `texts` are the values of the header or the field that the check is about. */
const passesLayer = (check: Check, json: Json | undefined, texts: string[] = [], isJson = true) =>
  matchSchemas([check], {
    body: json === undefined ? undefined : new Content(jsonBody(json).bytes),
    isJson,
    texts: () => texts,
  }).mismatches.length === 0;

const N = z.number();
const at = (place: Segment[], zod: z.ZodType, example: Json): Check => ({
  at: place,
  schema: fromZod(zod).schema,
  example,
});
const body = (zod: z.ZodType, example: Json) => at(['body'], zod, example);
const header = (zod: z.ZodType, example: Json) => at(['header', 'x'], zod, example);
const EITHER = z.union([N, z.string()]);
const Tree = z.object({ value: EITHER, next: z.lazy(() => Tree).optional() });

// prettier-ignore
const BODIES: Case<Json | undefined>[] = [
  ['a body must be there', body(z.any(), 1), [1], [undefined, null]],
  ['a field is in an object', at(['body', '0'], N, 1), [{ 0: 1 }], [{}, [1], 1, null]],
  ['a position is in a list', at(['body', 1], N, 1), [['', 1]], [[1], [1, ''], { 1: 1 }]],
  ['every item is in a list', at(['body', ANY_ITEM], N, 1), [[1, 2]], [[1, ''], {}, 1]],
  ['every value is in an object', at(['body', ANY_KEY], N, 1), [{ a: 1 }], [{ a: 1, b: '' }, [], 1]],
  ['some item is in a list', { at: ['body'], some: [at([], N, 1)] }, [['', 1]], [[''], [], { 0: 1 }]],
  ['a value fits exactly one arm', body(z.xor([N.min(1), N.max(2)]), 3), [4], [1.5]],
  ['a refused key is a mismatch', body(z.record(z.string().max(1), N), {}), [{ a: 1 }], [{ ab: 1 }]],
  ['hundreds of faults are a mismatch', body(z.array(N), [1]), [[1]], [[1, ...Array(600).fill('')]]],

  ['an object shows as an object', body(z.any(), {}), [{ a: 1 }], [[], 1]],
  ['a list shows as a list', body(z.any(), [1]), [[2]], [{ 0: 1 }, 'a', []]],
  ['an empty list stays empty', body(z.array(N), []), [[]], [[1]]],
  ['null stays null', body(z.any(), null), [null], [0]],
  ['a field keeps its arm', body(z.object({ a: EITHER }), { a: 1 }), [{ a: 2 }], [{ a: '' }]],
  ["a record's value keeps its arm", body(z.record(z.string(), EITHER), { a: 1 }), [{ a: 2 }], [{ a: '' }]],
  ['a value under a pattern keeps its arm', body(z.looseRecord(z.string().regex(/a/), EITHER), { a: 1 }), [{ a: 2 }], [{ a: '' }]],
  ['a recursive field keeps its arm', body(Tree, { value: 1 }), [{ value: 2 }], [{ value: '' }]],
  ['a side of an intersection keeps its arm', body(z.any().and(EITHER), 1), [2], ['']],
  ['a position keeps its arm', body(z.tuple([EITHER, EITHER]), [1, '']), [[2, 'a']], [['', 1]]],
  ["a tuple's positions and its rest are both shown", body(z.tuple([EITHER], EITHER), [1, 1]), [[2, '', 2]], [[1], [1, ''], ['', 1]]],
  ['each arm among the items is shown', body(z.array(EITHER), [1, '']), [['', 1]], [[1], ['']]],
  ['each kind among the items is shown', body(z.any(), [1, null, [], {}]), [[{}, [], null]], [[[], null], [{}, null], [{}, []]]],
  ['each set of fields among the items is shown', body(z.any(), [{ a: 1 }, { b: 1 }]), [[{ a: 1, b: 1 }]], [[{ a: 1 }], [{ b: 1 }]]],
  ['items that differ further in are each shown', body(z.any(), [[1], [null]]), [[[null, 1]]], [[[1]], [[null]]]],
  ['tuples that differ at a position are each shown', body(z.array(z.tuple([EITHER])), [[1], ['']]), [[[''], [1]]], [[[1]], [['']]]],
];

test.each(BODIES)('%s', (_, check, good, bad) => {
  const passes = (value: Json | undefined) => passesLayer(check, value);
  expect([...good, ...bad].filter(passes)).toEqual(good);
});

// prettier-ignore
const HEADERS: Case<string[]>[] = [
  ['must be there', header(z.string(), 'a'), [['']], [[]]],
  ['is a number only as JSON writes one', header(N, 1), [['-1.25']], [[' 1'], ['1 '], ['01'], ['0x1'], ['']]],
  ['is a boolean only as JSON writes one', header(z.boolean(), true), [['true'], ['false']], [['untrue'], ['falsely']]],
  ['is true only if it says so', header(z.literal(true), true), [['true']], [['false']]],
  ['is false only if it says so', header(z.literal(false), false), [['false']], [['true']]],
  ['stays text if the example is text', header(z.literal(['a', 1, true]), 'a'), [['a']], [['1'], ['true']]],
  ['is judged with all its lines, as clients join them', header(z.string().max(4), 'a'), [['a', 'b']], [['a', 'bc']]],
];

test.each(HEADERS)('a header %s', (_, check, good, bad) => {
  const passes = (x: string[]) => passesLayer(check, {}, x);
  expect([...good, ...bad].filter(passes)).toEqual(good);
});

test.each(['query', 'body'])('a text in a query or a form must be there, and only once: %s', (part) => {
  const passes = (x: string[]) => passesLayer(at([part, 'x'], z.string(), 'a'), undefined, x, false);
  expect([['a'], [], ['a', 'b']].filter(passes)).toEqual([['a']]);
});
