import type { IncomingMessage, ServerResponse } from 'node:http';
import { readBytes } from '../../../broker/server/read-body';
import { Refusal } from '../../../broker/server/refusal';
import { cut } from '../../../core/match/mismatch';
import { jsonBody } from '../../../core/pact/body';
import {
  encodeComponent,
  headerValues,
  toPairs,
  toRequest,
  type ActualRequest,
  type ActualResponse,
} from '../../../core/pact/model';
import { askedDescription, askedStates, INTERACTION_HEADER, STATE_HEADER } from '../../../stub/asked-states';
import { isPreflight } from '../../../stub/cross-origin';
import { describeMiss, describeServed, describeTie, reportMiss } from '../../../stub/log';
import type { Match, Stub } from '../../../stub/stub';
import { messageOf } from '../../../support/errors';
import type { JsonObject } from '../../../support/json';
import { suggestion } from '../../../support/nearest-name';
import { checkHostAndOrigin, shareWithOrigin } from './cross-origin';
import type { DEFAULTS, StubFlags } from './flags';

export type Log = (...lines: string[]) => void;

/** The status when nothing matches. Contracts hardly ever use it, and clients do not retry on it. */
const NOT_IMPLEMENTED = 501;
const MAX_REMEMBERED = 10_000;
const MAX_UNKNOWN_STATES = 5;

/** Answers HTTP requests from one set of pacts. */
export class Responder {
  private readonly knownStates: ReadonlySet<string>;
  private readonly logged = new Set<string>();

  constructor(
    private readonly stub: Stub,
    private readonly flags: StubFlags & typeof DEFAULTS,
    private readonly log: Log,
  ) {
    this.knownStates = new Set(stub.stateNames);
  }

  async respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    let isAllowed = false;
    let answer: ActualResponse;
    try {
      checkHostAndOrigin(request, this.flags);
      isAllowed = true;
      answer = await this.answer(request, response);
    } catch (error) {
      this.logOnce(messageOf(error), () => [messageOf(error)]);
      const [status, kind] = error instanceof Refusal ? [error.status, 'refused'] : [NOT_IMPLEMENTED, 'error'];
      answer = ownAnswer(status, kind, { error: messageOf(error) });
    }
    response.statusCode = answer.status;
    for (const [name, value] of toPairs(answer.headers)) response.appendHeader(name, value);
    if (isAllowed) shareWithOrigin(request, response);
    response.end(answer.body?.bytes);
  }

  private async answer(incoming: IncomingMessage, response: ServerResponse): Promise<ActualResponse> {
    const { method = '', url = '', rawHeaders } = incoming;
    const request = toRequest(method, url, rawHeaders, await readBytes(incoming, this.flags.maxBodySize * 2 ** 20));
    const states = this.statesOf(request, response);
    const baseUrl = `http://${incoming.headers.host ?? `localhost:${incoming.socket.localPort}`}`;
    if (isPreflight(incoming)) {
      const match = this.stub.match(request, states);
      return match ? this.serve(request, match, baseUrl) : { status: 204, headers: {} };
    }
    const description = askedDescription(
      headerValues(request.headers, INTERACTION_HEADER) ?? [],
      this.stub.descriptions,
    );
    const choice = this.stub.choose(request, states, description);
    if (choice.kind === 'match') return this.serve(request, choice, baseUrl);
    this.log(...describeMiss(request, states, choice));
    const report = reportMiss(request, states, choice) as unknown as JsonObject;
    return ownAnswer(NOT_IMPLEMENTED, 'no-match', { error: 'No interaction matches this request.', ...report });
  }

  private serve(request: ActualRequest, match: Match, baseUrl: string): ActualResponse {
    const { interaction, tiedWith } = match;
    if (tiedWith.length > 0) {
      const tie = JSON.stringify([interaction, ...tiedWith].map(({ description, states }) => [description, states]));
      this.logOnce(tie, () => describeTie(request, interaction, tiedWith));
    }
    if (this.flags.verbose) this.log(describeServed(request, interaction));
    return match.response(baseUrl);
  }

  /** A misspelt state still gets the interactions that have none, so both the log and the answer warn of it. */
  private statesOf({ headers }: ActualRequest, response: ServerResponse): string[] {
    const lines = headerValues(headers, STATE_HEADER);
    const states = lines === undefined ? (this.flags.providerState ?? []) : askedStates(lines, this.knownStates);
    const unknown = states.filter((state) => !this.knownStates.has(state)).slice(0, MAX_UNKNOWN_STATES);
    for (const name of unknown.map((state) => cut(state))) {
      response.appendHeader('X-Handfast-Unknown-State', encodeComponent(name));
      this.logOnce(name, () => [`No interaction has the state "${name}".${suggestion(name, this.stub.stateNames)}`]);
    }
    return states;
  }

  private logOnce(key: string, lines: () => string[]): void {
    if (this.logged.has(key)) return;
    if (this.logged.size === MAX_REMEMBERED) this.logged.clear();
    this.logged.add(key);
    this.log(...lines());
  }
}

function ownAnswer(status: number, kind: string, content: JsonObject): ActualResponse {
  return {
    status,
    headers: { 'X-Handfast-Stub': [kind], 'Content-Type': ['application/json'], 'Cache-Control': ['no-store'] },
    body: jsonBody(content),
  };
}
