import { checkPact } from '../../../src/analysis/openapi/check-pact';
import { parseOpenApi } from '../../../src/analysis/openapi/load';
import { usageOf } from '../../../src/analysis/usage/list-usage';
import type { Pact } from '../../../src/core/pact/model';
import { readPact } from '../../../src/core/pact/read';
import { decodeText } from '../../../src/support/bytes';
import { stringifyJson } from '../../../src/support/json';
import { mutatedValues, sometimesDamaged } from '../mutate';
import { documentSeeds, examplePact } from '../seeds';
import type { Target } from '../target';

let example: Pact | undefined;

/** `parseOpenApi` follows no reference to another file or host. */
export const openApi: Target = {
  inputs: () => sometimesDamaged(mutatedValues(documentSeeds()).map((value) => stringifyJson(value))),
  async run(input) {
    const document = parseOpenApi(decodeText(input, 'input'), 'input');
    example ??= readPact(examplePact(), 'The example');
    const interactions = example.interactions.filter(
      (one) => one.kind === 'http' && document.match(one.request.method, one.request.path),
    );
    const pact = { ...example, interactions: interactions.slice(0, 3) };
    await checkPact(document, pact);
    usageOf([{ pact, versions: [] }], document);
  },
  place: /\binput\b/,
};
