import assert from 'node:assert/strict';
import { readAllRules, withInner } from '../../../src/core/match/matchers';
import { toPairs, type Interaction, type Pact } from '../../../src/core/pact/model';
import { readPact } from '../../../src/core/pact/read';
import { schemaChecks } from '../../../src/core/schema/layer';
import { readLayer } from '../../../src/core/schema/read-layer';
import { decodeText } from '../../../src/support/bytes';
import { HandfastError } from '../../../src/support/errors';
import { canonicalJson, parseJson, stringifyJson, type Json } from '../../../src/support/json';
import { mutatedValues, sometimesDamaged, typos } from '../mutate';
import { pactSeeds } from '../seeds';
import type { Target } from '../target';
import { usePact } from './use-pact';

const PLACE = /^input\b|^The consumer's schema in this pact cannot be read: |^The pattern /;

export const pact: Target = {
  inputs: (corpus) => sometimesDamaged(mutatedValues(pactSeeds(corpus)).map((value) => stringifyJson(value))),
  run: (input) => usePact(decodeText(input, 'input')),
  place: PLACE,
};

/** What a pact asks of a provider, apart from the rules whose loss only makes it stricter. */
function demandsOf(interaction: Interaction): string[] {
  if (interaction.kind === 'unsupported') throw new HandfastError('unsupported', `input: ${interaction.reason}`);
  const answers = interaction.kind === 'http' ? [interaction.response] : interaction.messages;
  const parts = answers.flatMap((answer): Json[] => [
    ...('status' in answer
      ? [answer.status, ...toPairs(answer.headers), answer.body !== undefined]
      : [...Object.entries(answer.metadata), answer.contents !== undefined]),
    ...withInner(
      readAllRules(answer.rules, 'status' in answer ? 'a response' : 'a message').flatMap(({ matchers }) => matchers),
    ).flatMap((one) =>
      one.kind === 'type' && (one.min ?? one.max) !== undefined ? [{ min: one.min ?? null, max: one.max ?? null }] : [],
    ),
  ]);
  const states = interaction.states.map(({ name, params }) => ({ name, params }));
  const checks = schemaChecks(readLayer(interaction)?.response).map(({ at, schema }) => JSON.stringify([at, schema]));
  return [...[...parts, ...states].map(canonicalJson), ...checks];
}

/** A pair is a seed and its twin with a typing error, which must be refused or ask for no less. */
export function checkNoWeaker(pair: Buffer, read: (text: string) => Pact): void {
  const [seed = '', twin = ''] = (parseJson(pair.toString(), 'input') as Json[]).map((value) => stringifyJson(value));
  let before: string[] = [];
  assert.doesNotThrow(() => (before = read(seed).interactions.flatMap(demandsOf)));
  const after = read(twin).interactions.flatMap(demandsOf);
  assert.deepEqual(
    before.filter((demand) => !after.includes(demand)),
    [],
  );
}

export const pactTypos: Target = {
  inputs: () =>
    typos(pactSeeds(), (at) => {
      const [above, parent] = [at.slice(0, -1), String(at.at(-2))];
      const isName = /^(properties|patternProperties|\$defs|body|header|matchingRules)$/.test(parent);
      return (
        !isName &&
        (above.includes('matchingRules') ||
          above.includes('comments') ||
          !above.some((key) => key === 'body' || key === 'contents'))
      );
    }),
  run: (pair) => checkNoWeaker(pair, (text) => readPact(text, 'input')),
  place: PLACE,
};
