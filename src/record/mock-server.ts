import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isObject } from '../pact/json';
import type { Mismatch } from '../pact/mismatch';
import { fromRawHeaders, targetOf, toMultiMap, type ActualRequest } from '../pact/model';
import type { Expectation, RefusedRequest } from '../report/consumer-failure';
import { requestMismatches } from './match-request';
import type { PlannedInteraction } from './run-test';

/** Event-loop turns in which a request that was begun on this thread reaches a loopback server: connect, accept, read. */
const TURNS_TO_ARRIVE = 4;

// Fake timers replace the module's functions, so the real one is kept from the start.
const yieldTurn = nextTurn;

/**
 * Stands in for the provider during one test. It asks the engine about each request before it answers,
 * so it knows the verdict on all that it has answered. The engine's own records come later than its answers.
 */
export class MockServer {
  private readonly server = createServer({ keepAliveTimeout: 0 }, (request, response) =>
    this.receive(request, response),
  );
  private readonly waiting: PlannedInteraction[];
  private readonly refused: RefusedRequest[] = [];
  private received = 0;
  /** Requests are judged one at a time, so that two cannot take the same interaction. */
  private queue: Promise<unknown> = Promise.resolve();
  private breakdown: { error: unknown } | undefined;
  private readonly arriving = new Set<IncomingMessage>();
  port = 0;

  private constructor(private readonly plans: readonly PlannedInteraction[]) {
    this.waiting = [...plans];
  }

  static async start(plans: readonly PlannedInteraction[]): Promise<MockServer> {
    const mock = new MockServer(plans);
    await once(mock.server.listen(0, '127.0.0.1'), 'listening');
    mock.port = (mock.server.address() as AddressInfo).port;
    // A test that timed out never stops its mock, which must not keep the process alive.
    mock.server.unref();
    return mock;
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** Judges all that was sent, awaited by the test or not, and then closes. */
  async stop(): Promise<{ refused: RefusedRequest[]; unsent: Expectation[] }> {
    let seen: number;
    do {
      seen = this.received;
      await this.queue;
      for (let turn = 0; turn < TURNS_TO_ARRIVE; turn += 1) await yieldTurn();
    } while (seen !== this.received && this.refused.length === 0);

    for (const { method, url } of this.arriving)
      this.refused.push({ request: `${method} ${url}`, reason: 'unfinished' });
    this.server.close();
    this.server.closeAllConnections();
    await this.queue;
    if (this.breakdown !== undefined) throw this.breakdown.error;
    return { refused: this.refused, unsent: this.waiting.map(expectationOf) };
  }

  private receive(request: IncomingMessage, response: ServerResponse): void {
    this.received += 1;
    this.arriving.add(request);
    // Clients take this as a reason to close first. Then no socket outlives the test, and no port is left in TIME_WAIT.
    response.setHeader('Keep-Alive', 'timeout=1').setHeader('Connection', 'keep-alive');
    const chunks: Buffer[] = [];
    const judgeWhole = (): void => {
      this.received += 1;
      this.arriving.delete(request);
      this.queue = this.queue
        .then(() => this.answer(toRequest(request, Buffer.concat(chunks)), response))
        .catch((error: unknown) => {
          this.breakdown ??= { error };
          response.destroy();
        });
    };
    // A request that breaks off stays among those arriving, and is reported as unfinished.
    request.on('data', (chunk: Buffer) => chunks.push(chunk)).on('end', judgeWhole);
  }

  private async answer(actual: ActualRequest, response: ServerResponse): Promise<void> {
    const isPreflight = allowCrossOrigin(actual, response);
    const attempts: Attempt[] = [];
    for (const plan of this.waiting) {
      const mismatches = await requestMismatches(plan.expected, actual);
      if (mismatches.length === 0) {
        this.waiting.splice(this.waiting.indexOf(plan), 1);
        return this.send(plan, response);
      }
      attempts.push({ plan, mismatches });
    }
    if (isPreflight) return void response.writeHead(204).end();

    for (const plan of this.plans.filter((used) => !this.waiting.includes(used))) {
      attempts.push({ plan, mismatches: await requestMismatches(plan.expected, actual) });
    }
    this.refused.push(refusal(actual, attempts));
    response.writeHead(500, { 'Content-Type': 'application/json' });
    response.end(
      JSON.stringify({ error: 'Handfast: this request is not in the contract. The test will say how it differs.' }),
    );
  }

  private send({ answer: { response: expected, served } }: PlannedInteraction, response: ServerResponse): void {
    const generators = Object.values(expected.generators).flatMap((category) => Object.values(category));
    const hasOwnUrls = generators.some((generator) => isObject(generator) && generator.type === 'MockServerURL');
    const localise = (text: string): string => (hasOwnUrls ? text.replaceAll(PLACEHOLDER_ORIGIN, this.url) : text);

    response.statusCode = expected.status;
    for (const [name, values] of Object.entries(expected.headers)) response.setHeader(name, values.map(localise));
    if (response.hasHeader('Access-Control-Allow-Origin')) {
      response.appendHeader('Access-Control-Expose-Headers', Object.keys(expected.headers).join(', '));
    }
    response.end(served && hasOwnUrls ? localise(served.bytes.toString()) : served?.bytes);
  }
}

/** What pact-js's `url` matcher puts where the mock's address belongs. */
const PLACEHOLDER_ORIGIN = 'http://localhost:8080';

interface Attempt {
  plan: PlannedInteraction;
  mismatches: Mismatch[];
}

function refusal(actual: ActualRequest, attempts: Attempt[]): RefusedRequest {
  const distance = ({ mismatches }: Attempt): number =>
    mismatches.reduce((sum, { path }) => sum + (path === 'path' ? 10_000 : path === 'method' ? 1000 : 1), 0);
  const [nearest] = attempts.toSorted((a, b) => distance(a) - distance(b));
  return {
    request: `${actual.method} ${targetOf(actual)}`,
    reason: nearest?.mismatches.length === 0 ? 'repeated' : 'different',
    nearest: nearest && { ...expectationOf(nearest.plan), mismatches: nearest.mismatches },
  };
}

function expectationOf({ description, expected: { request } }: PlannedInteraction): Expectation {
  return { description, request: `${request.method} ${targetOf(request)}` };
}

function toRequest({ method = '', url = '', rawHeaders }: IncomingMessage, bytes: Buffer): ActualRequest {
  const [path = '', ...search] = url.split('?');
  const query = toMultiMap(new URLSearchParams(search.join('?')));
  return { method, path, query, headers: fromRawHeaders(rawHeaders), body: bytes.length > 0 ? { bytes } : undefined };
}

/** Lets a client in a browser-like test environment through. True if this request only asks for that. */
function allowCrossOrigin({ method, headers }: ActualRequest, response: ServerResponse): boolean {
  const { origin, 'access-control-request-method': wanted, 'access-control-request-headers': wantedHeaders } = headers;
  if (origin === undefined) return false;
  response.setHeader('Access-Control-Allow-Origin', origin).setHeader('Access-Control-Allow-Credentials', 'true');
  if (method !== 'OPTIONS' || wanted === undefined) return false;
  response
    .setHeader('Access-Control-Allow-Methods', wanted)
    .setHeader('Access-Control-Allow-Headers', wantedHeaders ?? '');
  return true;
}
