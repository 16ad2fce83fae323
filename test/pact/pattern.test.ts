import * as z from 'zod';
import { isQuick } from '../../src/core/match/patterns/cost';
import { UserPattern } from '../../src/core/match/patterns/user-pattern';
import { Validator } from '../../src/core/schema/validator';

test.each([
  z.regexes.guid,
  z.regexes.email,
  z.regexes.datetime({ offset: true, local: false, precision: null }),
  z.regexes.ipv4,
  /^[a-z0-9]+(?:-[a-z0-9]+)*$/,
  /^\/a\/([^/]*)\/b\/([^/]*)\/c\/([^/]*)\/d\/([^/]*)$/,
  /Bearer .+/,
])('the ordinary pattern %s needs no time limit', (pattern) => {
  expect(isQuick(pattern, 64)).toBe(true);
});

test.each([
  [/^(a+)+$/, 30],
  [/^(a|a)*$/, 30],
  [/^(\w+\s?)*$/, 30],
  [/^(-[a-]+)*$/, 60],
  [/^(A[a]+)*$/i, 60],
  [/^(a*a*,)+$/, 60],
  [/^(a?){30}a{30}$/, 30],
  [/^(?=(a+)+$)/, 30],
  [/(?<=^(a+)+)b/, 30],
  [/^.*.*.*.*.*x$/, 200],
  [/\s+$/, 100_000],
  [/^(?:){999999999}$/, 1],
])('%s on %i characters needs one', (pattern, length) => {
  expect(isQuick(pattern, length)).toBe(false);
});

test('a pattern answers under the limit as it does without', () => {
  const pattern = new UserPattern('^(a+)+b');
  expect([pattern.exec('aab')?.[1], 'aac'.search(pattern), pattern.test('ab')]).toEqual(['aa', -1, true]);
});

test('two patterns in one schema stay apart', () => {
  const validator = Validator.of({ properties: { a: { pattern: '^a$' }, b: { pattern: '^b$' } } });
  expect([validator.accepts({ a: 'a', b: 'b' }), validator.accepts({ a: 'a', b: 'a' })]).toEqual([true, false]);
});
