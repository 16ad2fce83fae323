/** An interaction that a stub may serve, and which of several that match is served. */
import { isPlain } from '../core/match/headers';
import { requestTree, type RequestTree } from '../core/match/request';
import { isExact } from '../core/match/tree';
import { jsonOf } from '../core/pact/body';
import type { ActualResponse, HttpInteraction } from '../core/pact/model';
import {} from '../core/pact/secrets';
import { readLayer } from '../core/schema/read-layer';
import { NO_BYTES, toBase64 } from '../support/bytes';
import { CONNECTION_HEADERS } from '../support/http-syntax';
import { canonicalJson, compareText } from '../support/json';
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

/** With no state asked, every interaction may be served. */
export function isServedUnder(asked: readonly string[], { states }: Candidate): boolean {
  return asked.length === 0 || states.length === 0 || states.some((state) => asked.includes(state));
}

export function isDescribedAs(description: string | undefined, { interaction }: Candidate): boolean {
  return description === undefined || interaction.description === description;
}

/** The more specific first. Zero means that the two are tied. */
export function compareRanks(a: Candidate, b: Candidate, asked: readonly string[]): number {
  // The fit grows with each state that was asked for, and then falls with each that was not.
  const shared = ({ states }: Candidate): number => states.filter((state) => asked.includes(state)).length;
  const byState = asked.length === 0 ? 0 : shared(b) - shared(a) || a.states.length - b.states.length;
  return a.specificity.reduce((lead, points, index) => lead || (b.specificity[index] ?? 0) - points, byState);
}

/** Settles a tie by content alone, so that the order of files has no say: success first, then the fewest states. */
export function compareTied(a: Candidate, b: Candidate): number {
  const statusClass = ({ response }: Candidate): number => Math.floor(response.status / 100);
  return (
    statusClass(a) - statusClass(b) ||
    a.states.length - b.states.length ||
    a.response.status - b.response.status ||
    compareText(a.interaction.description, b.interaction.description) ||
    compareText(a.answerId, b.answerId)
  );
}
