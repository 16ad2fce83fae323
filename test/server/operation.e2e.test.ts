import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, request, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { promisify } from 'node:util';
import { runOfficialCli } from '../../scripts/conformance/gate/official-cli';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { listen } from '../../src/broker/server/listen';
import { jsonLog } from '../../src/broker/server/log';
import { toSettings } from '../../src/cli/server/serve-settings';
import { pactOf, refusal, scratchFile, Story } from '../broker/support';
import { startBroker } from '../support/broker-server';

const MAIN = join(__dirname, '../../dist/cli/main.js');

test('the built server takes a token, and finishes a request that is under way when it is told to stop', async () => {
  const database = scratchFile();
  const create = [MAIN, 'token', 'create', '--scope', 'write', '--database', database];
  const { stdout: token } = await promisify(execFile)(process.execPath, create);
  expect(token).toMatch(/^hf_\w+\n$/);

  const child = spawn(process.execPath, [MAIN, 'serve', '--port', '0', '--database', database]);
  try {
    const logs: { event: string; url: string }[] = [];
    const lines = createInterface(child.stdout).on('line', (line) => logs.push(JSON.parse(line)));
    await once(lines, 'line');
    expect(logs).toMatchObject([{ level: 'info', event: 'listening', authentication: true }]);

    const headers = { Authorization: `Bearer ${token.trim()}`, 'Content-Type': 'application/json' };
    const sending = request(`${logs[0].url}/pacticipants/web/versions/1`, {
      method: 'PUT',
      headers: { ...headers, Expect: '100-continue' },
    });
    await once(sending, 'continue');
    child.kill('SIGTERM');
    await once(lines, 'line');
    const [response] = await once(sending.end('{}'), 'response');
    expect(response.resume().statusCode).toBe(201);
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(logs.map(({ event }) => event)).toEqual(['listening', 'stopping', 'request', 'stopped']);
  } finally {
    child.kill('SIGKILL');
  }
});

test('a request that never ends does not keep the server from stopping', async () => {
  const listener = await listen((_request, response) => response.flushHeaders(), { host: '127.0.0.1', port: 0 });
  const response = await fetch(listener.url);
  await listener.close(1);
  await expect(response.text()).rejects.toThrow('terminated');
});

test('a port that is in use is a clear error', async () => {
  const port = Number(new URL((await startBroker()).url).port);
  await expect(startBroker({ port })).rejects.toEqual(refusal('cannot-listen', 'the port is in use'));
});

describe('behind a reverse proxy', () => {
  test.each([
    ['that keeps the base path', '/tools/broker', false, false],
    ['that takes it off', '/tools/broker', true, false],
    ['whose base path is spelt like a route', '/pacts', true, false],
    ['that says where it is in headers', '/tools/broker', true, true],
  ])('%s, both clients work and links lead through it', async (_, base, strips, usesHeaders) => {
    const proxy = createServer((incoming, outgoing) => {
      if (!incoming.url.startsWith(base)) return void outgoing.writeHead(502).end();
      const path = strips ? incoming.url.slice(base.length).replace(/^\/?/, '/') : incoming.url;
      const forwarded = usesHeaders && { 'X-Forwarded-Host': incoming.headers.host, 'X-Forwarded-Prefix': base };
      const headers = { ...incoming.headers, host: new URL(server.url).host, ...forwarded };
      const relay = (answer: IncomingMessage) => answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers));
      incoming.pipe(request(server.url, { method: incoming.method, path, headers, agent: false }, relay));
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const baseUrl = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}${base}`;
    const server = await startBroker(usesHeaders ? {} : { baseUrl });
    try {
      const file = scratchFile('pact.json');
      writeFileSync(file, pactOf('web', 'shop').text);
      const official = (line: string) => runOfficialCli(['broker', ...line.split(' '), '-b', baseUrl]);
      expect(await official(`publish ${file} -a 1`)).toMatchObject({ exitCode: 0 });
      await (await Story.begin(server.database)).verify('web 1', 'shop 10', true);
      const deploy = `record-deployment -a shop -e 10 --environment production -b ${baseUrl}`;
      expect(await runBrokerCommand(deploy.split(' '))).toMatchObject({ exitCode: 0 });
      expect(await official('can-i-deploy -a web -e 1 --to-environment production')).toMatchObject({ exitCode: 0 });

      const { json } = await server.call('GET', `${baseUrl}/pacts/provider/shop/consumer/web/version/1`);
      expect(json._links['pb:provider'].href).toBe(`${baseUrl}/pacticipants/shop`);
    } finally {
      proxy.close().closeAllConnections();
    }
  });

  test('forwarded headers give the scheme and port, and must be what they claim', async () => {
    const server = await startBroker();
    const index = (headers: Record<string, string>) => server.call('GET', '/', undefined, headers);
    const secure = {
      'X-Forwarded-Proto': 'https',
      'X-Forwarded-Host': 'ci.example, inner',
      'X-Forwarded-Port': '8443',
    };
    expect((await index(secure)).json._links['pb:environments'].href).toBe('https://ci.example:8443/environments');
    expect((await index({ 'X-Forwarded-Host': 'a"b/c' })).json.errors).toHaveProperty('Host');
    expect((await index({ 'X-Forwarded-Prefix': '//a' })).json.errors).toHaveProperty('X-Forwarded-Prefix');
  });
});

describe('settings', () => {
  const flags = { database: 'broker.db', logLevel: 'info' } as const;

  test('come from flags and from the variables of the Pact Broker', () => {
    const env = { PACT_BROKER_BASIC_AUTH_READ_ONLY_USERNAME: 'a', PACT_BROKER_BASIC_AUTH_READ_ONLY_PASSWORD: 'b' };
    const given = { ...flags, baseUrl: 'https://ci.example/broker/', webhookAllowHost: ['a.example b.example'] };
    expect(toSettings({ ...given, maxBodySize: 2 }, env)).toMatchObject({
      host: '127.0.0.1',
      baseUrl: 'https://ci.example/broker',
      users: [{ username: 'a', password: 'b', scope: 'read' }],
      maxBodyBytes: 2 * 2 ** 20,
      webhookHosts: ['a.example', 'b.example'],
    });
  });

  test.each([{ USERNAME: 'a' }, { PASSWORD: 'b' }, { USERNAME: '', PASSWORD: '' }])(
    'refuse half a user: %j',
    (parts) => {
      const env = Object.fromEntries(Object.entries(parts).map(([k, value]) => [`PACT_BROKER_BASIC_AUTH_${k}`, value]));
      expect(() => toSettings(flags, env)).toThrow(refusal('invalid-credentials') as Error);
    },
  );
});

test('the log has one line for each event, and counts what its reader was too slow for', async () => {
  const stream = new PassThrough({ encoding: 'utf8' });
  const log = jsonLog(stream, 'warn');
  log('info', 'unwanted');
  log('warn', 'large', { text: '\u009b\n'.padEnd(5 * 2 ** 20) });
  log('warn', 'dropped');
  const lines = createInterface(stream)[Symbol.asyncIterator]();
  expect((await lines.next()).value.slice(0, 200)).toMatch(/"event":"large","text":"\\u009b\\n /);
  log('error', 'next');
  expect(JSON.parse((await lines.next()).value)).toMatchObject({ level: 'error', event: 'next', droppedBefore: 1 });
});
