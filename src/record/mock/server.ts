import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { toRequest, type ActualResponse } from '../../core/pact/model';
import { codedError, codeOf, messageOf } from '../../support/errors';
import { hostInUrl } from '../../support/http-syntax';
import { realProcess } from '../../support/real-process';
import { selfSigned } from './certificate';
import { RequestQueue } from './request-queue';
import type { MockTransport } from './transport';

// Fake timers replace the module's functions, so the real one is kept from the start.
const yieldTurn = nextTurn;

export interface MockAddress {
  /** Default: a free one. */
  port?: number;
  host?: string;
  /** Serves HTTPS. With `true`, under a certificate that it makes itself. */
  tls?: boolean | { cert: Buffer; key: Buffer };
}

/** A server for each test. */
export const mockServer = ({ port: wanted = 0, host = '127.0.0.1', tls }: MockAddress = {}): MockTransport => ({
  async open(respond) {
    const queue = new RequestQueue();
    const server = tls ? secureServer(tls, receive) : createServer({ keepAliveTimeout: 0 }, receive);
    await once(server.listen(wanted, host === 'localhost' ? '127.0.0.1' : host), 'listening').catch((error) => {
      const cause = codeOf(error) === 'EADDRINUSE' ? 'another test or program has that port' : messageOf(error);
      throw codedError('cannot-listen', `The mock cannot listen on ${host}:${wanted}: ${cause}.`);
    });
    // A test that timed out never stops its mock, which must not keep the process alive.
    server.unref();
    const { port } = server.address() as AddressInfo;
    const url = urlOf({ port, host, tls });

    function receive(request: IncomingMessage, response: ServerResponse): void {
      const { method = '', url: target = '', rawHeaders } = request;
      const arrival = queue.begin(`${method} ${target}`);
      const chunks: Buffer[] = [];
      const answer = async (): Promise<void> =>
        send(await respond(toRequest(method, target, rawHeaders, Buffer.concat(chunks)), url), response, wanted !== 0);
      request.on('data', (chunk: Buffer) => chunks.push(chunk));
      request.on('end', () => {
        queue.end(arrival);
        queue.judge(answer).catch(() => response.destroy());
      });
    }

    const shut = (): void => server.close().closeAllConnections();
    return {
      url,
      port,
      close: async (hasSeenEnough) => ({ unfinished: await queue.settle(yieldTurn, hasSeenEnough, shut), escapes: [] }),
    };
  },
});

export function urlOf({ port, host = '127.0.0.1', tls }: MockAddress): string {
  return `${tls ? 'https' : 'http'}://${hostInUrl(host)}:${port}`;
}

function secureServer(tls: NonNullable<MockAddress['tls']>, listener: RequestListener): Server {
  const { createServer: create } = realProcess.getBuiltinModule('node:https');
  return create(typeof tls === 'object' ? tls : selfSigned(), listener);
}

function send({ status, headers, body }: ActualResponse, response: ServerResponse, isFixedPort: boolean): void {
  response.statusCode = status;
  // The next test has the same address, and its client must not pick up a connection to this server.
  if (isFixedPort) response.setHeader('Connection', 'close');
  // Clients take this as a reason to close first. Then no socket outlives the test, and no port is left in TIME_WAIT.
  else response.setHeader('Keep-Alive', 'timeout=1').setHeader('Connection', 'keep-alive');
  for (const [name, values] of Object.entries(headers)) response.setHeader(name, values);
  response.end(body?.bytes);
}
