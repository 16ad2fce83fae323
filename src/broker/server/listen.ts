import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { codedError, codeOf, messageOf } from '../../support/errors';
import { hostInUrl } from '../../support/http-syntax';

export interface Listener {
  url: string;
  /** Takes no new request, and gives those under way some time to finish. */
  close(graceMs?: number): Promise<void>;
}

const CAUSES: Record<string, string> = {
  EADDRINUSE: 'the port is in use. Choose another with --port',
  EACCES: 'this user may not open the port. Choose another with --port',
  EADDRNOTAVAIL: 'this machine has no such address',
};

export async function listen(
  handle: RequestListener,
  { host, port }: { host: string; port: number },
): Promise<Listener> {
  // Longer than a load balancer's usual minute, or it would send requests down connections that we are closing.
  const server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
    response.once('close', () => server.listening || server.closeIdleConnections());
    handle(request, response);
  });
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.once('close', () => sockets.delete(socket))));
  const name = hostInUrl(host);
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
    throw codedError('cannot-listen', `Cannot listen on ${name}:${port}: ${cause}.`);
  }
  return {
    url: `http://${name}:${(server.address() as AddressInfo).port}`,
    async close(graceMs = 8000) {
      const deadline = setTimeout(() => server.closeAllConnections(), graceMs);
      const closed = once(server.close(), 'close');
      // A browser opens connections ahead of need, and Node does not count those as idle.
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
      await closed;
      clearTimeout(deadline);
    },
  };
}
