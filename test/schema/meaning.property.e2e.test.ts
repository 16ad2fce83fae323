import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { verify } from 'handfast';
import { fromZod } from '../../src/core/schema/from-zod';
import { parseJson, stringifyJson } from '../../src/support/json';
import { record, scratchFolder, stockRejections } from '../support/recording';
import { runs, seedOr } from '../support/search';
import { generatedSchema, LEAVES, type Generated } from './generated-schemas';
import { accepts, passes } from './two-rules';

const SEED = seedOr(1);
const SCHEMAS = runs(100);

/** Where zod can reject for a reason that Handfast reports as unchecked, the two cannot be compared. */
function isComparable({ zod, source }: Generated) {
  const { unchecked } = fromZod(zod);
  return unchecked.every(({ reason }) => reason.startsWith('a transform') && !source.includes('xor'));
}

function casesFor(generated: Generated, index: number) {
  const values = fc
    .sample(generated.values, { seed: SEED + index, numRuns: 30 })
    .map((value) => JSON.parse(JSON.stringify(value)));
  const distinct = [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
  const example = distinct.find((value) => accepts(generated.zod, value));
  if (example === undefined) return [];
  const all = distinct.map((actual) => ({
    ...generated,
    example,
    actual,
    isGood: passes(generated.zod, example, actual),
  }));
  const others = all.filter(({ actual }) => actual !== example);
  const breaksShapeOnly = ({ isGood, actual }) => !isGood && accepts(generated.zod, actual);
  return [
    ...[...others.filter(({ isGood }) => isGood), ...all.filter(({ actual }) => actual === example)].slice(
      0,
      LEAVES.includes(generated) ? 5 : 2,
    ),
    ...others.filter(breaksShapeOnly).slice(0, 1),
    ...others.filter(({ actual }) => !accepts(generated.zod, actual)).slice(0, LEAVES.includes(generated) ? 4 : 2),
  ];
}

const cases = [...LEAVES, ...fc.sample(generatedSchema, { seed: SEED, numRuns: SCHEMAS })]
  .filter(isComparable)
  .flatMap(casesFor);
const describeCase = ({ source, example, actual }) =>
  `${source}  example ${JSON.stringify(example)}  actual ${JSON.stringify(actual)}`;

/** Every other answer spells its whole numbers as `1.0`, as some languages do. */
function provider(request, response) {
  const index = Number(request.url.slice(1));
  const text = JSON.stringify(cases[index].actual);
  const respelt = text.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/g, (token) =>
    /^-?\d+$/.test(token) ? `${token}.0` : token,
  );
  response.setHeader('Content-Type', 'application/json').end(index % 2 === 0 ? text : respelt);
}

let file: string;
beforeAll(async () => {
  // The cases of one schema differ only in the answer, so the first is recorded, and copied for the others.
  const firsts = cases.map(({ zod, example }) =>
    cases.findIndex((other) => other.zod === zod && other.example === example),
  );
  ({ file } = await record(async (api, { schema }) => {
    for (const index of new Set(firsts)) {
      const { zod, example } = cases[index];
      await api
        .interaction(String(index))
        .request({ method: 'GET', path: '/' })
        .response({ status: 200, body: schema(zod, example) })
        .run(async ({ url }) => expect(JSON.stringify(await (await fetch(url)).json())).toBe(JSON.stringify(example)));
    }
  }));
  const pact = readPact();
  const interactions = firsts.map((first, index) => ({
    ...pact.interactions.find(({ description }) => description === String(first)),
    description: String(index),
    request: { method: 'GET', path: `/${index}` },
  }));
  writeFileSync(file, stringifyJson({ ...pact, interactions }));
});

const readPact = () => parseJson(readFileSync(file, 'utf8'), file) as { interactions: { description: string }[] };

test('the cases cover passes, and failures of each rule', () => {
  expect(cases.filter(({ isGood }) => isGood).length).toBeGreaterThan(300);
  expect(cases.filter(({ zod, actual }) => !accepts(zod, actual)).length).toBeGreaterThan(300);
  expect(cases.filter(({ zod, actual, isGood }) => !isGood && accepts(zod, actual)).length).toBeGreaterThan(50);
});

test('Handfast passes a response exactly when zod accepts it and it shows the shape of the example', async () => {
  const report = await verify({ app: provider, pacts: [file] }).catch((error) => error.report);

  expect(report.errors).toEqual([]);
  expect(report.interactions).toHaveLength(cases.length);
  const wrong = report.interactions
    .filter(({ description, status }) => status !== (cases[description].isGood ? 'passed' : 'failed'))
    .map(
      ({ description, status, mismatches, error }) =>
        `${status}: ${describeCase(cases[description])}  ${(error ?? mismatches[0])?.message}`,
    );
  expect(wrong).toEqual([]);
});

test('the standard layer alone, under the official verifier, rejects none of the good responses', async () => {
  const pact = readPact();
  const interactions = pact.interactions.filter(({ description }) => cases[description].isGood);
  expect(interactions).toHaveLength(cases.filter(({ isGood }) => isGood).length);
  const goodOnly = join(scratchFolder(), 'good.json');
  writeFileSync(goodOnly, stringifyJson({ ...pact, interactions }));

  const rejected = await stockRejections(goodOnly, provider);

  expect(rejected.map((index) => describeCase(cases[index]))).toEqual([]);
});
