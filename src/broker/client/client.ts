import { setTimeout as pause } from 'node:timers/promises';
import { decodeText } from '../../support/bytes';
import type { ErrorCode } from '../../support/error-codes';
import { codedError, HandfastError } from '../../support/errors';
import type { PactText } from '../../support/files/read-files';
import { isSuccess } from '../../support/http-syntax';
import type { BrokerAccess } from '../pacts/verification';
import { parseHttpUrl, shownUrl } from './addresses';
import { Credentials } from './credentials';
import { BrokerRefusal, describeStatus, explanationOf, isTransientStatus } from './refusal';
import { sendOnce, type Answer, type BrokerRequest, type NoAnswer, type TimeLimits } from './send-once';
import { tlsOptionsOf, type TlsOptions } from './tls';

export interface RequestLimits extends TimeLimits {
  attempts: number;
}

const UNREACHABLE_ADVICE = 'Check the address, and that the broker is running.';
/** What the Pact Broker says to every 404, and our server to an unknown route. Only the request says what is missing. */
const NAMELESS_NOT_FOUND = /^(The requested document was not found on this server|There is nothing at this address)\.$/;
const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

/** HTTP for brokers and pact URLs. Anything but a 2xx becomes a `HandfastError` that holds no credential. */
export class HttpClient {
  readonly credentials: Credentials;
  private readonly tlsOptions: TlsOptions;
  private readonly limits: RequestLimits;

  /** The credentials in `access` go only to the origin of `home`. */
  constructor(
    private readonly home: URL,
    access: BrokerAccess,
  ) {
    this.credentials = new Credentials(home, access);
    this.tlsOptions = tlsOptionsOf(access, home);
    this.limits = { attempts: access.attempts ?? configuredAttempts(), connectMs: 5000, answerMs: 60_000 };
  }

  async send(request: BrokerRequest, limits?: Partial<RequestLimits>): Promise<PactText> {
    const source = shownUrl(request.url);
    let { url } = request;
    const failed = (cause: string): string => {
      const detour = url === request.url ? '' : ` at ${this.credentials.clean(shownUrl(url))}`;
      // The mark for a hidden query is left out, since it says nothing about the failure.
      return `${request.method} ${source.replace(/\?.*/, '')} failed${detour}: ${cause}`;
    };
    const failure = (code: ErrorCode, cause: string): HandfastError =>
      codedError(code, `${failed(cause)}.${code === 'broker-unreachable' ? ` ${UNREACHABLE_ADVICE}` : ''}`);

    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects += 1) {
      const outcome = await this.sendWithRetries({ ...request, url }, { ...this.limits, ...limits });
      if ('cause' in outcome) throw failure(outcome.code, this.credentials.clean(outcome.cause));
      const { status, location, body } = outcome;
      if (isSuccess(status)) return { source, text: decodeText(body, source) };
      if (location === undefined || !REDIRECTS.includes(status)) {
        throw new BrokerRefusal(status, this.describe(outcome, failed) + this.credentialsAdvice(status, url));
      }
      const next = parseHttpUrl(location, `The redirect from ${source}`, url);
      const cause = whyNotFollowed({ ...request, url }, status, next);
      if (cause !== undefined) {
        throw failure('bad-redirect', `it was redirected to ${this.credentials.clean(shownUrl(next))}, but ${cause}`);
      }
      url = next;
    }
    throw failure('bad-redirect', `it was redirected more than ${MAX_REDIRECTS} times`);
  }

  private async sendWithRetries(request: BrokerRequest, limits: RequestLimits): Promise<Answer | NoAnswer> {
    for (let attempt = 1; ; attempt += 1) {
      const outcome = await sendOnce(request, this.credentials.headersFor(request.url), this.tlsOptions, limits);
      const pauseMs = attempt < limits.attempts ? pauseAfter(outcome, attempt) : undefined;
      if (pauseMs === undefined) return outcome;
      await pause(pauseMs);
    }
  }

  /** After a 4xx, the server's own sentence says what to correct, so the request is left out of the message. */
  private describe(answer: Answer, failed: (cause: string) => string): string {
    const clean = (text: string): string => this.credentials.clean(text);
    const [request, words] = [failed(describeStatus(answer, clean)), explanationOf(answer, clean)];
    if (words === '' || NAMELESS_NOT_FOUND.test(words)) return `${request}.`;
    const isCallersFault = answer.status >= 400 && answer.status < 500;
    return isCallersFault && words.endsWith('.') ? words : `${request} (${words}).`;
  }

  private credentialsAdvice(status: number, url: URL): string {
    if (status !== 401 && status !== 403) return '';
    if (Object.keys(this.credentials.headersFor(url)).length > 0) return ' Check the credentials and what they allow.';
    const remedy =
      url.origin === this.home.origin
        ? ' Set PACT_BROKER_TOKEN, or PACT_BROKER_USERNAME and PACT_BROKER_PASSWORD.'
        : '';
    return ` No credentials were sent, because none were given for ${url.origin}.${remedy}`;
  }
}

function whyNotFollowed({ method, url }: BrokerRequest, status: number, next: URL): string | undefined {
  if (url.protocol === 'https:' && next.protocol === 'http:') return 'that would give up TLS';
  // The 200 of a login page must not pass for a stored result.
  const isSameWrite = status >= 307 && next.origin === url.origin;
  return method === 'GET' || isSameWrite ? undefined : `a ${method} follows only a 307 or 308 within its origin`;
}

/** Turns a 404 into nothing, for `catch`. */
export function unlessNotFound(error: unknown): undefined {
  if (error instanceof HandfastError && error.code === 'not-found') return undefined;
  throw error;
}

const DEFAULT_ATTEMPTS = 4;
const FIRST_PAUSE_MS = 250;
const LONGEST_BACK_OFF_MS = 8000;
const LONGEST_RETRY_AFTER_MS = 60_000;

/** As in the official clients, the variable counts attempts, so 1 means no retry. */
function configuredAttempts(): number {
  const text = process.env.PACT_BROKER_HTTP_RETRIES?.trim();
  if (!text) return DEFAULT_ATTEMPTS;
  if (/^\d{1,3}$/.test(text)) return Math.max(1, Number(text));
  throw codedError(
    'invalid-retries',
    `PACT_BROKER_HTTP_RETRIES must be a number of attempts from 1 to 999, not ${JSON.stringify(text)}.`,
  );
}

/** How long to wait after the attempt with this number, or nothing if another would not help. */
export function pauseAfter(outcome: Answer | NoAnswer, attempt: number): number | undefined {
  const backOff = Math.min(FIRST_PAUSE_MS * 2 ** (attempt - 1), LONGEST_BACK_OFF_MS);
  if ('cause' in outcome) return outcome.isTransient ? backOff : undefined;
  const { status, retryAfter = '' } = outcome;
  if (!isTransientStatus(status)) return undefined;
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  if (Number.isNaN(asked) || asked < 0) return backOff;
  return asked <= LONGEST_RETRY_AFTER_MS ? asked : undefined;
}
