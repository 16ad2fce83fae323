import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { toRequest, type ActualResponse } from '../../core/pact/model';
import { RequestQueue } from './request-queue';
import type { MockTransport } from './transport';

// Fake timers replace the module's functions, so the real one is kept from the start.
const yieldTurn = nextTurn;

/** A loopback server for each test. */
export const mockServer: MockTransport = {
  async open(respond) {
    const queue = new RequestQueue();
    const server = createServer({ keepAliveTimeout: 0 }, receive);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    // A test that timed out never stops its mock, which must not keep the process alive.
    server.unref();
    const { port } = server.address() as AddressInfo;
    const url = `http://127.0.0.1:${port}`;

    function receive(request: IncomingMessage, response: ServerResponse): void {
      const { method = '', url: target = '', rawHeaders } = request;
      const arrival = queue.begin(`${method} ${target}`);
      const chunks: Buffer[] = [];
      const answer = async (): Promise<void> =>
        send(await respond(toRequest(method, target, rawHeaders, Buffer.concat(chunks)), url), response);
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
};

function send({ status, headers, body }: ActualResponse, response: ServerResponse): void {
  response.statusCode = status;
  // Clients take this as a reason to close first. Then no socket outlives the test, and no port is left in TIME_WAIT.
  response.setHeader('Keep-Alive', 'timeout=1').setHeader('Connection', 'keep-alive');
  for (const [name, values] of Object.entries(headers)) response.setHeader(name, values);
  response.end(body?.bytes);
}
