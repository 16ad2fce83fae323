import { Agent as HttpAgent, request as httpRequest, type ClientRequest, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent, request as httpsRequest } from 'node:https';
import { clearTimeout, setTimeout } from 'node:timers';
import { createSecureContext, type SecureContext } from 'node:tls';
import { brotliDecompressSync, inflateRawSync, unzipSync } from 'node:zlib';
import { fromRawHeaders, type ActualResponse } from '../../core/pact/model';
import { codeOf, invalidOption, messageOf } from '../../support/errors';
import { usualRootsAnd } from '../../support/files/trusted-roots';
import type { OutgoingRequest, TlsOptions } from '../options';

export const MAX_RESPONSE_BYTES = 32 * 2 ** 20;
const TOO_LARGE = `the response is larger than the limit of ${MAX_RESPONSE_BYTES / 2 ** 20} MB`;

/**
 * A provider may close a kept connection just as it is reused, and the request must then be sent again.
 * So only methods that change nothing share a connection. Each other request gets a new one.
 */
const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** Sends requests exactly as they are given: no redirect is followed, no header guessed, and no proxy used. */
export class Sender {
  private readonly secureContext: SecureContext | undefined;

  private readonly kept = { http: new HttpAgent({ keepAlive: true }), https: new HttpsAgent({ keepAlive: true }) };

  constructor(private readonly tls: TlsOptions = {}) {
    const { ca, cert, key, passphrase } = tls;
    if ((cert === undefined) !== (key === undefined))
      throw invalidOption('A client certificate and its key go together.');
    if (ca !== undefined && !ca.includes('-----BEGIN'))
      throw invalidOption('The private CA must be a certificate in PEM form.');
    try {
      this.secureContext =
        ca || cert ? createSecureContext({ ca: ca && usualRootsAnd(ca), cert, key, passphrase }) : undefined;
    } catch (error) {
      throw invalidOption(`The client certificate or its key cannot be used: ${messageOf(error)}.`);
    }
  }

  /** `request.path` is the whole path. A failure's message is a cause, to follow a colon. */
  send(origin: URL, request: OutgoingRequest, timeoutMs: number, signal?: AbortSignal): Promise<ActualResponse> {
    const { method, path, body } = request;
    const headers = { ...request.headers, ...(body && { 'content-length': String(body.length) }) };
    const isSecure = origin.protocol === 'https:';
    let outgoing: ClientRequest;
    let timer: NodeJS.Timeout | undefined;
    return new Promise<ActualResponse>((resolve, reject) => {
      const fail = (error: unknown): void => reject(new Error(explain(error)));
      const sendOn = (agent: HttpAgent | false): void => {
        let isAnswered = false;
        outgoing = (isSecure ? httpsRequest : httpRequest)(
          // As text, because nock writes each request's path into a URL object that it is given.
          origin.href,
          {
            method,
            path,
            headers,
            signal,
            agent,
            rejectUnauthorized: !this.tls.insecure,
            ...{ secureContext: this.secureContext },
          },
          (incoming) => {
            isAnswered = true;
            receive(incoming).then(resolve, fail);
          },
        );
        outgoing.on('error', (error) => {
          const wasClosed = ['ECONNRESET', 'EPIPE'].includes(codeOf(error) ?? '');
          if (wasClosed && outgoing.reusedSocket && !isAnswered) sendOn(false);
          else fail(error);
        });
        outgoing.end(body);
      };
      sendOn(SAFE_METHODS.includes(method) && this.kept[isSecure ? 'https' : 'http']);
      timer = setTimeout(() => {
        const late = new Error(`no complete answer within ${timeoutMs / 1000} s`);
        fail(late);
        outgoing.destroy(late);
      }, timeoutMs);
    }).finally(() => clearTimeout(timer));
  }

  close(): void {
    for (const agent of Object.values(this.kept)) agent.destroy();
  }
}

function receive(incoming: IncomingMessage): Promise<ActualResponse> {
  const chunks: Buffer[] = [];
  let size = 0;
  return new Promise((resolve, reject) => {
    incoming.on('error', reject).on('end', resolve);
    incoming.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_RESPONSE_BYTES) incoming.destroy(new Error(TOO_LARGE));
      else chunks.push(chunk);
    });
  }).then(() => {
    const bytes = decompress(Buffer.concat(chunks), incoming.headers['content-encoding']);
    return {
      status: incoming.statusCode ?? 0,
      headers: fromRawHeaders(incoming.rawHeaders),
      body: size > 0 ? { bytes } : undefined,
    };
  });
}

function decompress(bytes: Buffer, encodings = ''): Buffer {
  const limit = { maxOutputLength: MAX_RESPONSE_BYTES };
  const applied = encodings
    .toLowerCase()
    .split(/[\s,]+/)
    .filter((name) => name !== '' && name !== 'identity');
  return applied.reduceRight((data, encoding) => {
    if (data.length === 0) return data;
    try {
      if (encoding === 'br') return brotliDecompressSync(data, limit);
      // Some servers send deflate without its header, whose first byte names the method 8.
      if (encoding === 'deflate' && ((data[0] ?? 0) & 0x0f) !== 8) return inflateRawSync(data, limit);
      if (['gzip', 'x-gzip', 'deflate'].includes(encoding)) return unzipSync(data, limit);
    } catch (error) {
      const cause = codeOf(error) === 'ERR_BUFFER_TOO_LARGE' ? TOO_LARGE : `the response is not valid ${encoding}`;
      throw new Error(cause, { cause: error });
    }
    throw new Error(`the response is compressed with ${encoding}, and Handfast reads gzip, deflate and br`);
  }, bytes);
}

function explain(error: unknown): string {
  const isUntrusted = /SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(codeOf(error) ?? '');
  const message = messageOf(error).trim();
  return isUntrusted ? `${message}. Trust its CA with --ca-cert (tls.ca)` : message;
}
