import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { inspect } from 'node:util';
import { FulfilmentClient } from '../../../consumer/fulfilment/client';
import type { ShopConnection } from '../../../consumer/shared/http';
import { ShopError } from '../../../consumer/shared/shop-error';
import { StorefrontClient } from '../../../consumer/storefront/client';

// What the shop does not promise has no place in a contract, so these answers come from a plain server.
const apiKey = 'secret-key';
let server: Server;

async function serve(listener: RequestListener) {
  server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, apiKey };
}

function answerWith(status: number, contentType: string, body: string | object) {
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  return serve((_request, response) => response.writeHead(status, { 'Content-Type': contentType }).end(text));
}

async function stopServer() {
  server.close().closeAllConnections();
  await once(server, 'close');
}

afterEach(async () => {
  jest.restoreAllMocks();
  if (server.listening) await stopServer();
});

describe.each([
  ['storefront', (connection: ShopConnection) => new StorefrontClient(connection).getUser(7)],
  ['fulfilment', (connection: ShopConnection) => new FulfilmentClient(connection).getRecipient(7)],
])('%s', (_name, call) => {
  async function failureAt(connection: ShopConnection) {
    const error = await call(connection).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(ShopError);
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain(apiKey);
    const { code, message, retriable, fields } = error as ShopError;
    return { code, message, retriable, fields };
  }

  test("reads the shop's envelope", async () => {
    const error = { code: 'VALIDATION_FAILED', message: 'Bad fields.', details: [{ field: 'id', message: 'Too big' }] };
    expect(await failureAt(await answerWith(422, 'application/json', { error }))).toEqual({
      code: 'VALIDATION_FAILED',
      message: 'Bad fields.',
      retriable: false,
      fields: { id: 'Too big' },
    });
  });

  test('reads problem+json', async () => {
    const problem = {
      type: 'https://example.com/problems/invalid',
      title: 'Invalid request',
      detail: 'One quantity is wrong.',
      errors: [{ pointer: '#/items/0/qty', detail: 'Too small' }],
    };
    expect(await failureAt(await answerWith(400, 'application/problem+json; charset=utf-8', problem))).toEqual({
      code: 'https://example.com/problems/invalid',
      message: 'One quantity is wrong.',
      retriable: false,
      fields: { 'items.0.qty': 'Too small' },
    });
  });

  test('reads problem+json that has only a title', async () => {
    const connection = await answerWith(503, 'application/problem+json', { title: 'Maintenance' });
    expect(await failureAt(connection)).toEqual({ code: 'HTTP_503', message: 'Maintenance', retriable: true });
  });

  test.each([
    [403, false],
    [408, true],
    [429, true],
    [502, true],
  ])("goes by the status %i of a proxy's HTML", async (status, retriable) => {
    expect(await failureAt(await answerWith(status, 'text/html', '<h1>Proxy error</h1>'))).toEqual({
      code: `HTTP_${status}`,
      message: `The request failed with status ${status}.`,
      retriable,
    });
  });

  test('refuses a success that its schema does not accept', async () => {
    const connection = await answerWith(200, 'text/html', '<h1>Sign in</h1>');
    expect(await failureAt(connection)).toMatchObject({ code: 'INVALID_RESPONSE', retriable: false });
  });

  test('does not follow a redirect', async () => {
    const connection = await serve((_request, response) => response.writeHead(302, { Location: '/moved' }).end());
    expect(await failureAt(connection)).toMatchObject({ code: 'HTTP_302', retriable: false });
  });

  test('reports no connection', async () => {
    const connection = await answerWith(200, 'application/json', {});
    await stopServer();
    expect(await failureAt(connection)).toMatchObject({ code: 'NO_CONNECTION', retriable: true });
  });

  test('reports a connection that breaks in the middle of an answer', async () => {
    const connection = await serve((_request, response) => response.write('{"name":', () => response.destroy()));
    expect(await failureAt(connection)).toMatchObject({ code: 'NO_CONNECTION', retriable: true });
  });

  test('gives up on a server that never answers', async () => {
    const connection = await serve(() => undefined);
    expect(await failureAt({ ...connection, timeoutMilliseconds: 20 })).toMatchObject({
      code: 'TIMEOUT',
      retriable: true,
    });
  });

  test('ignores a proxy that the environment names', async () => {
    // A proxy is asked for the whole URL, and a server for the path alone.
    const connection = await serve((request, response) =>
      response.writeHead(request.url === '/users/7' ? 404 : 502).end(),
    );
    jest.replaceProperty(process, 'env', { http_proxy: connection.url });
    expect(await failureAt(connection)).toMatchObject({ code: 'HTTP_404' });
  });
});

test('storefront reads an order status that it does not know as UNKNOWN', async () => {
  const connection = await answerWith(200, 'application/json', { id: 42, status: 'SHIPPED' });
  expect(await new StorefrontClient(connection).getOrderStatus(42)).toBe('UNKNOWN');
});
