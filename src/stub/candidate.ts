import { jsonOf } from '../core/pact/body';
import { digestOf } from '../core/pact/content-identity';
import { encodePath, type ActualResponse, type HttpInteraction } from '../core/pact/model';
import { checkMatchers, withHeaderNames } from '../core/pact/read/rules';
import { readLayer } from '../core/schema/read-layer';
import type { CompiledRequest } from '../record/template/compile-http';
import { CONNECTION_HEADERS } from '../support/http-syntax';
import { canonicalJson, compareText } from '../support/json';
import { likenessOf } from './likeness';
import { servableResponse } from './response';

/** An interaction that is ready to be judged and served. */
export interface Candidate {
  interaction: HttpInteraction;
  expected: CompiledRequest;
  likeness: string;
  states: string[];
  response: ActualResponse;
  /** Equal for responses between which a client has nothing to choose. */
  answerId: string;
}

/** Throws if the interaction cannot be judged or served. */
export function toCandidate(interaction: HttpInteraction): Candidate {
  const { path, rules } = interaction.request;
  checkMatchers(rules, ['path', 'query', 'header', 'body', 'status'], 'a request');
  const headers = Object.fromEntries(
    Object.entries(interaction.request.headers).filter(
      ([name]) => ![...CONNECTION_HEADERS, 'host'].includes(name.toLowerCase()),
    ),
  );
  const request = { ...interaction.request, path: encodePath(path), headers, rules: withHeaderNames(rules, headers) };
  const layer = readLayer(interaction);
  const response = servableResponse(interaction);
  return {
    interaction,
    expected: { request, checks: layer?.request ?? [], pathTemplate: layer?.path },
    likeness: likenessOf(request),
    states: [...new Set(interaction.states.map(({ name }) => name))],
    response,
    answerId: answerIdOf(response),
  };
}

function answerIdOf({ status, headers, body }: ActualResponse): string {
  const named = Object.fromEntries(Object.entries(headers).map(([name, values]) => [name.toLowerCase(), values]));
  return digestOf(canonicalJson([status, named, jsonOf(body) ?? null, jsonOf(body) ? null : base64Of(body?.bytes)]));
}

function base64Of(bytes: Buffer | undefined): string {
  return bytes?.toString('base64') ?? '';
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
