import * as z from 'zod';
import { fromZod } from '../../src/core/schema/from-zod';
import { schemaMismatches } from '../../src/core/schema/mismatches';
import { Validator } from '../../src/core/schema/validator';
import type { Json } from '../../src/support/json';
import { formatPath } from '../../src/support/json-path';

const N = z.number();
const ShortKeys = z.record(z.string().max(1), N);
const NO_FIELD = "no such field, as the consumer's schema does not allow it";

// prettier-ignore
test.each<[name: string, zod: z.ZodType, value: Json, problems: string[]]>([
  ['a refused key is named once', ShortKeys, { ab: 1 }, [`$.ab: ${NO_FIELD}`]],
  ['a refused key hides no other fault', z.object({ a: N, b: ShortKeys }), { b: { ab: 1, c: '' } }, ['$.a: a number', `$.b.ab: ${NO_FIELD}`, '$.b.c: a number']],
  ['a union hides no fault beside it', z.object({ ab: N, a: N.nullable(), b: N.nullable() }), { ab: '', a: '', b: '' }, ['$.ab: a number', '$.a: null or a number', '$.b: null or a number']],
  ['a fault inside an arm is named once', z.object({ a: N }).nullable(), { a: '' }, ['$.a: a number']],
  ['two arms that fit are one too many', z.xor([N, N.min(1), z.string()]), 1, ['$: a value that fits exactly one arm of the union']],
])('%s', (_, zod, value, problems) => {
  const found = schemaMismatches(Validator.of(fromZod(zod).schema), value);
  expect(found.map(({ at, expected }) => `${formatPath(at)}: ${expected}`)).toEqual(problems);
});

test.each([
  [600, 500, 100],
  [300_000, 1, undefined],
])('of %i faults, %i are explained', (count, explained, more) => {
  const found = schemaMismatches(Validator.of(fromZod(z.array(N)).schema), Array(count).fill(''));
  expect([found.length, found[0].at, found[0].more]).toEqual([explained, [0], more]);
});
