/** Earlier releases of zod 4 compare a text's `length`. This is today's zod, without the helper that tells them apart. */
import * as z from 'zod';
import { Validator } from '../../src/core/schema/validator';

jest.doMock('zod/v4/core', () => {
  const core = jest.requireActual('zod/v4/core');
  const util = { ...core.util };
  delete util.codePointLength;
  return { ...core, util };
});
const { fromZod } = jest.requireActual('../../src/core/schema/from-zod');

const TEXTS = ['', 'a', 'ab', 'a\n', 'abc', '😀', '😀a', '😀😀'];

test.each([
  ['at least 2', z.string().min(2), 2, Infinity],
  ['at least -1', z.string().min(-1), 0, Infinity],
  ['at most 2', z.string().max(2), 0, 2],
  ['just 2', z.string().length(2), 2, 2],
])('a length of %s counts UTF-16 units', (_, zod, min, max) => {
  const validator = Validator.of(fromZod(zod).schema);
  expect(TEXTS.filter((text) => validator.accepts(text))).toEqual(
    TEXTS.filter(({ length }) => length >= min && length <= max),
  );
});

test('a list is still bounded by its items', () => {
  expect(Validator.of(fromZod(z.array(z.int()).min(1)).schema).accepts([])).toBe(false);
});
