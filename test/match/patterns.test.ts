import fc from 'fast-check';
import { DatePattern } from '../../src/core/match/dates/pattern';
import { RulePattern } from '../../src/core/match/patterns/rule-pattern';
import { runs, seedOr } from '../support/search';

// prettier-ignore
test.each<[source: string, good: string[], bad: string[]]>([
  ['\\d\\w', ['1a'], ['١a', '1é']],
  ['.{2}', ['😀é'], ['a\n']],
  ['\\A\\h+\\z', ['fF0'], ['g', 'f\n']],
  ['[[:alpha:]_]\\p{Alnum}\\p{IsGreek}\\p{L}', ['_1αé'], ['11αé', '_1aé']],
  ['(?i)a[b-c](?-i)d', ['ACd'], ['ACD', 'Add']],
  ['a(?i:b)c', ['aBc'], ['ABc', 'aBC']],
  ['(?-mix:a.)(?m:.)', ['ab\n'], ['a\nb']],
  ['(?x) a b  # letters\n c', ['abc'], ['a b c']],
  ['a*+a|(?>b+)c', ['bbc'], ['aa']],
  ['a++(b)\\1(?<n>c)\\k<n>', ['abbcc'], ['abacc']],
  ['\\Qa.b\\E\\-\\_', ['a.b-_'], ['axb-_']],
  ['http:.*{name}]', ['http://a/{name}]'], ['http://a/name]']],
  ['[a-z&&[^aeiou]][0-9[x]]', ['b1', 'bx'], ['a1', 'by']],
  ['[^[\\]][]a][\\w-.]', ['x]-', 'xa.'], ['[]-', 'xa,']],
  ['[^]\\x41\\x{1F600}\\u00e9{,2}', ['\nA😀', 'xA😀éé'], ['xA😀ééé']],
])('the pattern %s', (source, good, bad) => {
  expect([...good, ...bad].filter((text) => RulePattern.of(source).matchesWhole(text))).toEqual(good);
});

test.each(['(a', 'a)', '[a', '*a', 'a\\', '\\Ga', '(?U)a', '[[:nope:]]x[', '\\p{Nope}', '[z-a]', '('.repeat(200)])(
  '%s cannot be read',
  (source) => {
    expect(() => RulePattern.of(source)).toThrow(SyntaxError);
  },
);

test("a pattern in JavaScript's own dialect keeps its meaning", () => {
  const atom = fc.constantFrom(
    'a',
    'b',
    '\\d',
    '\\W',
    '[a-c]',
    '[^a]',
    '\\.',
    '-',
    '(a|b)',
    '(?:ab)',
    '(?=a)a',
    '(?!b).',
    '\\u0061',
  );
  const piece = fc.tuple(atom, fc.constantFrom('', '', '*', '+?', '?', '{2}', '{1,}')).map((both) => both.join(''));
  const source = fc
    .array(fc.oneof({ arbitrary: piece, weight: 5 }, fc.constant('|')), { maxLength: 4 })
    .map((all) => all.join(''));
  let matches = 0;
  const property = fc.property(
    source,
    fc.string({ unit: fc.constantFrom(...'ab1.-'), maxLength: 3 }),
    (written, text) => {
      const expected = new RegExp(`^(?:${written})$`).test(text);
      matches += Number(expected);
      expect(RulePattern.of(written).matchesWhole(text)).toBe(expected);
    },
  );
  fc.assert(property, { seed: seedOr(1), numRuns: runs(1000) });
  expect(matches).toBeGreaterThan(50);
});

// prettier-ignore
test.each<[format: string, good: string[], bad: string[]]>([
  ['yyyy-MM-dd', ['2024-02-29', '+12024-01-01'], ['05-06-21', '2021-3-4', '2023-02-29', '2023-13-01', '12024-01-01', '2024-01-01 ', '0000-01-01']],
  ['d/M/yy', ['1/2/03', '31/12/99'], ['1/2/2003', '31/4/03']],
  ['yyyyMMddHHmmss', ['20240131235959'], ['20240131240000', '20240131236000']],
  ['HH:mm[:ss[.SSS]]', ['10:00', '10:00:05', '10:00:05.123'], ['10:00:05.1', '10:00.123', '1:00']],
  ["h 'o''clock' a", ["1 o'clock PM"], ["13 o'clock PM", "1 o'clock"]],
  ['EEE, dd MMM yyyy z', ['Mon, 01 Dec 2008 GMT', 'Mon, 01 Dec 2008 CEST'], ['Tue, 01 Dec 2008 GMT', 'Mon, 01 Dez 2008 GMT', 'Mon, 01 Dec 2008 NOPE']],
  ['EEEE d MMMM', ['Friday 29 February'], ['Fri 29 February', 'Friday 30 February']],
  ['XXX', ['Z', '+14:00', '-03:30'], ['+1400', '+19:00', '+01:60']],
  ['X|xx|Z|O', ['+01|+0000|-0800|GMT+8'], ['+01|Z|-0800|GMT+8', '+01|+0000|Z|GMT+8']],
  ["'['VV']'", ['[America/Port-au-Prince]', '[America/Argentina/Buenos_Aires]', '[UTC]', '[Etc/GMT+5]', '[+05:45]'], ['[Mars/Olympus]', '[]']],
])('the date pattern %s', (format, good, bad) => {
  expect([...good, ...bad].filter((text) => DatePattern.of(format).matches(text))).toEqual(good);
});

test.each(['HH:mm:ss.fff', 'yyyy-MM-ddTHH', "yyyy'", 'yyyy]', 'y'.repeat(201)])('%s is no date pattern', (format) => {
  expect(() => DatePattern.of(format)).toThrow(SyntaxError);
});

test('a date pattern reads what it writes', () => {
  const field = fc.constantFrom(
    ...'yyyy yy uuuu YYYY M MM MMM MMMM d dd DDD E EEEE w QQQ H hh k K a mm s S SSSSSS A n G X XX XXX x xxx Z ZZZZ ZZZZZ O VV z zzzz'.split(
      ' ',
    ),
  );
  const clock = fc.date({ min: new Date('2000-01-01'), max: new Date('2099-12-31'), noInvalidDate: true });
  const property = fc.property(
    fc.array(field, { minLength: 1 }),
    clock,
    fc.constantFrom(0, 345, -480, 840),
    (fields, time, offsetMinutes) => {
      const pattern = DatePattern.of(fields.join('|'));
      const text = pattern.write({ clock: time, offsetMinutes, zone: 'Asia/Kathmandu' });
      expect([text, pattern.matches(text)]).toEqual([text, true]);
    },
  );
  fc.assert(property, { seed: seedOr(1), numRuns: runs(300) });
});
