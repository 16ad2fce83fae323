import { connect } from 'node:net';
import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';
import type { Mismatch } from '../../core/match/mismatch';
import { jsonOf } from '../../core/pact/body';
import { targetOf, type ActualRequest, type HttpRequest } from '../../core/pact/model';
import { matchersIn } from '../../core/pact/read/rules';
import { codedError, HandfastError } from '../../support/errors';
import { CONNECTION_HEADERS } from '../../support/http-syntax';
import { own, stringifyJson } from '../../support/json';
import { toMismatches, type EngineMismatch } from '../mismatches';
import { canTurnTrackingOff, nativeEngine } from '../native';

const REQUEST = 0;
const SPECIFICATION_V4 = 5;
const MATCHED = 204;
const RECORD_WAIT_MS = 10_000;

// Fake timers replace these, so the real ones are kept from the start.
const nextTurn = setImmediate;
const now = performance.now.bind(performance);

/** Each mock holds a port and a thread, so a burst of requests waits in line. */
let lastInLine: Promise<unknown> = Promise.resolve();

/**
 * Has the engine compare a request with an expected one, whose body must be text.
 * The verdict is the engine's answer to the request itself, which unlike its records cannot be late.
 */
export function judgeRequest(expected: HttpRequest, actual: ActualRequest): Promise<Mismatch[]> {
  const verdict = lastInLine.then(() => judgeOnNewMock(expected, actual));
  lastInLine = verdict.catch(() => undefined);
  return verdict;
}

async function judgeOnNewMock(expected: HttpRequest, actual: ActualRequest): Promise<Mismatch[]> {
  const port = startMock(expected);
  try {
    const head = await answerTo(port, actual);
    if (head.startsWith(`HTTP/1.1 ${MATCHED} `)) return [];
    // What its HTTP server turns away, such as a request with over 100 headers, leaves no record to wait for.
    if (head.startsWith('HTTP/1.1 4')) throw engineError(`it answered ${head.slice(9, head.indexOf('\r\n'))}`);
    const isWrongAddress = /^x-pact: Unexpected-Request/im.test(head);
    const bodies = { expected: jsonOf(expected.body), actual: jsonOf(actual.body) };
    const reported = isWrongAddress ? wrongAddress(expected, actual) : await recordedMismatches(port);
    const found = reported.flatMap((one) => toMismatches(one, bodies));
    return found.length > 0 ? found : [{ path: '$', expected: null, actual: null, message: 'The engine refused it' }];
  } finally {
    // Closing a mock is what makes the engine report usage. Where that cannot be turned off, the mock stays open.
    if (canTurnTrackingOff) nativeEngine().pactffiCleanupMockServer(port);
  }
}

/** The engine drops keys that start with `pact:` from an expected body and ends it at a NUL, so both sides respell those. */
function safeText(text: string): string {
  return text
    .replace(/"pact:(?=(?:[^"\\]|\\.)*"\s*:)/g, '"pact;')
    .replaceAll("['pact:", "['pact;")
    .replaceAll('\0', '%00');
}

/** One line, as a server's code sees it. The engine refuses a whole request for a character beyond ASCII. */
function safeHeader(values: readonly string[]): string {
  return values.join(', ').replace(/[\x80-\xff]/g, encodeURIComponent);
}

/** The engine's setters take a JSON object for a matcher, or rewrite it. As the value of a matcher, it stays as it is. */
function headerText(values: readonly string[]): string {
  return JSON.stringify({ value: safeHeader(values) });
}

/** Here the matcher needs a type, which takes the place of the rules. Under any but equality, the spelling is no matter. */
function queryText(value: string, isExact: boolean): string {
  return isExact && /^\s*\{/.test(value) ? JSON.stringify({ 'pact:matcher:type': 'equality', value }) : value;
}

let sharedPact: number | undefined;

/**
 * The engine never frees a pact, takes longer to make each one than the last, and numbers them in 16 bits. So one pact is
 * reused: a new interaction replaces the one of the same name, and each mock works on a copy. Its setters answer
 * false once a mock has been started, and still take effect.
 */
function startMock({ method, path, query, headers, body, rules }: HttpRequest): number {
  const engine = nativeEngine();
  const pact = (sharedPact ??= engine.pactffiNewPact('consumer', 'provider'));
  engine.pactffiWithSpecification(pact, SPECIFICATION_V4);
  const interaction = engine.pactffiNewInteraction(pact, 'request');
  engine.pactffiWithRequest(interaction, method, path);
  for (const [name, values] of Object.entries(query)) {
    const isExact = matchersIn(own(rules.query, name)).every(({ match }) => match === 'equality');
    values.forEach((value, index) =>
      engine.pactffiWithQueryParameter(interaction, name, index, queryText(value, isExact)),
    );
  }
  for (const [name, values] of Object.entries(headers)) {
    engine.pactffiWithHeader(interaction, REQUEST, name, 0, headerText(values));
  }
  if (body)
    engine.pactffiWithBody(interaction, REQUEST, body.contentType ?? 'text/plain', safeText(body.bytes.toString()));
  if (!engine.pactffiWithMatchingRules(interaction, REQUEST, safeText(stringifyJson(rules)))) {
    throw engineError(`it cannot read the matching rules of ${method} ${path}`);
  }
  engine.pactffiResponseStatus(interaction, String(MATCHED));
  const port = engine.pactffiCreateMockServerForTransport(pact, '127.0.0.1', 0, 'http', '');
  if (port <= 0) throw engineError(`it could not open a loopback port (code ${port})`);
  return port;
}

/** The head of the engine's answer. The request goes on a bare socket, where neither nock nor a proxy setting can get in between. */
function answerTo(port: number, request: ActualRequest): Promise<string> {
  const body = Buffer.from(safeText(request.body?.bytes.toString('latin1') ?? ''), 'latin1');
  const head = [
    `${request.method} ${targetOf(request)} HTTP/1.1`,
    ...Object.entries(request.headers).flatMap(([name, values]) =>
      CONNECTION_HEADERS.includes(name) ? [] : [`${name}: ${safeHeader(values)}`],
    ),
    `content-length: ${body.length}\r\n\r\n`,
  ].join('\r\n');
  return new Promise((resolve, reject) => {
    let answer = '';
    const socket = connect(port, '127.0.0.1');
    socket.on('data', (chunk) => {
      answer += chunk.toString('latin1');
      const end = answer.indexOf('\r\n\r\n');
      if (end === -1) return;
      resolve(answer.slice(0, end));
      // A reset leaves no port in TIME_WAIT, of which a long run would use up all.
      socket.resetAndDestroy();
    });
    socket.on('error', (error) => reject(engineError(error.message)));
    socket.on('end', () => reject(engineError('it closed the connection without an answer')));
    socket.write(Buffer.concat([Buffer.from(head, 'latin1'), body]));
  });
}

/** The engine answers first and records later, so this waits until the record of the refusal is there. */
async function recordedMismatches(port: number): Promise<EngineMismatch[]> {
  for (const deadline = now() + RECORD_WAIT_MS; now() < deadline; await nextTurn()) {
    const records = JSON.parse(nativeEngine().pactffiMockServerMismatches(port)) as { mismatches?: EngineMismatch[] }[];
    const found = records.flatMap(({ mismatches = [] }) => mismatches);
    if (found.length > 0) return found;
  }
  return [];
}

/** For a wrong method or path, the engine says only that it knows no such request. */
function wrongAddress(expected: HttpRequest, actual: ActualRequest): EngineMismatch[] {
  const isOtherMethod = expected.method !== actual.method;
  const isOtherPath = !isOtherMethod || (expected.rules.path === undefined && expected.path !== actual.path);
  return [
    ...(isOtherMethod ? [{ type: 'MethodMismatch', expected: expected.method, actual: actual.method }] : []),
    ...(isOtherPath ? [{ type: 'PathMismatch', expected: expected.path, actual: actual.path }] : []),
  ];
}

function engineError(cause: string): HandfastError {
  return codedError('engine-failed', `The Pact engine could not judge a request: ${cause}.`);
}
