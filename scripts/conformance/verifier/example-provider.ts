import type { MessageProducer } from 'handfast';
import type { IncomingMessage, RequestListener } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { isDeepStrictEqual } from 'node:util';
import { canonicalJson, isObject, parseJson, type JsonObject } from '../../../src/support/json';
import {
  asText,
  changedBody,
  exampleOf,
  objectAt,
  withoutRubyMatchers,
  type Change,
  type ExampleMessage,
} from './example-message';
import { canChangeMessage, isMessage, produce } from './example-producer';

export interface Turn {
  interaction: JsonObject;
  change: Change;
}

/** Answers interactions in their order, and notes how each request differs from the pact's. */
export class ExampleProvider {
  readonly complaints: string[] = [];
  private readonly waiting: Turn[];

  constructor(turns: Turn[]) {
    this.waiting = [...turns];
  }

  readonly app: RequestListener = (request, response) => {
    const { interaction = {}, change = 'nothing' } = this.waiting.shift() ?? {};
    void buffer(request).then((body) => {
      const differences = compareRequest(interaction, request, body);
      this.complaints.push(...differences.map((text) => `"${asText(interaction.description)}": ${text}`));
      const { status, headers, body: bytes } = answerTo(interaction, change);
      response.writeHead(status, headers).end(bytes);
    });
  };

  readonly producer: MessageProducer = (call) => {
    const { interaction = {}, change = 'nothing' } = this.waiting.shift() ?? {};
    return produce(interaction, change, call);
  };
}

/** Whether the pact says anything about that part of the response. */
export function canChange(interaction: JsonObject, change: Change): boolean {
  if (isMessage(interaction)) return canChangeMessage(interaction, change);
  if (change === 'metadata') return false;
  const response = objectAt(interaction, 'response');
  if (change === 'headers') return Object.keys(objectAt(response, 'headers')).length > 0;
  return change !== 'body' || exampleOf(response, 'type' in interaction).body.length > 0;
}

function answerTo(interaction: JsonObject, change: Change): ExampleMessage & { status: number } {
  const response = objectAt(interaction, 'response');
  const { headers, body } = exampleOf(response, 'type' in interaction);
  // Pact PHP writes the status 0 beside a generator.
  const status = Number(response.status || objectAt(response.generators, 'status').min || 200);
  return {
    status: change !== 'status' ? status : status < 400 ? 500 : 200,
    headers: change === 'headers' ? {} : headers,
    body: change === 'body' && body.length > 0 ? changedBody(body) : body,
  };
}

/** A part that a generator fills in is left out, since the pact does not say what it will be. */
function compareRequest(interaction: JsonObject, actual: IncomingMessage, body: Buffer): string[] {
  const request = withoutRubyMatchers(objectAt(interaction, 'request')) as JsonObject;
  const example = exampleOf(request, 'type' in interaction);
  const isGenerated = (part: string): boolean => Object.keys(objectAt(request.generators, part)).length > 0;
  const [wanted, got] = [new URL(asText(request.path), 'http://host'), new URL(actual.url ?? '', 'http://host')];
  const pairs: [part: string, name: string, wanted: unknown, got: unknown][] = [
    ['method', 'method', asText(request.method).toUpperCase(), actual.method],
    ['path', 'path', decodeURIComponent(wanted.pathname), decodeURIComponent(got.pathname)],
    ['query', 'query', [...wanted.searchParams, ...queryOf(request)], [...got.searchParams]],
    ['body', 'body', comparable(example.body), comparable(body)],
    ...Object.entries(example.headers)
      .filter(([name]) => name !== 'content-length')
      .map(([name, value]): (typeof pairs)[number] => ['header', name, value, actual.headers[name]]),
  ];
  return pairs
    .filter(([part, , ours, theirs]) => !isGenerated(part) && !isDeepStrictEqual(ours, theirs))
    .map(([, name, ours, theirs]) => `${name} was ${JSON.stringify(theirs)}, not ${JSON.stringify(ours)}`);
}

export function queryOf({ query }: JsonObject): [string, string][] {
  if (!isObject(query)) return [...new URLSearchParams(asText(query ?? ''))];
  return Object.entries(query).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, asText(value ?? '')]),
  );
}

function comparable(body: Buffer): string {
  return /^\s*[[{]/.test(body.toString())
    ? canonicalJson(parseJson(body.toString(), 'A body'))
    : body.toString('latin1');
}
