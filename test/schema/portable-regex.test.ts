/** Near misses, which random texts seldom are. The property test shows that the engine reads the result as we do here. */
import { portableRegex } from '../../src/core/schema/portable-regex';

const PRINTABLE = /^[ -~]*$/;
const BEFORE_SPACE = String.fromCharCode(31);
const CHARACTERS = [...'abAk1_, ~', BEFORE_SPACE, '\x7f', '\n', 'é', '\u212A'];
const TEXTS = [
  ...CHARACTERS.flatMap((first) => ['', ...CHARACTERS].map((second) => first + second)),
  ...[0, 3, 4, 999, 1000, 1001].map((length) => 'a'.repeat(length)),
];

function verdicts(original: RegExp, texts: string[]) {
  const whole = new RegExp(`^(?:${portableRegex(original).source})$`);
  return {
    portable: texts.filter((text) => whole.test(text)),
    javaScript: texts.filter((text) => text.search(original) !== -1),
  };
}

// prettier-ignore
test.each([
  /^a$/, /^ab$|^b$/, /^(a)(?:b)$/, /^[ ~]$/, /^[ -~]$/, /^[a-k1]$/, /^\d\w$/, /^k$/i, /^\u{61}$/u, /^a\b $/,
  /^(?=.b)\w+$/, /^(?![^a])\w$/, /^\w,$/, new RegExp('^(?:\\c)?a$'),
  /^a*$/, /^a+$/, /^a?$/, /^a{2}$/, /^a{2,}$/, /^a{0,2}$/, /^a{1,3}$/, /^a{1000}$/,
])('%s consumes only printable ASCII, so its portable form gives the same verdict on any text', (original) => {
  const { portable, javaScript } = verdicts(original, TEXTS);
  expect(portable).toEqual(javaScript);
  expect(portableRegex(original).allowsComma).toBe(javaScript.some((text) => text.includes(',')));
});

// prettier-ignore
test.each([
  /a/, /^a/, /a$/, /a/y, /^a$|b/, /^a$|/, /^a$/m, /^k$/iu, /^\p{Lu}$/u,
  /^.$/, /^\s$/, /^\D$/, /^[^a]$/, /^é$/, /^[aé]$/, /^[a-é]$/, new RegExp(`^${BEFORE_SPACE}$`), /^\x7f$/,
])('%s keeps its verdict on printable ASCII, and all else that it accepts', (original) => {
  const printable = verdicts(original, TEXTS.filter((text) => PRINTABLE.test(text)));
  expect(printable.portable).toEqual(printable.javaScript);
  const all = verdicts(original, TEXTS);
  expect(all.javaScript.filter((text) => !all.portable.includes(text))).toEqual([]);
  expect(portableRegex(original).allowsComma).toBe(true);
});

test('a portable form stays short enough to read in a mismatch', () => {
  expect(portableRegex(/^[0-9]{2}[a-fxy]+-?(z)*$/).source).toBe('^\\d{2}[a-fxy]+-?(?:z)*$');
});

test.each([
  ['(?<=a)b', ''],
  ['(a)\\1', ''],
  ['a{1001,}', ''],
  ['a{1,1001}', ''],
  ['a{2000}', ''],
  ['(?:^a)+', ''],
  ['(?i:a)', ''],
  ['[a&&b]', 'v'],
  ['(', ''],
])('/%s/%s has no portable form, and is left to the second layer', (source, flags) => {
  expect(portableRegex({ source, flags })).toBeUndefined();
});
