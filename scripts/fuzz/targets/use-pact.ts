import assert from 'node:assert/strict';
import { usageOf } from '../../../src/analysis/usage/list-usage';
import { openPact } from '../../../src/broker/pacts/pages/documentation/entries';
import { entryHtml, operationHtml } from '../../../src/broker/pacts/pages/documentation/entry-html';
import { generatedRequest, generatedResponse } from '../../../src/core/generate';
import { withOwnLinks } from '../../../src/core/generate/own-links';
import { matchMessage, messageTree } from '../../../src/core/match/message';
import { matchRequest, requestTree } from '../../../src/core/match/request';
import { matchResponse, responseTree } from '../../../src/core/match/response';
import { pactChanges } from '../../../src/core/pact/changes';
import type { HttpInteraction } from '../../../src/core/pact/model';
import { readPact } from '../../../src/core/pact/read';
import { readLayer } from '../../../src/core/schema/read-layer';
import { Stub } from '../../../src/stub/stub';
import { realChance } from '../../../src/support/chance';
import { HandfastError } from '../../../src/support/errors';
import { plan } from '../../../src/verify/plan';

/** Reads a pact, and takes it through each later step that needs no socket. */
export async function usePact(text: string): Promise<void> {
  const pact = readPact(text, 'input');
  const loaded = { pact, source: 'input', consumerVersions: [] };
  assert.equal(plan([loaded, loaded]).length, pact.interactions.length * 2);
  usageOf([{ pact, versions: [] }]);
  const { size, skipped } = new Stub([pact]);
  assert.equal(size + skipped.length, pact.interactions.length);
  const opened = await Promise.resolve(text).then(openPact).catch(ignoreRefusal);
  if (opened) pactChanges({}, opened.json);
  for (const entry of opened?.entries ?? []) [operationHtml, entryHtml].forEach((render) => render(entry));
  for (const interaction of pact.interactions) {
    if (interaction.kind === 'http') replay(interaction);
    if (interaction.kind !== 'message') continue;
    const checks = readLayer(interaction)?.response;
    for (const message of interaction.messages)
      unlessRefused(() => matchMessage(messageTree(message, { checks }), message));
  }
}

/** With the pact's own examples for what is sent and answered. */
function replay(interaction: HttpInteraction): void {
  const { request, response } = interaction;
  const layer = readLayer(interaction);
  const sources = {
    states: new Map([
      ['id', 1],
      ['orderId', 1],
    ]),
    chance: { ...realChance, random: () => 0.5 },
  };
  withOwnLinks(response, response.generators, 'http://127.0.0.1');
  unlessRefused(() =>
    matchRequest(requestTree(request, { checks: layer?.request, pathTemplate: layer?.path }), request),
  );
  unlessRefused(() => matchResponse(responseTree(response, { checks: layer?.response }), response));
  unlessRefused(() => generatedRequest(request, sources, layer?.path !== undefined));
  unlessRefused(() => generatedResponse(response, sources));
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
