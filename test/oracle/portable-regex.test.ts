import fc from 'fast-check';
import { portableRegex } from '../../src/core/schema/portable-regex';
import { runs, seedOr } from '../support/search';
import { all, pairOf } from './cases';
import { Engine } from './engine';

const SEED = seedOr(1);
const ATOMS = [
  'a',
  'b',
  'K',
  'é',
  '😀',
  '.',
  '\\d',
  '\\w',
  '\\s',
  '\\S',
  '\\W',
  '[a-c]',
  '[^a]',
  '[\\]\\-&^]',
  '\\n',
  '\\.',
  ' ',
];

const source = fc.letrec<{ choice: string; term: string }>((tie) => ({
  choice: fc
    .array(
      fc.array(tie('term'), { minLength: 1, maxLength: 3 }).map((terms) => terms.join('')),
      { minLength: 1, maxLength: 2 },
    )
    .map((arms) => arms.join('|')),
  term: fc.oneof(
    { maxDepth: 2 },
    {
      weight: 6,
      arbitrary: fc
        .tuple(fc.constantFrom(...ATOMS), fc.constantFrom('', '', '*', '+?', '?', '{2}', '{1,2}?'))
        .map((parts) => parts.join('')),
    },
    fc.tuple(fc.constantFrom('(', '(?:', '(?=', '(?!'), tie('choice')).map(([open, inner]) => `${open}${inner})`),
    tie('choice').map((inner) => `(${inner})+`),
    fc.constantFrom('\\b', '^', '$'),
  ),
})).choice;

const pattern = fc.record({
  source: fc.tuple(source, fc.boolean()).map(([body, isAnchored]) => (isAnchored ? `^(?:${body})$` : body)),
  flags: fc.subarray(['i', 'm', 's', 'u', 'y']).map((flags) => flags.join('')),
});
const textOf = (...characters: string[]) =>
  fc.array(fc.constantFrom(...characters), { maxLength: 3 }).map((found) => found.join(''));
const PRINTABLE = ['a', 'a', 'b', 'A', 'k', '1', ' ', '.', ']', '&', '-'];

const engine = new Engine();
afterAll(() => engine.close());

async function engineAccepts(regex: string, text: string) {
  const rules = { '$.text': all({ match: 'regex', regex }) };
  const [mismatches] = await engine.judge([
    pairOf({ side: 'request', medium: 'json', example: { text: '' }, rules, actual: { text } }),
  ]);
  return mismatches.length === 0;
}

const matches = ({ source, flags }, text: string) => text.search(new RegExp(source, flags)) !== -1;
const numRuns = runs(150);

test('on printable ASCII, the engine reads the portable form as JavaScript reads the original', async () => {
  const property = fc.asyncProperty(pattern, textOf(...PRINTABLE), async (original, text) => {
    const portable = portableRegex(original);
    fc.pre(portable !== undefined);
    expect(await engineAccepts(portable.source, text)).toBe(matches(original, text));
  });
  await fc.assert(property, { seed: SEED, numRuns });
});

test('on any other text, the engine accepts all that JavaScript does', async () => {
  const property = fc.asyncProperty(
    pattern,
    textOf('a', 'b', '\n', '\r', 'é', 'É', '😀', '\u212A', '\u00A0', '٣'),
    async (original, text) => {
      const portable = portableRegex(original);
      fc.pre(portable !== undefined && matches(original, text));
      expect(await engineAccepts(portable.source, text)).toBe(true);
    },
  );
  await fc.assert(property, { seed: SEED, numRuns });
});
