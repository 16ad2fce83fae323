import * as fc from 'fast-check';
import assert from 'node:assert/strict';
import { stringify } from 'yaml';
import { matchResponse, responseTree } from '../../../src/core/match/response';
import { readPact } from '../../../src/core/pact/read';
import { readLayer } from '../../../src/core/schema/read-layer';
import { toModel, type RecordedPact } from '../../../src/record/output/assemble';
import { lostInV3, variantsNotShown } from '../../../src/record/output/coverage';
import { compileContracts } from '../../../src/record/plain-contracts/import-contracts';
import { importedText } from '../../../src/record/plain-contracts/pact-file';
import { decodeText } from '../../../src/support/bytes';
import { parseDocument } from '../../../src/support/files/read-document';
import { stringifyJson } from '../../../src/support/json';
import { mutatedBytes, mutatedValues, sometimesDamaged, typos } from '../mutate';
import { contractSeeds, contractText } from '../seeds';
import type { Target } from '../target';
import { checkNoWeaker } from './pacts';
import { usePact } from './use-pact';

const PLACE = /^input(:\d+: |.* line \d+|.* it is empty| is nested more than)/;

function compile(text: string): RecordedPact {
  const [pact] = compileContracts([parseDocument(text, 'input')], { consumer: 'web', provider: 'api' });
  assert(pact, 'It was imported as nothing.');
  return pact;
}

async function checkWritten(pact: RecordedPact, specification: 3 | 4): Promise<void> {
  const text = importedText(pact, specification);
  await usePact(text);
  const { interactions } = readPact(text, 'input');
  assert.equal(interactions.length, pact.interactions.length);
  for (const one of interactions) {
    assert(one.kind === 'http');
    assert.deepEqual(
      matchResponse(
        responseTree(one.response, { checks: readLayer(one)?.response, recordedAs: specification }),
        one.response,
      ).mismatches,
      [],
    );
  }
}

export const contract: Target = {
  inputs() {
    const values = mutatedValues(contractSeeds());
    const texts = fc.oneof(
      values.map((value) => stringifyJson(value)),
      values.map((value) => stringify(value)),
    );
    return fc.oneof({ weight: 4, arbitrary: sometimesDamaged(texts) }, mutatedBytes(fc.constant(contractText())));
  },
  async run(input) {
    const pact = compile(decodeText(input, 'input'));
    variantsNotShown(pact);
    lostInV3(pact);
    for (const specification of [3, 4] as const) await assert.doesNotReject(checkWritten(pact, specification));
  },
  place: PLACE,
};

export const contractTypos: Target = {
  inputs: () =>
    typos(contractSeeds(), (at) =>
      at.includes('matchers') ? at.at(-2) !== 'body' : !at.slice(0, -1).includes('body'),
    ),
  run: (pair) =>
    checkNoWeaker(pair, (text) => {
      const pact = compile(text);
      return { ...pact, interactions: pact.interactions.map(toModel) };
    }),
  place: PLACE,
};
