import type { ServerResponse } from 'node:http';
import type { Reply } from './route';

export function send(response: ServerResponse, reply: Reply): void {
  const { body, status = body === undefined ? 204 : 200, headers } = reply;
  const text = typeof body === 'object' ? JSON.stringify(body) : body;
  response.writeHead(status, {
    // A remembered yes is not a yes.
    'Cache-Control': 'no-store',
    Vary: 'Accept',
    'X-Content-Type-Options': 'nosniff',
    ...(status === 401 && { 'WWW-Authenticate': 'Basic realm="Handfast", charset="UTF-8"' }),
    ...(text !== undefined && {
      'Content-Type': 'application/hal+json; charset=utf-8',
      'Content-Length': Buffer.byteLength(text),
    }),
    ...headers,
  });
  response.end(text);
}
