import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { inspect } from 'node:util';
import { HttpClient, pauseAfter, type RequestLimits } from '../../src/broker/client/client';
import { fetchPact } from '../../src/broker/pacts/client/fetch-pact';
import type { BrokerAccess } from '../../src/broker/pacts/verification';
import { makeCertificates } from '../support/certificates';
import { pactsFrom, PASS, startBroker } from './servers';
import { refusal, scratchFile } from './support';

const { ca, server: tls } = makeCertificates();
const listeners: Server[] = [];
// A socket that nobody reads never learns that its peer has gone, and would keep the worker alive.
const sockets: Socket[] = [];
afterEach(() => {
  for (const listener of listeners.splice(0)) listener.close();
  for (const socket of sockets.splice(0)) socket.destroy();
});

function get({ url }: { url: string }, access: BrokerAccess = {}, limits?: Partial<RequestLimits>) {
  return new HttpClient(new URL(url), access).send({ method: 'GET', url: new URL(url) }, limits);
}

/** A bare TCP server, as "host:port". */
async function listen(onConnection: (socket: Socket) => void): Promise<string> {
  const listener = createServer((socket) => onConnection(socket.on('error', () => socket.destroy())));
  listeners.push(listener.on('connection', (socket) => sockets.push(socket)));
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${(listener.address() as AddressInfo).port}`;
}

describe('retries', () => {
  const AT_ONCE = { 'Retry-After': '0' };

  test('get past 5xx, 408 and 429, also for a write', async () => {
    const broker = await startBroker();
    for (const status of [502, 408, 429]) broker.intercept(/results$/, { status, headers: AT_ONCE }, 1);
    await (await pactsFrom(broker))[0]?.publishResult(PASS);
    expect(broker.results).toHaveLength(1);
  });

  test('get past a connection that breaks before or in the answer, after a pause', async () => {
    const broker = await startBroker();
    broker.intercept(/./, (response) => response.destroy(), 1);
    broker.intercept(/./, (response) => response.write('{', () => response.destroy()), 1);
    const began = performance.now();
    expect((await get(broker)).text).toContain('_links');
    expect(performance.now() - began).toBeGreaterThan(700);
  });

  test.each([
    ['', 503, 4],
    ['6', 503, 6],
    ['1', 503, 1],
    ['6', 400, 1],
  ])('with PACT_BROKER_HTTP_RETRIES=%s, a %d is asked for %d times', async (variable, status, attempts) => {
    process.env.PACT_BROKER_HTTP_RETRIES = variable;
    const broker = await startBroker();
    broker.intercept(/./, { status, headers: AT_ONCE, body: { errors: ['Not\nnow'] } });
    await expect(get(broker)).rejects.toEqual(refusal('broker-refused', '(Not\\nnow)'));
    expect(broker.requests).toHaveLength(attempts);
  });

  test('back off up to a bound, and heed Retry-After unless it is too far off', () => {
    const after = (retryAfter?: string, attempt = 1) =>
      pauseAfter({ status: 429, retryAfter, body: Buffer.of() }, attempt);
    expect([1, 2, 3, 20].map((attempt) => after(undefined, attempt))).toEqual([250, 500, 1000, 8000]);
    expect(['7', 'soon', '3600'].map((header) => after(header))).toEqual([7000, 250, undefined]);
    expect(after(new Date(Date.now() + 30_000).toUTCString())).toBeGreaterThan(25_000);
  });

  test('must be a number', async () => {
    process.env.PACT_BROKER_HTTP_RETRIES = 'many';
    await expect(pactsFrom(await startBroker())).rejects.toEqual(refusal('invalid-retries', '"many"'));
  });

  test('end in an error when the broker has stopped', async () => {
    process.env.PACT_BROKER_HTTP_RETRIES = '2';
    const broker = await startBroker();
    const { url } = broker;
    await broker.close();
    await expect(pactsFrom({ url })).rejects.toEqual(refusal('broker-unreachable', /ECONNREFUSED.*broker is running/));
  });
});

describe('time limits', () => {
  afterEach(() => jest.useRealTimers());

  test('end a handshake or a tunnel that never comes about, and leave no socket open', async () => {
    const closings: Promise<unknown>[] = [];
    // The time runs out once the connection has arrived, however slow the machine is.
    jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] });
    const silent = await listen((socket) => {
      closings.push(once(socket.resume(), 'close'));
      jest.advanceTimersByTime(200);
    });
    const attempt = () => get({ url: `https://${silent}` }, {}, { connectMs: 200 });
    await expect(attempt()).rejects.toEqual(refusal('broker-timeout', 'no connection'));
    process.env.HTTPS_PROXY = `http://${silent}`;
    await expect(attempt()).rejects.toEqual(refusal('broker-timeout', 'no connection'));
    expect(await Promise.all(closings)).toHaveLength(2);
  });

  test.each([undefined, tls])('end an answer that never comes, but not as a failure to connect (%#)', async (pair) => {
    const broker = await startBroker({ tls: pair });
    broker.intercept(/./, () => undefined);
    await expect(get(broker, { ca }, { connectMs: 400, answerMs: 500 })).rejects.toEqual(
      refusal('broker-timeout', 'no complete answer'),
    );
  });
});

describe('TLS', () => {
  test('is verified, against a private authority too, unless it is turned off', async () => {
    const broker = await startBroker({ tls });
    const stranger = makeCertificates().ca;
    await expect(get(broker)).rejects.toEqual(refusal('untrusted-certificate'));
    await expect(get(broker, { ca: stranger })).rejects.toEqual(refusal('untrusted-certificate'));
    expect(broker.requests).toEqual([]);
    await get(broker, { ca });
    await get(broker, { insecure: true });
    writeFileSync((process.env.NODE_EXTRA_CA_CERTS = scratchFile('extra.pem')), ca);
    await get(broker, { ca: stranger });
    expect(broker.requests).toHaveLength(3);
  });

  test('is not given up for a redirect', async () => {
    const [secure, plain] = [await startBroker({ tls }), await startBroker()];
    secure.intercept(/./, { status: 301, headers: { Location: plain.url } });
    await expect(get(secure, { ca })).rejects.toEqual(refusal('bad-redirect', 'give up TLS'));
  });
});

describe('a proxy', () => {
  test('carries plain requests, except to the hosts in NO_PROXY', async () => {
    const [broker, proxy] = [await startBroker(), await startBroker()];
    process.env.HTTP_PROXY = proxy.url;
    await get(broker);
    process.env.NO_PROXY = '127.0.0.1';
    await get(broker);
    expect([proxy.calls(), broker.calls()]).toEqual([[`GET ${broker.url}/`], ['GET /']]);
  });

  test('tunnels TLS, which stays verified, and sees no token', async () => {
    const broker = await startBroker({ tls, authorization: 'Bearer the-token' });
    const heads: string[] = [];
    const proxy = await listen((socket) =>
      socket.once('data', (head) => {
        heads.push(head.toString());
        const onward = connect(Number(new URL(broker.url).port), '127.0.0.1').on('error', () => socket.destroy());
        sockets.push(onward);
        socket.write('HTTP/1.1 200 OK\r\n\r\n');
        socket.pipe(onward).pipe(socket);
      }),
    );
    process.env.HTTPS_PROXY = `http://${proxy}`;
    await get(broker, { ca, token: 'the-token' });
    await expect(get(broker)).rejects.toEqual(refusal('untrusted-certificate'));
    expect(heads.map((head) => head.split(' ')[0])).toEqual(['CONNECT', 'CONNECT']);
    expect(heads.join()).not.toContain('the-token');
  });
});

describe('credentials', () => {
  test.each<[BrokerAccess, string]>([
    [{ token: 'the-token\n', username: 'me', password: 'secret' }, 'Bearer the-token'],
    [{ username: 'me', password: 'pä:ss' }, `Basic ${Buffer.from('me:pä:ss').toString('base64')}`],
  ])('%j are sent with every request', async (access, authorization) => {
    const broker = await startBroker({ authorization });
    await (await pactsFrom(broker, {}, access))[0]?.publishResult({ ...PASS, providerBranch: 'main' });
    expect(broker.results).toHaveLength(1);
    await expect(get(broker, { token: 'wrong' })).rejects.toEqual(
      refusal('broker-unauthorized', 'Check the credentials'),
    );
  });

  test('follow a redirect only within their origin', async () => {
    const [broker, other] = [await startBroker(), await startBroker()];
    broker.intercept(/GET \/$/, { status: 302, headers: { Location: '/moved' } });
    broker.intercept(/moved/, { status: 307, headers: { Location: other.url } });
    await get(broker, { token: 'the-token' });
    const sent = [...broker.requests, ...other.requests].map(({ headers }) => headers.authorization);
    expect(sent).toEqual(['Bearer the-token', 'Bearer the-token', undefined]);
  });

  test('stay at home with the base path, wherever the links point', async () => {
    const other = await startBroker();
    const broker = await startBroker({ basePath: '/base', linkBase: other.url, authorization: 'Bearer the-token' });
    await (await pactsFrom(broker, {}, { token: 'the-token' }))[0]?.publishResult({ ...PASS, providerTags: ['dev'] });
    expect([broker.results.length, other.requests]).toEqual([1, []]);
  });

  test('are in no error, although the server repeats them', async () => {
    const broker = await startBroker();
    const secrets = ['the-token', 'the-password', btoa('me:the-password'), 'the-signature'];
    broker.intercept(/./, { status: 400, body: { errors: secrets.map((secret) => `Bad ${secret}`) } });
    const url = `${broker.url.replace('//', '//me:the-password@')}/pact?sig=the-signature`;
    const error: unknown = await fetchPact(url, { token: 'the-token' }).catch((thrown: unknown) => thrown);
    expect(error).toEqual(refusal('broker-refused', 'Bad (hidden)'));
    expect(secrets.filter((secret) => inspect(error, { depth: null }).includes(secret))).toEqual([]);
  });
});

test('a reason that is sent under a field and as a notice is said once', async () => {
  const broker = await startBroker();
  const notices = [{ text: 'It differs.' }, { text: 'Ask.' }];
  broker.intercept(/./, { status: 409, body: { errors: { contracts: ['It differs.'] }, notices } });
  await expect(get(broker)).rejects.toEqual(refusal('broker-refused', /^It differs\. Ask\.$/));
});

test.each([
  [400, { errors: ['The broker has no environment "prod".'] }, /^The broker has no environment "prod"\.$/],
  [
    404,
    { error: 'The requested document was not found on this server.' },
    /^GET \S+ failed: the answer was 404 Not Found\.$/,
  ],
  [400, {}, /^GET \S+ failed: the answer was 400 Bad Request\.$/],
  [500, { error: 'It broke.' }, /^GET \S+ failed: the answer was 500 .*It broke/],
])('a %i with %j names the request only if its words are not enough', async (status, body, message) => {
  const broker = await startBroker();
  broker.intercept(/./, { status, body });
  await expect(get(broker)).rejects.toThrow(message);
});

test('a failed request is named without its query', async () => {
  const broker = await startBroker();
  broker.intercept(/./, { status: 400, body: {} });
  await expect(fetchPact(`${broker.url}/pact?sig=1`, {})).rejects.toThrow(`GET ${broker.url}/pact failed`);
});

test('a write follows a 307 only within its origin, and no redirect is followed for ever', async () => {
  const [broker, other] = [await startBroker(), await startBroker()];
  const [pact] = await pactsFrom(broker);
  broker.intercept(/results$/, { status: 307, headers: { Location: `${broker.pactUrl()}/verification-results` } }, 1);
  await pact?.publishResult(PASS);
  broker.intercept(/results$/, { status: 307, headers: { Location: `${other.pactUrl()}/verification-results` } });
  await expect(pact?.publishResult(PASS)).rejects.toEqual(refusal('bad-redirect', 'within its origin'));
  expect([broker.results.length, other.requests]).toEqual([1, []]);

  broker.intercept(/./, { status: 302, headers: { Location: '/' } });
  await expect(get(broker)).rejects.toEqual(refusal('bad-redirect', 'more than 5 times'));
});

test.each<[(url: string) => BrokerAccess, string]>([
  [(url) => ({ brokerBaseUrl: url.replace('http://', 'me:hunter2@') }), 'invalid-url'],
  [(url) => ({ brokerBaseUrl: `${url}?key=hunter2` }), 'invalid-url'],
  [() => ({ brokerBaseUrl: '' }), 'invalid-url'],
  [() => ({ token: 'hunter2\nhunter2' }), 'invalid-credentials'],
  [() => ({ password: 'hunter2' }), 'invalid-credentials'],
  [() => ({ ca: 'hunter2.pem' }), 'invalid-certificate'],
])('refuses bad access without repeating it (%#)', async (accessTo, code) => {
  const broker = await startBroker();
  await expect(pactsFrom(broker, {}, accessTo(broker.url))).rejects.toEqual(refusal(code, /^(?!.*hunter2)/));
});
