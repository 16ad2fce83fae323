/** What both judges are given, and Handfast's verdict on it. */
import type { Mismatch } from '../../src/core/match/mismatch';
import { matchRequest, requestTree } from '../../src/core/match/request';
import { matchResponse, responseTree } from '../../src/core/match/response';
import { toMultiMap } from '../../src/core/pact/model';
import { readPact } from '../../src/core/pact/read';
import { stringifyJson, type JsonObject } from '../../src/support/json';

export type Side = 'request' | 'response';

export interface Pair {
  side: Side;
  /** The request or the response, as a V4 pact has it. */
  expected: JsonObject;
  /** A request is a POST to the target. */
  actual: { status?: number; target?: string; headers: Record<string, string>; body: string };
}

/** Each interaction has its index as its id. That of a response has it as its path too. */
export function pactOf(pairs: Pair[]): string {
  return stringifyJson({
    consumer: { name: 'consumer' },
    provider: { name: 'provider' },
    metadata: { pactSpecification: { version: '4.0' } },
    interactions: pairs.map(({ side, expected }, index) => ({
      type: 'Synchronous/HTTP',
      _id: String(index),
      description: String(index),
      request: { method: 'GET', path: `/${index}` },
      response: { status: 200 },
      [side]: expected,
    })),
  });
}

/** A pass has no mismatches. Throws if the pact is refused. */
export function ourMismatches(pair: Pair): Mismatch[] {
  const [interaction] = readPact(pactOf([pair]), 'pact.json').interactions;
  if (!('response' in interaction))
    throw new Error(`Handfast refuses ${pactOf([pair])}: ${JSON.stringify(interaction)}`);
  const { status, target, headers, body } = pair.actual;
  const message = {
    headers: toMultiMap(Object.entries(headers)),
    body: body === '' ? undefined : { bytes: Buffer.from(body) },
  };
  if (pair.side === 'response')
    return matchResponse(responseTree(interaction.response), { ...message, status }).mismatches;
  const [path, search] = target.split('?');
  const query = toMultiMap(new URLSearchParams(search));
  return matchRequest(requestTree(interaction.request), { ...message, method: 'POST', path, query }).mismatches;
}
