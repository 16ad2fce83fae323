import { readFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import type { Readable } from 'node:stream';
import { codeOf } from '../../../support/errors';
import { statusWithReason } from '../../../support/http-status';
import { isSuccess } from '../../../support/http-syntax';
import { VERSION } from '../../../support/version';
import { isCertificateFault, trustOf, type Trust } from '../../client/trust';
import type { WebhookRequest, WebhookTrial } from '../interface';
import type { Occasion } from '../queries/deliveries';
import { objectionTo } from './allowed-hosts';
import { fillerOf } from './parameters';
import { render, type FilledRequest } from './render';
import { deliveryHeaders } from './signature';

export const TIME_LIMIT_SECONDS = 15;

export interface Sender {
  /** What links to pacts and results start with. */
  baseUrl: string;
  /** `any` is for someone who has the database itself, and so is the operator. */
  allowedHosts: string[] | 'any';
  /** Breaks the attempt off. */
  signal?: AbortSignal;
}

/** One attempt. Its outcome holds nothing of the request but the origin. */
export async function send(
  { uuid, request, occasion }: { uuid: string; request: WebhookRequest; occasion: Occasion },
  { baseUrl, allowedHosts, signal }: Sender,
): Promise<WebhookTrial> {
  const filled = render(request, fillerOf(occasion, baseUrl));
  const objection = allowedHosts === 'any' ? undefined : objectionTo(filled.url, allowedHosts);
  if (objection !== undefined) return { success: false, outcome: objection };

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
  const socketOptions = { ...(url.protocol === 'https:' && trust()), signal };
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

let trusted: { file: string | undefined; trust: Trust } | undefined;

/** Kept, because reading all the usual authorities takes longer than a delivery. */
function trust(): Trust {
  const file = process.env.SSL_CERT_FILE;
  if (trusted === undefined || trusted.file !== file) {
    // The other variables are for reaching a broker, and must not weaken a webhook's TLS.
    trusted = {
      file,
      trust: trustOf({ ca: file ? readFileSync(file, 'utf8') : undefined }, { protocol: 'https:' }, {}),
    };
  }
  return trusted.trust;
}

/** Only the code, because a message may quote the request. */
function causeOf(error: unknown): string {
  const code = codeOf(error) ?? 'no cause given';
  if (/^(ENOENT|EISDIR|invalid-certificate)$/.test(code)) return 'SSL_CERT_FILE does not name a certificate in PEM';
  return isCertificateFault(code)
    ? `its TLS certificate is not trusted (${code}). SSL_CERT_FILE can name a private authority`
    : `the connection failed (${code})`;
}
