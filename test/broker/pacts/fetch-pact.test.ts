import { gzipSync } from 'node:zlib';
import { fetchPact } from '../../../src/broker/pacts/client/fetch-pact';
import { MAX_PACT_BYTES } from '../../../src/support/files/read-files';
import type { Reply } from '../../support/fake-broker';
import { PASS, startBroker } from '../servers';
import { pactOf, refusal } from '../support';

const GZIP = { 'Content-Encoding': 'gzip' };

async function fileAt(reply: Reply): Promise<string> {
  const server = await startBroker();
  server.intercept(/^GET \/pact.json/, reply);
  return `${server.url}/pact.json`;
}

test('a static file arrives as it was written, with no place for a result', async () => {
  const text = '{ "é": 9007199254740993,\r\n "b": 1.0 }';
  const url = await fileAt({ headers: GZIP, body: gzipSync(Buffer.from(`\uFEFF${text}`, 'utf16le')) });
  expect(await fetchPact(url, {})).toStrictEqual({ source: url, text, consumerVersions: [] });
});

test.each([
  ['alone', false, []],
  ['with its broker', true, ['test']],
])("a webhook's URL %s takes a result", async (_, namesBroker, environments) => {
  const pacts = [{ ...pactOf('web', 'shop'), version: '7', deployedTo: ['test'] }];
  const broker = await startBroker({ pacts, basePath: '/base', authorization: 'Bearer the-token' });
  const pact = await fetchPact(broker.pactUrl(), {
    token: 'the-token',
    brokerBaseUrl: namesBroker ? broker.url : undefined,
  });
  await pact.publishResult?.({ ...PASS, providerBranch: 'main' });
  expect(pact.consumerVersions).toEqual([{ number: '7', environments }]);
  expect(broker.results).toMatchObject([{ consumerVersion: '7', body: { success: true } }]);
});

test("another server gets the credentials in its URL, and never the broker's", async () => {
  const [broker, other] = [await startBroker(), await startBroker({ authorization: `Basic ${btoa('me:p@ssword')}` })];
  const access = { brokerBaseUrl: broker.url, token: 'the-token' };
  await expect(fetchPact(other.pactUrl(), access)).rejects.toEqual(
    refusal('broker-unauthorized', 'No credentials were sent'),
  );
  expect(other.requests[0]?.headers.authorization).toBeUndefined();

  const pact = await fetchPact(`${other.pactUrl().replace('//', '//me:p%40ssword@')}?sig=abc`, access);
  expect(pact.source).toBe(`${other.pactUrl()}?(hidden)`);
  expect(other.requests[1]?.path).toMatch(/\?sig=abc$/);
});

test('refuses what is missing, is not text or JSON, or unpacks to more than 64 MB', async () => {
  const cases: [Reply, string][] = [
    [{ status: 404 }, 'not-found'],
    [{ body: Buffer.from([0x7b, 0xff]) }, 'invalid-encoding'],
    [{ body: '<html>' }, 'invalid-json'],
    [{ headers: GZIP, body: gzipSync(Buffer.alloc(MAX_PACT_BYTES + 1, ' '), { level: 1 }) }, 'too-large'],
  ];
  for (const [reply, code] of cases) {
    await expect(fetchPact(await fileAt(reply), {})).rejects.toEqual(refusal(code, '/pact.json'));
  }
  await expect(fetchPact('pact.json', {})).rejects.toEqual(refusal('invalid-url'));
});
