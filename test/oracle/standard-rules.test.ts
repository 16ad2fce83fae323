/** The standard layer alone, which is all that a V3 pact or another language's verifier checks. */
import * as z from 'zod';
import { allOf, byPath } from '../../src/core/pact/rules';
import { fromZod } from '../../src/core/schema/from-zod';
import { scalarMatchers, type Medium } from '../../src/core/schema/scalar-matchers';
import { shapeOf } from '../../src/core/schema/shape';
import { standardExample, standardRules } from '../../src/core/schema/standard-rules';
import { Validator } from '../../src/core/schema/validator';
import type { Json, JsonObject } from '../../src/support/json';
import type { Segment } from '../../src/support/json-path';
import { passes } from '../schema/two-rules';
import { Engine } from './engine';

type Case<T> = [name: string, zod: z.ZodType, example: Json, good: T[], bad: T[]];

const engine = new Engine();
afterAll(() => engine.close());

/** The answers that the engine passes. */
async function passedBy<T>(response: object, answers: T[], send: (answer: T) => [header: string, body: Json]) {
  const verdicts = await engine.judge(
    answers.map(send).map(([x, body]) => ({
      side: 'response',
      expected: { status: 200, ...response } as JsonObject,
      actual: { status: 200, headers: { 'content-type': 'application/json', x }, body: JSON.stringify(body) },
    })),
  );
  return answers.filter((_, index) => verdicts[index].length === 0);
}

const shape = (zod: z.ZodType, example: Json) => shapeOf(Validator.of(fromZod(zod).schema), example);

const [N, S] = [z.number(), z.string()];
const EITHER = z.union([N, S]);
const PAIR = z.tuple([N, S]);
const Tree = z.object({ n: z.int(), kids: z.array(z.lazy(() => Tree)) });
const Branch = z.tuple(
  [N],
  z.lazy(() => Branch),
);

// prettier-ignore
const BODIES: Case<Json>[] = [
  ['a text stays a text', S, 'a', [''], [1, null]],
  ['a number stays a number', N, 1, [1.5], ['1', null]],
  ['an integer stays whole', z.int(), 1, [-20], [1.5, '1']],
  ['a boolean stays a boolean', z.boolean(), true, [false], ['true']],
  ['null stays null', S.nullable(), null, [null], ['null']],
  ['a nullable keeps its type', z.int().nullable(), 1, [2], [null, 1.5]],
  ['a union keeps its arm', EITHER, 1, [2], ['a']],
  ['a literal text is the only one', z.literal('a'), 'a', ['a'], ['b']],
  ['a literal boolean is the only one', z.literal(true), true, [true], [false]],
  ['an enum has only its texts', z.enum(['1', 'a.', 'a,b']).nullable(), '1', ['a.', 'a,b'], ['ab', 'a.x', 1]],
  ['listed numbers are the only ones', z.literal([0, 2]), 2, [0], [20, 2.5, '2']],
  ['listed fractions are all allowed', z.literal([1, 1e-7]), 1, [1e-7], ['1']],
  ['a format is checked', z.iso.date(), '2025-01-02', ['2024-02-29'], ['2025-02-29']],
  ['each pattern holds, with its flags', S.regex(/^a/).regex(/b$/i), 'ab', ['a, B'], ['Ab', 'abc']],
  ['a text has its least length', S.min(2), 'ab', ['abc'], ['a']],
  ['a text has its greatest length', S.max(2), 'a', ['', 'ab'], ['abc']],

  ['a list has items, which all fit', z.array(N), [1], [[2, 3]], [[], [1, ''], {}]],
  ['a list has its bounds', z.array(N).min(2).max(3), [1, 1], [[1, 2, 3]], [[1], [1, 2, 3, 4]]],
  ['a list has the bounds of both sides', z.array(N).min(2).and(z.array(N).max(2)), [1, 1], [[2, 2]], [[1], [1, 1, 1]]],
  ['an empty list stays empty', z.array(N), [], [[]], [[1]]],
  ['all objects in a list fit', z.array(z.object({ a: z.int(), b: z.null() })), [{ a: 1, b: null }], [[{ a: 2, b: null }]], [[{ a: 1, b: null }, { a: 1, b: 1 }]]],
  ['all literals in a list are the only ones', z.array(z.object({ a: z.literal('a'), b: z.literal(true) })), [{ a: 'a', b: true }], [[{ a: 'a', b: true }]], [[{ a: 'b', b: true }], [{ a: 'a', b: false }]]],
  ['all lists in a list fit, and may be empty', z.array(z.array(N)), [[1]], [[[1, 2], []]], [[[1], ['']]]],
  ['all lists in a list have their least length', z.array(z.array(N).min(2)), [[1, 1]], [[[1, 2, 3]]], [[[1, 1], [1]]]],
  ['a list that is empty in one item may be full in another', z.array(z.array(N)), [[]], [[[], [1]]], [[[], 1]]],
  ['all tuples in a list fit', z.array(PAIR), [[1, '']], [[[2, 'a'], [3, 'b']]], [[[1, ''], ['', 1]]]],
  ['all tuples in a list have their length', z.array(PAIR), [[1, '']], [[[2, 'a']]], [[[1]], [[]], [[1, '', 1]]]],
  ['a list in such a tuple has a length of its own', z.array(z.tuple([N, z.array(N)])), [[1, [1]]], [[[1, [1, 2, 3]], [2, []]]], [[[1]]]],
  ['all items of a recursive schema fit', z.array(Tree), [{ n: 1, kids: [] }], [[{ n: 2, kids: [] }]], [[{ n: 1, kids: [] }, { n: 1.5, kids: [] }]]],
  ['a tuple has its positions and its length', PAIR, [1, ''], [[2, 'a']], [['', 1], [1], [1, '', 1]]],
  ["a tuple's positions and its rest are both shown", z.tuple([N], S), [1, ''], [[2, 'a', 'b']], [[1], ['']]],
  ['a tuple may have its optional end', z.tuple([N, S.optional()]), [1], [[2, 'a']], [[''], []]],

  ['each arm among the items is shown', z.array(EITHER), [1, ''], [['a', 2, 3]], [[1], ['']]],
  ['some item shows an optional field', z.array(z.object({ a: N.optional() })), [{}, { a: 1 }], [[{}, { a: 2 }]], [[{}]]],
  ['the item that shows a list has items in it', z.array(z.array(N).nullable()), [[1]], [[null, [2]]], [[[]]]],
  ['items of any kind may differ from null', z.array(z.any()), [null], [[1, null]], [[1]]],
  ['items of any kind may differ from a list', z.array(z.any()), [[1]], [[1, [1]]], [[1]]],
  ['tuples with a rest may differ in length', z.array(z.tuple([N], N)), [[1]], [[[1, 2], [1]]], [[[]]]],
  ['recursive tuples may differ in length', z.array(Branch), [[1, [2]]], [[[1], [1, [2]]]], [[[1]]]],
  ['tuples with an optional end may lack it', z.array(z.tuple([N, N.optional()])), [[1, 1]], [[[1], [1, 2]]], [[[1]]]],
  ['tuples may differ in an arm', z.array(z.tuple([N, EITHER])), [[1, 1]], [[[1, ''], [1, 2]]], [[[1, '']]]],

  ['a key that no rule can name leaves the others checked', z.object({ "'": N, a: N }), { "'": 1, a: 1 }, [{ "'": 2, a: 2 }], [{ "'": 1, a: '' }, { a: 1 }]],
];

test.each(BODIES)('%s', async (_, zod, example, good, bad) => {
  const body = { content: { value: standardExample(example) }, contentType: 'application/json' };
  const rules = byPath(
    standardRules(shape(zod, example)).map(({ at, matchers }) => ({ at: ['value', ...at], matchers })),
  );
  const answers = [...good, ...bad];

  expect(answers.filter((answer) => passes(zod, example, answer))).toEqual(good);
  expect(await passedBy({ body, matchingRules: { body: rules } }, answers, (value) => ['', { value }])).toEqual(good);
});

// prettier-ignore
const HEADERS: Case<string>[] = [
  ['is one of two booleans', z.boolean(), true, ['false'], ['yes']],
  ['is one of its enum', z.enum(['a', 'b']), 'a', ['b'], ['c']],
  ['fits its pattern', S.regex(/^\d+$/), '1', ['20'], ['a']],
];

test.each(HEADERS)('a header %s', async (_, zod, example, good, bad) => {
  const x = allOf(scalarMatchers(shape(zod, example), 'header'));
  const response = { headers: { x: [String(example)] }, matchingRules: { header: { x } } };
  expect(await passedBy(response, [...good, ...bad], (text) => [text, null])).toEqual(good);
});

const TYPE = { match: 'type' };
const NUMBER = { match: 'number' };
const regex = (source: string) => ({ match: 'regex', regex: source });

// What other verifiers need, though this engine would judge the same without it.
// prettier-ignore
test.each<[name: string, medium: Medium, zod: z.ZodType, example: Json, matchers: object[]]>([
  ['a plain text needs no pattern', 'json', S, '', [TYPE]],
  ['longer texts of an enum come first', 'json', z.enum(['a', 'abc', 'ab']), 'a', [TYPE, regex('abc|ab|a')]],
  ['zero may have a sign', 'json', z.literal(0), 0, [NUMBER, regex('(?:-?0)(?:\\.0+)?')]],
  ['a number that Java writes with an exponent is not listed', 'json', z.literal([1, 1e7]), 1, [NUMBER]],
  ['a length up to 1000 is kept', 'json', S.max(1000), '', [TYPE, regex('[\\s\\S]{0,1000}')]],
  ['a greater length is capped', 'json', S.min(1001).max(1001), 'a'.repeat(1001), [TYPE, regex('[\\s\\S]{1000,}')]],
  ['a header, which may be split at commas, has no enum with one', 'header', z.enum(['a,b', 'c']), 'c', [TYPE]],
  ['a header keeps a literal with a comma', 'header', z.literal('a,b'), 'a,b', [{ match: 'equality' }]],
  ['a header has no pattern that allows a comma', 'header', S.regex(/^a,b$/), 'a,b', [TYPE]],
  ['a header has no length', 'header', S.min(2), 'ab', [TYPE]],
  ['other text has all three', 'text', S.regex(/^a,b$/).min(2), 'a,b', [TYPE, regex('^a,b$'), regex('[\\s\\S]{2,}')]],
])('%s', (_, medium, zod, example, matchers) => {
  expect(scalarMatchers(shape(zod, example), medium)).toEqual(matchers);
});

test('each place in a list has a rule of its own, with no bound that says nothing', () => {
  const Item = z.object({ full: z.array(z.null()), empty: z.array(N), '': N });
  expect(byPath(standardRules(shape(z.array(Item), [{ full: [null], empty: [], '': 1 }])))).toEqual({
    $: allOf([{ ...TYPE, min: 1 }]),
    '$[*].full': allOf([TYPE]),
    '$[*].full[*]': allOf([{ match: 'null' }]),
    '$[*].empty': allOf([TYPE]),
    '$[*].*': allOf([regex('[\\s\\S]*')]),
  });
});

test('a list asks for one item of each shape, and for each item that is pinned', () => {
  const pin = (at: Segment[]) => ({ at, rules: [{ at: [], matchers: [{ match: 'equality' }] }] });
  const [{ matchers }] = standardRules(shape(z.array(EITHER), [1, 2, '', 3]), [pin([3])]);
  expect(matchers).toMatchObject([{ match: 'arrayContains', variants: [{ index: 0 }, { index: 2 }, { index: 3 }] }]);
});

test('the standard example loses only lists of containers below a key that no rule can name', () => {
  const kept = { a: [{ b: [[1]] }], '*': 1, '007': [1], "'": { a: [1] } };
  const lost = { '': [1, {}], '01': [[1]], '02': { a: 1, b: [{}] } };
  expect(standardExample([{ in: { ...kept, ...lost } }])).toEqual([{ in: kept }]);
});
