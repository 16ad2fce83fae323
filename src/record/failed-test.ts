/** The message of a test whose client did not keep to its contract. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { cut, type Mismatch } from '../core/match/mismatch';
import { Secrets } from '../core/pact/secrets';
import { messageOf } from '../support/errors';
import { printableLines } from '../support/text';

export interface Expectation {
  description: string;
  /** Such as `GET /products/1`. */
  request: string;
  /** For one that came, but not as often as it should. */
  shortfall?: string;
}

export interface RefusedRequest {
  request: string;
  reason: 'different' | 'repeated' | 'unfinished';
  nearest?: Expectation & { mismatches: Mismatch[] };
}

export interface FailedTest {
  consumer: string;
  provider: string;
  refused: RefusedRequest[];
  /** Explanations of requests that got past the mock. */
  escapes?: string[];
  unsent: Expectation[];
  /** What else may have kept requests from the mock. */
  advice?: string[];
  /** What the test threw after the mock had refused a request. */
  consequence?: string;
}

export const MAX_REQUESTS = 5;

export function describeFailedTest(test: FailedTest): string {
  const { consumer, provider, refused, escapes = [], unsent, consequence } = test;
  const secrets = new Secrets();
  const explained = new Set(refused.map(({ nearest, reason }) => reason === 'different' && nearest?.description));
  const lines = [
    `${consumer} did not keep to its contract with ${provider}.`,
    ...refused.slice(0, MAX_REQUESTS).flatMap((request) => ['', ...describeRefusal(request, secrets)]),
    ...(refused.length > MAX_REQUESTS ? ['', `${refused.length - MAX_REQUESTS} more requests were refused.`] : []),
    ...escapes.slice(0, MAX_REQUESTS).flatMap((escape) => ['', ...escape.split('\n')]),
    ...unsent
      .filter(({ description }) => !explained.has(description))
      .flatMap(({ description, request, shortfall }) => [
        '',
        `${shortfall ?? 'Never sent'}: ${request} ("${description}")`,
      ]),
    ...(refused.length + escapes.length === 0
      ? ["Check that the client uses the test's url, and that the test awaits its call.", ...(test.advice ?? [])]
      : []),
    ...(consequence === undefined
      ? []
      : [
          '',
          `${refused.length > 0 ? 'The mock answered 500, and the' : 'The'} test then threw: ${describeConsequence(consequence, secrets)}`,
        ]),
  ];
  return printableLines(lines.map((line) => secrets.hideIn(line)));
}

export function describeConsequence(message: string, secrets: Secrets): string {
  return cut(stripVTControlCharacters(secrets.hideIn(message)).replace(/\s+/g, ' '));
}

function describeRefusal({ request, reason, nearest }: RefusedRequest, secrets: Secrets): string[] {
  if (reason === 'unfinished') return describeUnfinished(request);
  if (nearest === undefined) return [`Unexpected request: ${request}`, '  No interaction had been added.'];
  if (reason === 'repeated') {
    return [
      `Extra request: ${request}`,
      `  "${nearest.description}" was answered already. If the client retries or refetches, add .times(n) or .atLeastOnce() before run().`,
    ];
  }
  return [
    `Unexpected request: ${request}`,
    `  Nearest expected: ${nearest.request} ("${nearest.description}")`,
    ...nearest.mismatches
      .map((found) => secrets.hideInMismatch(found))
      .map(({ path, message }) => `    ${path}: ${message}`),
  ];
}

export function describeUnfinished(request: string): string[] {
  return [`Unfinished request: ${request}`, '  Its body had not arrived when the test ended.'];
}

/** A running msw server takes requests to the mock too, where one of its handlers fits or it refuses all others. */
export function besideMsw(): string[] {
  try {
    createRequire(join(process.cwd(), 'package.json')).resolve('msw/package.json');
  } catch {
    return [];
  }
  return [
    "If an msw server is listening, it may have taken the request. Import throughMsw from 'handfast/msw', and give contract() this option:",
    "  mock: throughMsw(server, 'https://your-api.example')",
  ];
}

export function isFromMsw(error: unknown): boolean {
  return [error, (error as Error | undefined)?.cause].some((one) =>
    /\[MSW\]|fetch failed|Network Error/.test(messageOf(one)),
  );
}
