import { createHmac } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { checkAllowedHosts, whyNotAllowed } from '../../../src/broker/webhooks/delivery/allowed-hosts';
import { hideSecrets } from '../../../src/broker/webhooks/hide-secrets';
import { fillerOf } from '../../../src/broker/webhooks/delivery/parameters';
import { render } from '../../../src/broker/webhooks/delivery/render';
import { send } from '../../../src/broker/webhooks/delivery/send';
import type { WebhookRequest } from '../../../src/broker/webhooks/interface';
import { makeCertificates } from '../../support/certificates';
import { runs, seedOr } from '../../support/search';
import { refusal, scratchFile } from '../support';
import { startReceiver, webhookTo } from './support';

const V = '${pactbroker.consumerVersionNumber}';
const HOST = 'https://ci.example.com';

function detailsOf(version: string) {
  const consumer = { name: 'web', labels: [], version };
  return { event: 'test', consumer, provider: { name: 'shop', labels: [] }, hash: 'abc' };
}

function filled(version: string, request: Partial<WebhookRequest>) {
  return render(webhookTo(HOST, request).request, fillerOf(detailsOf(version), 'https://broker.example.com'));
}

function sendTo(url: string, request: Partial<WebhookRequest> = {}) {
  const delivery = { uuid: 'the-id', request: webhookTo(url, request).request, details: detailsOf('1') };
  return send(delivery, { baseUrl: HOST, allowedHosts: [new URL(url).origin] });
}

describe('a value', () => {
  test('stays one value wherever it lands', () => {
    const pieces = [...'"\\/&=?#%:<>\r\n +é😀', '..', '$&', '${pactbroker.providerName}'];
    const values = fc.array(fc.constantFrom(...pieces), { minLength: 1 }).map((parts) => parts.join(''));
    const property = fc.property(values, (value) => {
      const {
        url,
        headers,
        body = '',
      } = filled(value, {
        url: `${HOST}/a/${V}/b?v=${V}&w=1`,
        headers: { 'X-Version': V },
        body: `{"v":"${V}","id":12345678901234567890}`,
        username: V,
        password: 'p',
      });
      expect([url.origin, ...url.pathname.split('/')]).toEqual([HOST, '', 'a', expect.any(String), 'b']);
      expect([...url.searchParams].flat()).toEqual(['v', value, 'w', '1']);
      expect(body).toBe(`{"v":${JSON.stringify(value)},"id":12345678901234567890}`);
      expect(headers['X-Version']).toMatch(/^[ -~]+$/);
      expect(atob(headers.Authorization!.slice('Basic '.length))).toMatch(/^[^:\n]+:p$/);

      const form = new URLSearchParams(filled(value, { body: `v=${V}&payload={"v":"${V}"}` }).body);
      expect([...form].flat()).toEqual(['v', value, 'payload', JSON.stringify({ v: value })]);
    });
    fc.assert(property, { seed: seedOr(1), numRuns: runs(50) });
  });

  test.each([
    ['..', `/a/${V}/b`, '/a/%252E%252E/b'],
    ['.', `/a/.${V}`, '/a/%252E%252E'],
    ['2e', `/a/.%${V}/b`, '/a/%252E%252E/b'],
    ['../x', `/a/${V}`, '/a/..%2Fx'],
  ])('%s cannot step out of %s', (value, path, expected) => {
    expect(filled(value, { url: HOST + path }).url.pathname).toBe(expected);
  });

  test.each([
    [undefined, `<v a="${V}"/>`, 'application/xml', '<v a="&#60;&#34;&#38; "/>'],
    [undefined, `[ci] ${V}`, 'text/plain; charset=utf-8', '[ci] <"& '],
    ['text/plain', `["${V}"]`, 'text/plain', '["<\\"&\\n"]'],
  ])('is escaped in a body of type %s: %s', (declared, body, type, expected) => {
    const request = filled('<"&\n', { body, headers: declared === undefined ? {} : { 'Content-Type': declared } });
    expect(request).toMatchObject({ body: expected, headers: { 'Content-Type': type } });
  });
});

describe('allowed hosts', () => {
  test.each([
    ['ci.example.com', 'https://CI.example.com:443/x', true],
    ['ci.example.com', 'http://ci.example.com', false],
    ['ci.example.com', 'https://ci.example.com:8443', false],
    ['ci.example.com', 'https://ci.example.com.other.test', false],
    ['ci.example.com:8443', 'https://ci.example.com:8443', true],
    ['http://ci.example.com', 'http://ci.example.com', true],
    ['*.example.com', 'https://a.b.example.com', true],
    ['*.example.com', 'https://example.com', false],
    ['*.example.com', 'https://notexample.com', false],
    ['http://[::1]:81', 'http://[::1]:81', true],
  ])('%s and %s: %s', (pattern, url, isAllowed) => {
    expect(whyNotAllowed(new URL(url), [pattern]) === undefined).toBe(isAllowed);
  });

  test('a malformed pattern is refused', () => {
    for (const pattern of [
      '',
      '*',
      'a.*.test',
      '.a.test',
      '*.0.0.1',
      'a.test/x',
      'u@a.test',
      'a.test:99999',
      'ftp://a',
    ])
      expect(() => checkAllowedHosts([pattern])).toThrow(refusal('invalid-host', '--webhook-allow-host'));
  });
});

test.each([
  ['/services/T0A/B0B/aB3dE6gH9jK2', '/services/(hidden)/(hidden)/(hidden)'],
  ['/api/v4/projects/12/trigger?token=abc', '/api/v4/projects/12/trigger?(hidden)'],
  [`/repos/acme/web-app/statuses/${V}`, `/repos/acme/web-app/statuses/${V}`],
])('%s is shown as %s', (path, shown) => {
  expect(hideSecrets(webhookTo(HOST + path).request).url).toBe(HOST + shown);
});

describe('sending', () => {
  const environment = { ...process.env };
  afterEach(() => {
    for (const name of ['SSL_CERT_FILE', 'http_proxy', 'no_proxy', 'NO_PROXY']) {
      if (environment[name] === undefined) delete process.env[name];
      else process.env[name] = environment[name];
    }
  });

  test.each([
    ['sixteen letters or more', Buffer.from('sixteen letters or more')],
    [`whsec_${Buffer.alloc(24, 200).toString('base64')}`, Buffer.alloc(24, 200)],
  ])('signs the id, the time and the body with %s', async (signingSecret, key) => {
    const receiver = await startReceiver();
    await sendTo(receiver.url, { body: `{"é": "${V}"}`, signingSecret, headers: { 'content-type': 'text/x' } });
    const { headers, body } = receiver.requests[0]!;
    const signed = createHmac('sha256', key).update(`the-id.${headers['webhook-timestamp']}.{"é": "1"}`);
    expect(body).toBe('{"é": "1"}');
    expect(headers).toMatchObject({ 'webhook-signature': `v1,${signed.digest('base64')}`, 'content-type': 'text/x' });
  });

  test('follows no redirect', async () => {
    const elsewhere = await startReceiver();
    const receiver = await startReceiver((response) => response.writeHead(307, { Location: elsewhere.url }).end());
    expect(await sendTo(receiver.url)).toMatchObject({ success: false, outcome: expect.stringContaining('Redirects') });
    expect(elsewhere.requests).toEqual([]);
  });

  test('does not read an answer that never ends', async () => {
    const receiver = await startReceiver((response) => response.write('more'));
    expect(await sendTo(receiver.url)).toMatchObject({ success: true, status: 200 });
  });

  test('gives up on a receiver that does not answer', async () => {
    const receiver = await startReceiver(() => undefined);
    jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] });
    try {
      const attempt = sendTo(receiver.url);
      await receiver.received(1);
      jest.advanceTimersByTime(15_000);
      expect(await attempt).toMatchObject({ success: false, outcome: expect.stringContaining('within 15 s') });
    } finally {
      jest.useRealTimers();
    }
  });

  test('trusts a private authority only once it is named', async () => {
    const { ca, server } = makeCertificates();
    const receiver = await startReceiver(undefined, server);
    delete process.env.SSL_CERT_FILE;
    expect((await sendTo(receiver.url)).outcome).toContain('certificate is not trusted');
    process.env.SSL_CERT_FILE = scratchFile('ca.pem');
    expect((await sendTo(receiver.url)).outcome).toContain('SSL_CERT_FILE does not name a certificate');
    writeFileSync(process.env.SSL_CERT_FILE, ca);
    expect((await sendTo(receiver.url)).success).toBe(true);
  });

  test('goes through the proxy that the environment names', async () => {
    const [proxy, receiver] = [await startReceiver(), await startReceiver()];
    Object.assign(process.env, { http_proxy: proxy.url, no_proxy: '', NO_PROXY: '' });
    await sendTo(`${receiver.url}/x`);
    expect([proxy.requests.map(({ url }) => url), receiver.requests]).toEqual([[`${receiver.url}/x`], []]);
  });
});
