import { stripVTControlCharacters } from 'node:util';
import { cut, type Mismatch } from '../pact/mismatch';
import { Secrets } from './secrets';
import { printableLines } from './text';

export interface Expectation {
  description: string;
  /** Such as `GET /products/1`. */
  request: string;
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
  unsent: Expectation[];
  /** What the test threw after the mock had refused a request. */
  consequence?: string;
}

const MAX_REQUESTS = 5;

export function describeFailedTest({ consumer, provider, refused, unsent, consequence }: FailedTest): string {
  const secrets = new Secrets();
  const explained = new Set(refused.map(({ nearest, reason }) => reason === 'different' && nearest?.description));
  const lines = [
    `${consumer} did not keep to its contract with ${provider}.`,
    ...refused.slice(0, MAX_REQUESTS).flatMap((request) => ['', ...describeRefusal(request, secrets)]),
    ...(refused.length > MAX_REQUESTS ? ['', `${refused.length - MAX_REQUESTS} more requests were refused.`] : []),
    ...unsent
      .filter(({ description }) => !explained.has(description))
      .flatMap(({ description, request }) => ['', `Never sent: ${request} ("${description}")`]),
    ...(refused.length === 0 ? ["Check that the client uses the test's url, and that the test awaits its call."] : []),
    ...(consequence === undefined
      ? []
      : ['', `The mock answered 500, and the test then threw: ${shortened(secrets.hideIn(consequence))}`]),
  ];
  return printableLines(lines.map((line) => secrets.hideIn(line)));
}

function shortened(message: string): string {
  return cut(stripVTControlCharacters(message).replace(/\s+/g, ' '));
}

function describeRefusal({ request, reason, nearest }: RefusedRequest, secrets: Secrets): string[] {
  if (nearest === undefined)
    return [`Unfinished request: ${request}`, '  Its body had not arrived when the test ended.'];
  if (reason === 'repeated') {
    return [
      `Extra request: ${request}`,
      `  "${nearest.description}" was answered already. To expect it again, list it twice in run([…], test).`,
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
