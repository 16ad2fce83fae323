/** Handfast's matcher against Pact's native engine. They may differ only as docs/reference/engine-differences.md says. */
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringifyJson, type Json } from '../../src/support/json';
import { runs, seedOr } from '../support/search';
import { all, either, pairOf, type Case } from './cases';
import { DIFFERENCES, idsFor } from './differences';
import { Engine } from './engine';
import { idleRules, jsonTrees, jsonValues } from './json-cases';
import { LEAVES } from './leaves';
import { ourMismatches, type Side } from './pair';
import { spotsOf } from './spots';
import { forms, headers, paths, queries, statuses, texts, xmlBodies } from './text-cases';

const SEED = seedOr(1);

const engine = new Engine();
afterAll(() => engine.close());

async function judged(cases: Case[]) {
  const pairs = cases.map(pairOf);
  const verdicts = await engine.judge(pairs);
  return cases.map((one, index) => {
    const [ours, engines] = [ourMismatches(pairs[index]), verdicts[index]];
    return { one, wePass: ours.length === 0, enginePasses: engines.length === 0, spots: spotsOf(one, ours, engines) };
  });
}

/** The ten shortest differences that the manual does not name. */
function unnamedIn(results: Awaited<ReturnType<typeof judged>>): string[] {
  const unnamed = results.flatMap(({ one, spots }) => {
    const spot = spots.find((each) => idsFor(each).length === 0);
    return spot ? `Handfast is ${spot.handfastIs} on ${stringifyJson(one as unknown as Json)}: ${spot.complaint}` : [];
  });
  return unnamed.sort((a, b) => a.length - b.length).slice(0, 10);
}

// prettier-ignore
const SEARCHES: [name: string, cases: fc.Arbitrary<Case>, requests: number, responses: number][] = [
  ['single JSON values', jsonValues, 800, 1200],
  ['nested JSON', jsonTrees, 1500, 2000],
  ['rules that name nothing', idleRules, 0, 150],
  ['headers', headers, 300, 600],
  ['plain text', texts, 150, 400],
  ['forms', forms, 200, 300],
  ['XML', xmlBodies, 200, 600],
  ['queries', queries, 400, 0],
  ['paths', paths, 150, 0],
  ['statuses', statuses, 0, 150],
];

describe.each<Side>(['request', 'response'])('in a %s', (side) => {
  const searches = SEARCHES.map(([name, cases, requests, responses]) => ({
    name,
    cases,
    count: side === 'request' ? requests : responses,
  }));

  test.each(searches.filter(({ count }) => count > 0))(
    'the manual names each difference on $name',
    async ({ cases, count }) => {
      const results = await judged(
        fc.sample(cases, { seed: SEED, numRuns: runs(count) }).map((one) => ({ ...one, side })),
      );

      expect(unnamedIn(results)).toEqual([]);

      // Cases that nearly all pass, or nearly all fail, would show little.
      expect(results.filter(({ wePass }) => wePass).length).toBeGreaterThan(results.length / 20);
      expect(results.filter(({ wePass }) => !wePass).length).toBeGreaterThan(results.length / 20);
    },
  );
});

test('the manual names each difference at the edge of each matcher', async () => {
  const cases = LEAVES.flatMap(({ matcher, example, near }) =>
    near.map((a): Case => ({
      side: 'request',
      medium: 'json',
      example: { a: example },
      rules: matcher ? { '$.a': all(matcher) } : {},
      actual: { a },
    })),
  );
  expect(unnamedIn(await judged(cases))).toEqual([]);
});

test.each(Object.entries(DIFFERENCES))('%s still occurs', async (id, { handfastIs, shownBy }) => {
  const [{ wePass, enginePasses, spots }] = await judged([shownBy]);
  expect({ wePass, enginePasses }).toEqual({
    wePass: handfastIs !== 'stricter',
    enginePasses: handfastIs === 'stricter',
  });
  expect(spots.flatMap(idsFor)).toContain(id);
});

const TYPE = all({ match: 'type' });

// A short search may miss these.
// prettier-ignore
test.each<[name: string, passes: boolean, example: Json, rules: Case['rules'], actual: Json]>([
  ['a pattern is no search where another alternative keeps the example', false, { a: 1.5 }, { '$.a': either({ match: 'decimal' }, { match: 'regex', regex: '\\d+' }) }, { a: 'error 500' }],
  ['`values` frees the keys, and not the values', false, { a: 'open' }, { $: all({ match: 'values' }) }, { a: 'shut' }],
  ['a rule for the items of an empty list under `eachKey` asks for a list', false, { a: [] }, { $: all({ match: 'eachKey', rules: TYPE.matchers, value: 'a' }), '$.*[*]': all({ match: 'integer' }) }, { a: '' }],
  ['one alternative is enough for an item of an empty list', true, [], { $: TYPE, '$[*]': either({ match: 'decimal' }, { match: 'null' }) }, [1.5]],
])('both agree that %s', async (_, passes, example, rules, actual) => {
  const [{ wePass, enginePasses }] = await judged([{ medium: 'json', example, rules, actual }]);
  expect({ wePass, enginePasses }).toEqual({ wePass: passes, enginePasses: passes });
});

test('the manual has the same list, with the same verdicts', () => {
  const page = readFileSync(join(__dirname, '../../docs/reference/engine-differences.md'), 'utf8');
  const idsUnder = (heading: string) => {
    const section = page.split('\n## ').find((one) => one.startsWith(heading));
    return [...section.matchAll(/^\| `([a-z-]+)` /gm)].map(([, id]) => id);
  };
  const rows = [
    ...idsUnder('The engine passes these').map((id) => [id, true]),
    ...idsUnder('The engine fails these').map((id) => [id, false]),
  ];
  const listed = Object.entries(DIFFERENCES).map(([id, { handfastIs }]) => [id, handfastIs === 'stricter']);
  expect(rows.sort()).toEqual(listed.sort());
});
