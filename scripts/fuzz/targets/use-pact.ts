import assert from 'node:assert/strict';
import { usageOf } from '../../../src/analysis/usage/usage';
import { openPact } from '../../../src/broker/server/pages/pacts/documentation/entries';
import { entryHtml, operationHtml } from '../../../src/broker/server/pages/pacts/documentation/entry-html';
import { pactChanges } from '../../../src/core/pact/changes';
import type { HttpInteraction } from '../../../src/core/pact/model';
import { readPact } from '../../../src/core/pact/read';
import { layerMismatches } from '../../../src/core/schema/layer';
import { readLayer } from '../../../src/core/schema/read-layer';
import { withOwnLinks } from '../../../src/record/mock/own-links';
import { Stub } from '../../../src/stub/stub';
import { HandfastError } from '../../../src/support/errors';
import { blindSpots } from '../../../src/verify/judge/blind-spots';
import { plan } from '../../../src/verify/plan';
import { injectStateValues } from '../../../src/verify/replay/inject';

/** Reads a pact, and takes it through each later step that needs neither the engine nor a socket. */
export async function usePact(text: string): Promise<void> {
  const pact = readPact(text, 'input');
  const loaded = { pact, source: 'input', consumerVersions: [] };
  assert.equal(plan([loaded, loaded]).length, pact.interactions.length * 2);
  usageOf([{ pact, versions: [] }]);
  const { size, skipped } = new Stub([pact]);
  assert.equal(size + skipped.length, pact.interactions.length);
  const opened = await openPact(text).catch(ignoreRefusal);
  if (opened) pactChanges({}, opened.json);
  for (const entry of opened?.entries ?? []) [operationHtml, entryHtml].forEach((render) => render(entry));
  for (const interaction of pact.interactions) {
    if (interaction.kind === 'http') replay(interaction);
    if (interaction.kind === 'message') readLayer(interaction);
  }
}

/** With the pact's own examples for what is sent and answered. */
function replay(interaction: HttpInteraction): void {
  const { request, response } = interaction;
  const layer = readLayer(interaction);
  layerMismatches(layer?.request, request, request, layer?.path);
  layerMismatches(layer?.response, response, response);
  withOwnLinks(response, response.generators, 'http://127.0.0.1');
  unlessRefused(() => blindSpots(response, response, layer));
  unlessRefused(() =>
    injectStateValues(
      request,
      new Map([
        ['id', 1],
        ['orderId', 1],
      ]),
      layer?.path !== undefined,
    ),
  );
}

function unlessRefused<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    return ignoreRefusal(error);
  }
}

function ignoreRefusal(error: unknown): undefined {
  if (error instanceof HandfastError) return undefined;
  throw error;
}
