import { Axios } from 'axios';
import http, { type ClientRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { TLSSocket } from 'node:tls';
import { codeOf, messageOf } from '../../support/errors';
import { MAX_PACT_BYTES } from '../../support/files/read-files';
import { VERSION } from '../../support/version';
import { withoutUser } from './addresses';
import { proxyFor } from './proxy';
import { isCertificateError, type TlsOptions } from './tls';

export interface BrokerRequest {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  url: URL;
  body?: object;
}

export interface TimeLimits {
  /** Until the connection stands, TLS included. */
  connectMs: number;
  /** Until the last byte of the answer. */
  answerMs: number;
}

export interface Answer {
  status: number;
  location?: string;
  retryAfter?: string;
  body: Buffer;
}

/** Plain data, because an error of axios carries the request's credentials. */
export interface NoAnswer {
  code: 'broker-unreachable' | 'broker-timeout' | 'untrusted-certificate' | 'too-large';
  cause: string;
  isTransient?: boolean;
}

const TRANSIENT = /^(ECONN(REFUSED|RESET|ABORTED)|E(HOST|NET)UNREACH|EPIPE|ETIMEDOUT|EAI_AGAIN|ERR_BAD_RESPONSE)$/;

/** One request on a connection of its own, through the proxy that the environment names, if any. */
export async function sendOnce(
  { method, url, body }: BrokerRequest,
  credentials: Record<string, string>,
  tlsOptions: TlsOptions,
  { connectMs, answerMs }: TimeLimits,
): Promise<Answer | NoAnswer> {
  const stop = new AbortController();
  const giveUpAfter = (ms: number, awaited: string): NodeJS.Timeout =>
    setTimeout(() => stop.abort(`there was no ${awaited} within ${ms / 1000} s`), ms);
  const [connecting, answering] = [giveUpAfter(connectMs, 'connection'), giveUpAfter(answerMs, 'complete answer')];
  // With the signal, a tunnel that the proxy never opens is closed too.
  const socketOptions = { ...tlsOptions, signal: stop.signal };
  try {
    const response = await new Axios({}).request<Buffer>({
      adapter: 'http',
      method,
      url: withoutUser(url).href,
      data: body === undefined ? undefined : JSON.stringify(body),
      headers: {
        Accept: 'application/hal+json, application/json, */*;q=0.1',
        'Content-Type': body !== undefined && `application/${method === 'PATCH' ? 'merge-patch+json' : 'json'}`,
        'User-Agent': `handfast/${VERSION}`,
        ...credentials,
      },
      responseType: 'arraybuffer',
      maxContentLength: MAX_PACT_BYTES,
      maxRedirects: 0,
      proxy: proxyFor(url),
      validateStatus: null,
      signal: stop.signal,
      httpAgent: new http.Agent(),
      httpsAgent: new https.Agent(socketOptions),
      transport: transportThatReports(() => clearTimeout(connecting)),
    });
    const { location, 'retry-after': retryAfter } = response.headers as Record<string, string | undefined>;
    return { status: response.status, location, retryAfter, body: response.data };
  } catch (error) {
    return stop.signal.aborted ? { code: 'broker-timeout', cause: String(stop.signal.reason) } : explain(error);
  } finally {
    clearTimeout(connecting);
    clearTimeout(answering);
  }
}

/** Axios has no time limit for connecting alone, and without one a host that drops packets takes minutes. */
function transportThatReports(onConnected: () => void): object {
  return {
    request: (options: RequestOptions, onResponse: (response: IncomingMessage) => void): ClientRequest =>
      (options.protocol === 'https:' ? https : http)
        .request(options, onResponse)
        .once('socket', (socket) => socket.once(socket instanceof TLSSocket ? 'secureConnect' : 'connect', onConnected))
        .once('response', onConnected),
  };
}

function explain(error: unknown): NoAnswer {
  const [code, message] = [codeOf(error) ?? '', messageOf(error).trim()];
  if (message.startsWith('maxContentLength')) {
    return { code: 'too-large', cause: `the answer is larger than the limit of ${MAX_PACT_BYTES / 2 ** 20} MB` };
  }
  if (isCertificateError(code)) {
    return { code: 'untrusted-certificate', cause: `its TLS certificate is not trusted (${message})` };
  }
  return { code: 'broker-unreachable', cause: message, isTransient: TRANSIENT.test(code) };
}
