import { isPlain } from '../core/match/headers';
import { requestTree, type RequestTree } from '../core/match/request';
import { isExact } from '../core/match/tree';
import { jsonOf } from '../core/pact/body';
import type { ActualResponse, HttpInteraction } from '../core/pact/model';
import {} from '../core/pact/secrets';
import { readLayer } from '../core/schema/read-layer';
import { NO_BYTES, toBase64 } from '../support/bytes';
import { CONNECTION_HEADERS } from '../support/http-syntax';
import { canonicalJson } from '../support/json';
import { isSecretName } from '../support/secret-names';
import { servableResponse } from './response';
import { requiredPathTraits, requiredTraits } from './traits';

/** An interaction that is ready to be judged and served. */
export interface Candidate {
  interaction: HttpInteraction;
  expected: RequestTree;
  traits: string[];
  pathTraits: string[];
  /** The greater wins, and an earlier number outweighs all later ones. */
  specificity: number[];
  states: string[];
  response: ActualResponse;
  /** Equal for responses between which a client has nothing to choose. */
  answerId: string;
}

/** Throws if the interaction cannot be judged or served. */
export function toCandidate(interaction: HttpInteraction): Candidate {
  const { request, recordedAs } = interaction;
  const headers = Object.fromEntries(
    Object.entries(request.headers).filter(([name]) => ![...CONNECTION_HEADERS, 'host'].includes(name.toLowerCase())),
  );
  const layer = readLayer(interaction);
  const expected = requestTree(
    // HTTP cannot send an empty path.
    { ...request, headers, path: request.path || '/' },
    { checks: layer?.request, pathTemplate: layer?.path, recordedAs },
  );
  const [traits, response] = [requiredTraits(expected), servableResponse(interaction)];
  return {
    interaction,
    expected,
    traits,
    pathTraits: requiredPathTraits(expected.path),
    specificity: [
      expected.headers.filter(({ name }) => isSecretName(name)).length,
      expected.headers.length + Object.keys(request.query).length + Number(request.body !== undefined),
      Number(isExact(expected.path.node)),
      traits.length + expected.headers.filter(({ field }) => isPlain(field)).length,
    ],
    states: [...new Set(interaction.states.map(({ name }) => name))],
    response,
    answerId: answerIdOf(response),
  };
}

function answerIdOf({ status, headers, body }: ActualResponse): string {
  const named = Object.fromEntries(Object.entries(headers).map(([name, values]) => [name.toLowerCase(), values]));
  const json = jsonOf(body);
  return canonicalJson([status, named, json ?? null, json ? null : toBase64(body?.bytes ?? NO_BYTES)]);
}
