import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Json } from '../../../src/support/json';

export interface RecordedRead {
  request: { path: string };
  response: { status: number; body: Json };
}

/** Answers as the recorded Pact Broker did. It knows nothing else, so any other request gets a 404. */
export async function serveRecording(reads: RecordedRead[]): Promise<{ url: string; close(): void }> {
  const byPath = new Map(reads.map(({ request, response }) => [request.path, response]));
  const server = createServer(({ url = '' }, response) => {
    // Its lists were recorded in pages of two or four.
    const found = [url, url.replace('size=100', 'size=2'), url.replace('size=100', 'size=4')]
      .map((path) => byPath.get(path))
      .find(Boolean);
    response
      .writeHead(found?.status ?? 404, { 'Content-Type': 'application/hal+json' })
      .end(JSON.stringify(found?.body ?? {}));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, close: () => server.close() };
}
