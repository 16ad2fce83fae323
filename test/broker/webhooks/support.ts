import { EventEmitter, once } from 'node:events';
import http, { type IncomingHttpHeaders, type RequestListener, type Server, type ServerResponse } from 'node:http';
import https from 'node:https';
import type { AddressInfo } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import type { NewWebhook, WebhookRequest } from '../../../src/broker/webhooks/interface';
import type { KeyPair } from '../../support/certificates';

export const UUID = 'a-webhook-of-the-tests';

export interface Received {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: string;
}

type Answer = (response: ServerResponse, request: Received, count: number) => void;

const servers: Server[] = [];

afterEach(() => {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
});

/** A loopback server that keeps what it is sent. */
export async function startReceiver(answer: Answer = (response) => response.end(), tls?: KeyPair) {
  const requests: Received[] = [];
  const arrivals = new EventEmitter();
  const listener: RequestListener = async (incoming, response) => {
    const { method = '', url = '', headers } = incoming;
    const request = { method, url, headers, body: Buffer.concat(await incoming.toArray()).toString() };
    answer(response, request, requests.push(request));
    arrivals.emit('request');
  };
  const server = tls === undefined ? http.createServer(listener) : https.createServer(tls, listener);
  servers.push(server.listen(0, '127.0.0.1'));
  await once(server, 'listening');
  return {
    url: `${tls === undefined ? 'http' : 'https'}://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    async received(count: number): Promise<Received[]> {
      while (requests.length < count) await once(arrivals, 'request');
      return requests;
    },
  };
}

export function webhookTo(
  url: string,
  request: Partial<WebhookRequest> = {},
  rest: Partial<NewWebhook> = {},
): NewWebhook {
  return {
    uuid: UUID,
    enabled: true,
    events: ['contract_published'],
    request: { method: 'POST', url, headers: {}, ...request },
    ...rest,
  };
}

/** The same, as the server takes it. */
export function bodyOf({ events, ...webhook }: NewWebhook): object {
  return { ...webhook, events: events.map((name) => ({ name })) };
}

/** For what a background task does in its own time. */
export async function until(isDone: () => boolean | Promise<boolean>): Promise<void> {
  const deadline = Date.now() + 20_000;
  while (!(await isDone())) {
    if (Date.now() > deadline) throw new Error(`Still not so: ${isDone}`);
    await pause(10);
  }
}
