import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import type { Readable } from 'node:stream';
import { codeOf } from '../../../support/errors';
import { statusWithReason } from '../../../support/http-status';
import { isSuccess } from '../../../support/http-syntax';
import { VERSION } from '../../../support/version';
import { isCertificateError, tlsOptionsOf, type TlsOptions } from '../../client/tls';
import type { AttemptResult, WebhookRequest } from '../interface';
import type { EventDetails } from '../queries/deliveries';
import { whyNotAllowed } from './allowed-hosts';
import { fillerOf } from './parameters';
import { render, type FilledRequest } from './render';

export const TIME_LIMIT_SECONDS = 15;

export interface Sender {
  /** What links to pacts and results start with. */
  baseUrl: string;
  /** `any` is for commands that work on the database directly, since only its operator can run those. */
  allowedHosts: string[] | 'any';
  /** Breaks the attempt off. */
  signal?: AbortSignal;
}

/** One attempt. Its outcome holds nothing of the request but the origin. */
export async function send(
  { uuid, request, details }: { uuid: string; request: WebhookRequest; details: EventDetails },
  { baseUrl, allowedHosts, signal }: Sender,
): Promise<AttemptResult> {
  const filled = render(request, fillerOf(details, baseUrl));
  const cause = allowedHosts === 'any' ? undefined : whyNotAllowed(filled.url, allowedHosts);
  if (cause !== undefined) return { success: false, outcome: cause };

  const { origin } = filled.url;
  const headers = { ...filled.headers, ...deliveryHeaders(uuid, filled.body ?? '', request.signingSecret) };
  const stop = new AbortController();
  const timer = setTimeout(
    () => stop.abort(`there was none within ${TIME_LIMIT_SECONDS} s`),
    TIME_LIMIT_SECONDS * 1000,
  );
  const breakOff = (): void => stop.abort('the server was stopping');
  signal?.addEventListener('abort', breakOff);
  try {
    const status = await statusOf({ ...filled, headers }, stop.signal);
    const answer = `${origin} answered ${statusWithReason(status)}`;
    const advice = status >= 300 && status < 400 ? '. Redirects are not followed, so give the final URL' : '';
    return { success: isSuccess(status), status, outcome: answer + advice };
  } catch (error) {
    const cause = stop.signal.aborted ? String(stop.signal.reason) : causeOf(error);
    return { success: false, outcome: `No answer from ${origin}: ${cause}` };
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', breakOff);
  }
}

/** The answer's body is never read: it can be endless, and can echo a secret in any encoding. */
async function statusOf({ method, url, headers, body }: FilledRequest, signal: AbortSignal): Promise<number> {
  const { Axios } = await import('axios');
  // With the signal, a tunnel that the proxy never opens is closed too.
  const socketOptions = { ...(url.protocol === 'https:' && tlsOptions()), signal };
  const { status, data } = await new Axios({}).request<Readable>({
    adapter: 'http',
    method,
    url: url.href,
    data: body === undefined ? undefined : Buffer.from(body),
    headers: { 'User-Agent': `handfast/${VERSION}`, 'Content-Type': false, ...headers },
    responseType: 'stream',
    decompress: false,
    maxRedirects: 0,
    validateStatus: null,
    signal,
    httpAgent: new http.Agent(),
    httpsAgent: new https.Agent(socketOptions),
  });
  data.destroy();
  return status;
}

let cached: { file: string | undefined; tlsOptions: TlsOptions } | undefined;

/** Kept, because reading all the usual authorities takes longer than a delivery. */
function tlsOptions(): TlsOptions {
  const file = process.env.SSL_CERT_FILE;
  if (cached === undefined || cached.file !== file) {
    // The other variables are for reaching a broker, and must not weaken a webhook's TLS.
    cached = {
      file,
      tlsOptions: tlsOptionsOf({ ca: file ? readFileSync(file, 'utf8') : undefined }, { protocol: 'https:' }, {}),
    };
  }
  return cached.tlsOptions;
}

/** Only the code, because a message may quote the request. */
function causeOf(error: unknown): string {
  const code = codeOf(error) ?? 'no cause given';
  if (/^(ENOENT|EISDIR|invalid-certificate)$/.test(code)) return 'SSL_CERT_FILE does not name a certificate in PEM';
  return isCertificateError(code)
    ? `its TLS certificate is not trusted (${code}). SSL_CERT_FILE can name a private authority`
    : `the connection failed (${code})`;
}

const BASE64_PREFIX = 'whsec_';

export function signingKeyOf(secret: string): Buffer {
  return secret.startsWith(BASE64_PREFIX)
    ? Buffer.from(secret.slice(BASE64_PREFIX.length), 'base64')
    : Buffer.from(secret);
}

/** The headers of the Standard Webhooks scheme. The id is the same in every attempt, and the time is not. */
function deliveryHeaders(id: string, body: string, secret: string | undefined): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const headers = { 'Webhook-Id': id, 'Webhook-Timestamp': timestamp };
  if (secret === undefined) return headers;
  const signature = createHmac('sha256', signingKeyOf(secret)).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { ...headers, 'Webhook-Signature': `v1,${signature}` };
}
