/** Where `schema()` would be weaker than `like()`, or stricter than zod for no reason. */
import * as z from 'zod';
import { matchResponse, responseTree } from '../../src/core/match/response';
import { jsonBody } from '../../src/core/pact/body';
import { compileResponse } from '../../src/record/template/compile-http';
import { schema } from '../../src/record/template/schema';

const same = (value: unknown) => value;
const Price = z.object({ price: z.number().catch(0) });
const Tree = z.object({ v: z.custom(), next: z.lazy(() => Tree).optional() });

// prettier-ignore
test.each<[name: string, zod: z.ZodType, example: unknown, good: unknown[], bad: unknown[]]>([
  ['catch', Price, { price: 9.5 }, [{ price: 1 }], [{ price: '9.50' }, { price: null }, {}]],
  ['catch, in every item', z.array(Price), [{ price: 1 }], [[{ price: 1 }, { price: 2 }]], [[{ price: 1 }, { price: '2' }], [{ price: 1 }, {}]]],
  ['catch on a field that the example shows absent too', z.array(Price), [{ price: 1 }, {}], [[{}, { price: 2 }]], [[{ price: 1 }, { price: '2' }]]],
  ['catch on an enum', z.enum(['a']).catch('a'), 'a', ['new'], [1]],
  ['catch that loses nothing', z.array(z.string().nullable().catch(null)), ['a'], [['a', null]], [['a', 1]]],
  ['catch inside catch', Price.catch({ price: 0 }), { price: 1 }, [{ price: 2 }], [{ price: '2' }]],
  ['coerce', z.coerce.date(), '2024-01-02T03:04:05Z', ['2025-01-01'], [1704164645, true]],
  ['preprocess, all the way down', z.preprocess(same, z.any()), { l: [{ n: 1 }] }, [{ l: [{ n: 2 }, { n: 3, more: 1 }] }], [{ l: [{ n: 2 }, { n: '3' }] }, { l: [{ n: 2 }, {}] }]],
  ['preprocess carries a schema that takes the example', z.preprocess(same, z.object({ n: z.int().min(0) })), { n: 1 }, [{ n: 2 }], [{ n: -1 }, { n: 'free' }]],
  ['preprocess, in every item', z.array(z.preprocess(same, z.enum(['a', 'b'])).nullable()), ['a', null], [['b', null]], [['a', null, 'c']]],
  ['preprocess carries none that does not', z.preprocess(Number, z.int().min(0)), '1', ['2'], [2]],
  ['preprocess carries none that JSON cannot hold', z.preprocess(same, z.object({ n: z.int(), at: z.date().optional() })), { n: 1 }, [{ n: 2 }], [{ n: '' }]],
  ['a pipe out of an object, which drops unknown keys', z.object({ n: z.number() }).pipe(z.strictObject({ n: z.int() })), { n: 1 }, [{ n: 2, more: 1 }], [{ n: 1.5 }]],
  ['a transform of an object with anything in it', z.object({ a: z.unknown() }).transform(same), { a: 'x' }, [{ a: 'y' }], [{ a: 1 }]],
  ['a transform of anything', z.object({ a: z.unknown().transform(same), b: z.unknown() }), { a: 'x', b: 'x' }, [{ a: 'y', b: 1 }], [{ a: [], b: 'x' }]],
  ['custom, at each level of a recursion', Tree, { v: 1, next: { v: 1 } }, [{ v: 2, next: { v: 2 } }], [{ v: 2, next: { v: '2' } }]],
  ['a transform leaves a union its arms', z.array(z.union([z.string(), z.number()])).transform(same), ['a'], [['a', 1]], [[1]]],
  ['a union of literals is an enum', z.union([z.literal('AD'), z.literal('SE'), z.literal(1)]), 'AD', ['SE'], ['XX', 1]],
  ['an open enum', z.union([z.literal('AD'), z.string()]), 'AD', ['SE'], [1]],
  ['whole and other numbers', z.union([z.int(), z.number()]), 1, [1.5], ['1']],
  ['z.json()', z.object({ extra: z.json() }), { extra: 'x' }, [{ extra: 1 }, { extra: [{}] }], [{}]],
])('%s', (_, zod, example, good, bad) => {
  const { response, checks } = compileResponse({ status: 200, body: schema(zod, example) });
  const passes = (sent: unknown) =>
    matchResponse(responseTree(response, { checks }), { status: 200, headers: response.headers, body: jsonBody(sent) }).mismatches.length === 0;
  expect([...good, ...bad].filter(passes)).toEqual(good);
});
