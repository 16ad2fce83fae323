import { createHash } from 'node:crypto';
import { once } from 'node:events';
import http, { type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { INTERACTION_LISTS } from '../../src/core/pact/content-identity';
import { canonicalJson, parseJson, stringifyJson, type Json, type JsonObject } from '../../src/support/json';
import type { KeyPair } from './certificates';

export interface FakePact {
  /** A pact's JSON text. It is served with its numbers as they are written. */
  text: string;
  /** The consumer's version, "1" by default. */
  version?: string;
  /** "main" by default. Of a selector, the fake heeds only `consumer` and `branch`. */
  branch?: string;
  pending?: boolean;
  /** Listed only when work in progress is asked for. */
  wip?: boolean;
  notices?: string[];
  deployedTo?: string[];
  releasedTo?: string[];
}

export interface FakeBrokerOptions {
  pacts?: FakePact[];
  /** The Authorization header without which every answer is 401. */
  authorization?: string;
  basePath?: string;
  /** What links start with, if not the broker's own URL. */
  linkBase?: string;
  tls?: KeyPair;
}

export interface ReceivedRequest {
  method: string;
  /** As it was sent, with the base path and the query. */
  path: string;
  headers: IncomingHttpHeaders;
  body?: Record<string, unknown>;
}

export interface ReceivedResult {
  consumer: string;
  consumerVersion: string;
  body: Record<string, unknown>;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  /** A text or bytes are sent as they are, and anything else as JSON. */
  body?: unknown;
}

/** A function takes the response over, to hang or to break off. */
type Interception = Reply | ((response: ServerResponse) => void);

interface HeldPact extends FakePact {
  json: JsonObject;
  consumer: string;
  provider: string;
  version: string;
  path: string;
}

const NOT_FOUND: Reply = { status: 404, body: { error: 'Not found' } };
const sha1 = (text: string): string => createHash('sha1').update(text).digest('hex');
const encode = encodeURIComponent;

/** The part of the Pact Broker's protocol that a verifier uses, on a loopback port. */
export class FakeBroker {
  readonly requests: ReceivedRequest[] = [];
  readonly results: ReceivedResult[] = [];
  private readonly pacts: HeldPact[];
  private readonly interceptions: { pattern: RegExp; reply: Interception; times: number }[] = [];
  private readonly server: http.Server;

  private constructor(private readonly options: FakeBrokerOptions) {
    this.pacts = (options.pacts ?? []).map(hold);
    this.server = options.tls === undefined ? http.createServer() : https.createServer(options.tls);
    this.server.on('request', (request, response) => void this.serve(request, response));
  }

  static async start(options: FakeBrokerOptions = {}): Promise<FakeBroker> {
    const broker = new FakeBroker(options);
    await once(broker.server.listen(0, '127.0.0.1'), 'listening');
    return broker;
  }

  get url(): string {
    const { tls, basePath = '' } = this.options;
    return `${tls ? 'https' : 'http'}://127.0.0.1:${(this.server.address() as AddressInfo).port}${basePath}`;
  }

  /** A pact's URL, as a webhook gives it. */
  pactUrl(index = 0): string {
    return this.url + this.pacts[index]!.path;
  }

  /** Each request so far, as "METHOD path". */
  calls(): string[] {
    return this.requests.map(({ method, path }) => `${method} ${path}`);
  }

  /** Gives another reply to the next `times` requests whose "METHOD path" matches. */
  intercept(pattern: RegExp, reply: Interception, times = Infinity): void {
    this.interceptions.push({ pattern, reply, times });
  }

  refuseResults(status = 403): void {
    this.intercept(/^POST .*\/verification-results$/, { status, body: { errors: ['Results are refused'] } });
  }

  async close(): Promise<void> {
    if (!this.server.listening) return;
    this.server.close().closeAllConnections();
    await once(this.server, 'close');
  }

  private async serve(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    const { method = '', url: path = '', headers } = incoming;
    const text = await readText(incoming);
    const request = { method, path, headers, body: text === '' ? undefined : JSON.parse(text) };
    this.requests.push(request);
    const interception = this.interceptions.find(
      ({ pattern, times }) => times > 0 && pattern.test(`${method} ${path}`),
    );
    if (interception !== undefined) interception.times -= 1;
    const reply = interception?.reply ?? this.admit(request);
    if (typeof reply === 'function') return reply(response);
    const { status = 200, body = {} } = reply;
    response.writeHead(status, { 'Content-Type': 'application/hal+json;charset=utf-8', ...reply.headers });
    response.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : stringifyJson(body as Json));
  }

  private admit({ method, path, headers, body }: ReceivedRequest): Reply {
    const { authorization, basePath = '' } = this.options;
    if (authorization !== undefined && headers.authorization !== authorization) {
      return { status: 401, headers: { 'WWW-Authenticate': 'Basic realm="broker"' } };
    }
    if (body !== undefined && headers['content-type'] !== 'application/json') return { status: 415 };
    const { pathname } = new URL(path, this.url);
    return pathname.startsWith(basePath) ? this.route(method, pathname.slice(basePath.length), body) : NOT_FOUND;
  }

  private route(method: string, path: string, body: Record<string, unknown> = {}): Reply {
    const pactRoute = '/pacts/provider/*/consumer/*/pact-version/*/metadata/*';
    const routes: Record<string, (...names: string[]) => Reply> = {
      'GET /?': () => this.index(),
      'GET /pacts/provider/*/for-verification': (provider) => this.forVerification(provider, path, {}),
      'POST /pacts/provider/*/for-verification': (provider) => this.forVerification(provider, path, body),
      [`GET ${pactRoute}`]: () => this.document(this.pacts.find((pact) => pact.path === path)),
      [`POST ${pactRoute}/verification-results`]: () => this.takeResult(path, body),
      'GET /pacts/provider/*/consumer/*/version/*': (...names) =>
        this.document(this.pacts.find((pact) => [pact.provider, pact.consumer, pact.version].join() === names.join())),
      'GET /pacticipants': () => ({ body: { pacticipants: this.applications().map((name) => ({ name })) } }),
      'GET /pacticipants/*': (name) => this.application(name, path),
      'PUT /pacticipants/*/branches/*/versions/*': () => ({ status: 201 }),
      'PUT /pacticipants/*/versions/*/tags/*': () => ({ status: 201 }),
      'GET /environments': () => this.environments(),
      'GET /environments/*/deployed-versions/currently-deployed': (uuid) => this.placed(uuid, 'deployed'),
      'GET /environments/*/released-versions/currently-supported': (uuid) => this.placed(uuid, 'released'),
    };
    for (const [route, answer] of Object.entries(routes)) {
      const match = new RegExp(`^${route.replaceAll('*', '([^/]+)')}$`).exec(`${method} ${path}`);
      if (match !== null) return answer(...match.slice(1).map(decodeURIComponent));
    }
    return NOT_FOUND;
  }

  private link(path: string, name?: string): object {
    return { href: (this.options.linkBase ?? this.url) + path, name, templated: path.includes('{') || undefined };
  }

  private index(): Reply {
    const _links = {
      'pb:provider-pacts-for-verification': this.link('/pacts/provider/{provider}/for-verification'),
      'pb:pacticipants': this.link('/pacticipants'),
      'pb:environments': this.link('/environments'),
    };
    return { body: { _links } };
  }

  private forVerification(provider: string, path: string, body: Record<string, unknown>): Reply {
    if (!this.applications().includes(provider)) return NOT_FOUND;
    const selectors = (body.consumerVersionSelectors ?? []) as { consumer?: string; branch?: string }[];
    const isSelected = ({ consumer, branch = 'main' }: HeldPact): boolean =>
      selectors.length === 0 ||
      selectors.some((wanted) => (wanted.consumer ?? consumer) === consumer && (wanted.branch ?? branch) === branch);
    const pacts = this.pacts
      .filter((pact) => pact.provider === provider && (pact.wip ? body.includeWipPactsSince : isSelected(pact)))
      .map(({ pending, wip, notices = [], path, consumer }) => ({
        shortDescription: 'latest',
        verificationProperties: {
          pending: wip || (body.includePendingStatus === false ? undefined : pending === true),
          wip,
          notices: [
            ...notices.map((text) => ({ when: 'before_verification', text })),
            { when: 'after_verification:success_true_published_true', text: 'Verified.' },
          ],
        },
        _links: { self: this.link(path, consumer) },
      }));
    return { body: { _embedded: { pacts }, _links: { self: this.link(path) } } };
  }

  private document(pact: HeldPact | undefined): Reply {
    if (pact === undefined) return NOT_FOUND;
    const { json, path, consumer, provider, version } = pact;
    const _links = {
      self: this.link(path),
      'pb:provider': this.link(`/pacticipants/${encode(provider)}`, provider),
      'pb:consumer': this.link(`/pacticipants/${encode(consumer)}`, consumer),
      'pb:consumer-version': this.link(`/pacticipants/${encode(consumer)}/versions/${encode(version)}`, version),
      'pb:publish-verification-results': this.link(`${path}/verification-results`),
    };
    return { body: { ...json, createdAt: '2024-01-01T00:00:00+00:00', _links } };
  }

  private takeResult(path: string, body: Record<string, unknown>): Reply {
    const pact = this.pacts.find((held) => path === `${held.path}/verification-results`);
    if (pact === undefined) return NOT_FOUND;
    if (typeof body.success !== 'boolean' || !body.providerApplicationVersion) {
      return { status: 400, body: { errors: ['success and providerApplicationVersion are required'] } };
    }
    this.results.push({ consumer: pact.consumer, consumerVersion: pact.version, body });
    return { status: 201, body };
  }

  private applications(): string[] {
    return [...new Set(this.pacts.flatMap(({ consumer, provider }) => [consumer, provider]))];
  }

  private application(name: string, path: string): Reply {
    const _links = {
      self: this.link(path),
      'pb:branch-version': this.link(`${path}/branches/{branch}/versions/{version}`),
      'pb:version-tag': this.link(`${path}/versions/{version}/tags/{tag}`),
    };
    return this.applications().includes(name) ? { body: { name, _links } } : NOT_FOUND;
  }

  private environments(): Reply {
    const names = new Set(this.pacts.flatMap(({ deployedTo = [], releasedTo = [] }) => [...deployedTo, ...releasedTo]));
    return { body: { _embedded: { environments: [...names].map((name) => ({ uuid: sha1(name), name })) } } };
  }

  private placed(uuid: string, kind: 'deployed' | 'released'): Reply {
    const records = this.pacts
      .filter((pact) => pact[`${kind}To`]?.some((name) => sha1(name) === uuid))
      .map(({ consumer, version }) => ({
        _embedded: { pacticipant: { name: consumer }, version: { number: version } },
      }));
    return { body: { _embedded: { [`${kind}Versions`]: records } } };
  }
}

function hold(pact: FakePact, index: number): HeldPact {
  const json = parseJson(pact.text, 'A pact of the fake broker') as JsonObject;
  for (const interaction of INTERACTION_LISTS.flatMap((key) => (json[key] ?? []) as JsonObject[])) {
    interaction._id = sha1(canonicalJson(interaction));
  }
  const nameOf = (role: string): string => (json[role] as { name: string }).name;
  const [consumer, provider] = [nameOf('consumer'), nameOf('provider')];
  const pair = `/pacts/provider/${encode(provider)}/consumer/${encode(consumer)}`;
  const path = `${pair}/pact-version/${sha1(pact.text)}/metadata/${index}`;
  return { ...pact, json, consumer, provider, version: pact.version ?? '1', path };
}
