import { createServer, get } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { join } from 'node:path';
import express from 'express';
import { makeCertificates } from '../support/certificates';
import * as s from './support';

const pact = s.pactFile([s.interaction('a')]);
const pacts = [pact];

test('an Express app is started on a free port, and stopped', async () => {
  let port: number | undefined;
  const app = express().get('/a', (request, response) => response.json((port = request.socket.localPort)));
  expect((await s.reportOf({ pacts, app })).success).toBe(true);
  const asking = new Promise((resolve) => get(`http://127.0.0.1:${port}`, resolve).on('error', resolve));
  expect(await asking).toMatchObject({ code: 'ECONNREFUSED' });
});

test('a URL may have a base path, and is asked until it is ready', async () => {
  const { app, requests } = s.recorder((_, response) => response.writeHead(requests.length < 3 ? 503 : 200).end());
  const report = await s.reportOf({ pacts, providerBaseUrl: `${await s.serve(app)}/api/`, readyPath: 'health' });
  expect([report.success, ...requests.map(({ url }) => url)]).toEqual([
    true,
    ...Array(3).fill('/api/health'),
    '/api/a',
  ]);
});

test('a port that opens later is waited for', async () => {
  const server = createServer(s.plainApp);
  const port = await s.listen(server);
  server.close();
  const openSoon = () => void setTimeout(() => server.listen(port, '127.0.0.1'), 100);
  expect((await s.reportOf({ pacts, providerBaseUrl: `http://127.0.0.1:${port}`, beforeAll: openSoon })).success).toBe(
    true,
  );
});

test('a provider that never becomes ready gets no request', async () => {
  const report = await s.reportOf({ pacts, app: s.plainApp, readyPath: '/broken', readyTimeout: 100 });
  expect([s.statusesOf(report), report.errors[0]?.code]).toEqual([['skipped'], 'provider-unreachable']);
});

describe('TLS', () => {
  const { ca, server, client } = makeCertificates();
  const serveTls = async (options = {}): Promise<string> =>
    `https://127.0.0.1:${await s.listen(createTlsServer({ ...server, ...options }, s.plainApp))}`;

  test('is verified, unless the CA is trusted or the check turned off', async () => {
    const providerBaseUrl = await serveTls();
    const { interactions } = await s.reportOf({ pacts, providerBaseUrl });
    expect(interactions[0]?.error?.message).toContain('Trust its CA with --ca-cert');
    for (const tls of [{ ca }, { insecure: true }])
      expect((await s.reportOf({ pacts, providerBaseUrl, tls })).success).toBe(true);
  });

  test("a trusted CA does not excuse another host's certificate", async () => {
    const providerBaseUrl = (await serveTls()).replace('127.0.0.1', 'localhost');
    const { interactions } = await s.reportOf({ pacts, providerBaseUrl, tls: { ca } });
    expect(interactions[0]?.error?.message).toContain('does not match certificate');
  });

  test('a client certificate is presented', async () => {
    const url = await serveTls({ ca, requestCert: true });
    expect(s.statusesOf(await s.reportOf({ pacts, providerBaseUrl: url, tls: { ca } }))).toEqual(['error']);
    const files = { 'ca-cert': ca, 'client-cert': client.cert, 'client-key': client.key };
    const folder = s.folderWith(files);
    const flags = Object.keys(files).flatMap((name) => [`--${name}`, join(folder, name)]);
    expect((await s.verifyCommand(pact, url, ...flags)).code).toBe(0);
  });

  test('a broker under a private CA', async () => {
    const broker = await s.startBroker({ tls: server, pacts: [{ text: s.pactText([s.interaction('a')]) }] });
    const run = (more = {}) =>
      s.reportOf({ app: s.plainApp, provider: 'shop', broker: { brokerBaseUrl: broker.url, ...more } });
    expect([(await run()).success, (await run({ ca })).success]).toEqual([false, true]);
  });
});
