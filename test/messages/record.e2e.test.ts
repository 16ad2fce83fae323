import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { contract, fromState, like, regex, schema, withMetadata, type Contract } from 'handfast';
import * as z from 'zod';
import { record, ROOT, run, scratchFolder, serving } from '../support/recording';
import { reportOf } from '../verify/support';
import { outcomeOf } from './support';

const Paid = z.object({ id: z.int().min(1), at: z.iso.datetime(), note: z.string().optional() });
const PAID = { id: 1, at: '2025-01-02T03:04:05Z' };
const BYTES = Buffer.from([0, 255, 1]);
const METADATA = {
  'Content-Type': 'application/json',
  'Webhook-Id': regex(/evt_\d+/, 'evt_1'),
  'retry.count': schema(z.int().max(5), 1),
  trace: schema(z.object({ depth: z.int() }), { depth: 1 }),
};
const SENT = { 'Content-Type': 'application/json', 'Webhook-Id': 'evt_2', 'retry.count': 2, trace: { depth: 3 } };
const OTHER = { ...PAID, id: 2 };
const ignore = () => undefined;

/** What each producer sends, and the verdicts of Handfast and of the official verifier, which has no second layer. */
const PRODUCED: [description: string, contents: unknown, metadata: object, ours: string, official: boolean][] = [
  ['paid', OTHER, SENT, 'passed', true],
  ['paid, with a wrong type', { ...PAID, id: '2' }, SENT, '$.id', false],
  ['paid, with a wrong id', OTHER, { ...SENT, 'Webhook-Id': 'x' }, 'metadata.Webhook-Id', false],
  ['paid, with a wrong count', OTHER, { ...SENT, 'retry.count': 'x' }, 'metadata.retry.count', false],
  ['paid, beyond a bound', { ...PAID, id: 0 }, SENT, '$.id', true],
  ['paid, with a wrong trace', OTHER, { ...SENT, trace: {} }, 'metadata.trace.depth', true],
  ['text', 'order 2', {}, 'passed', true],
  ['bytes', BYTES, {}, 'passed', true],
];

async function recordAll(api: Contract, received: unknown[] = []): Promise<void> {
  for (const [description] of PRODUCED) {
    const template = description.startsWith('paid')
      ? { contents: schema(Paid, PAID), metadata: METADATA }
      : { contents: description === 'text' ? regex(/order \d/, 'order 1') : BYTES };
    await api
      .interaction(description)
      .message<unknown, object>(template)
      .run((message) => received.push(message));
  }
}

const ping = (api: Contract) =>
  api
    .interaction('ping')
    .request({ method: 'GET', path: '/' })
    .response({ status: 204 })
    .run(({ url }) => fetch(url));

async function officialVerdicts(file: string): Promise<Record<string, boolean>> {
  const folder = scratchFolder();
  const [report, noCertificates] = [join(folder, 'report.json'), join(folder, 'none.pem')];
  writeFileSync(noCertificates, '');
  await serving(
    async (request, response) => {
      const { description } = JSON.parse(await text(request));
      const [, contents, metadata] = PRODUCED.find(([name]) => name === description);
      const type = { text: 'text/plain', bytes: 'application/octet-stream' }[description] ?? 'application/json';
      response.setHeader('Pact-Message-Metadata', Buffer.from(JSON.stringify(metadata)).toString('base64'));
      response.setHeader('Content-Type', type).end(type === 'application/json' ? JSON.stringify(contents) : contents);
    },
    (url) =>
      run(
        join(ROOT, 'node_modules/.bin/pact-verifier'),
        ['--file', file, '--hostname', '127.0.0.1', '--port', new URL(url).port, '--json', report],
        { env: { ...process.env, SSL_CERT_FILE: noCertificates, SSL_CERT_DIR: folder } },
      ),
  );
  const { interactionResults } = jest.requireActual(report);
  return Object.fromEntries(interactionResults.map(({ description, result }) => [description, result === 'OK']));
}

test.each([4, 3])('the official verifier passes good producers and fails bad ones, by a V%d file', async (spec) => {
  const { file } = await record((api) => recordAll(api), { spec });
  const verdicts = Object.fromEntries(PRODUCED.map(([description, , , , official]) => [description, official]));
  expect(await officialVerdicts(file)).toEqual(verdicts);
});

test('handlers get the examples, and Handfast holds producers to both layers', async () => {
  const received: unknown[] = [];
  const { file, outcome } = await record((api) => recordAll(api, received));
  const metadata = { 'Content-Type': 'application/json', 'Webhook-Id': 'evt_1', 'retry.count': 1, trace: { depth: 1 } };
  expect([received[0], ...received.slice(-2)]).toEqual([
    { contents: PAID, bytes: Buffer.from(JSON.stringify(PAID)), metadata },
    { contents: 'order 1', bytes: Buffer.from('order 1'), metadata: {} },
    { contents: BYTES, bytes: BYTES, metadata: {} },
  ]);
  expect(outcome).toHaveProperty('variants.0', expect.objectContaining({ operation: 'the message "paid"' }));

  const messages = Object.fromEntries(PRODUCED.map(([name, ...sent]) => [name, () => withMetadata(sent[0], sent[1])]));
  const { interactions } = await reportOf({ pacts: [file], messages });
  expect(Object.fromEntries(interactions.map((result) => [result.description, outcomeOf(result)]))).toEqual(
    Object.fromEntries(PRODUCED.map(([description, , , ours]) => [description, ours])),
  );
});

test('a message that its handler refuses stops the recording', async () => {
  const { outcome } = await record(async (api) => {
    await ping(api);
    const refused = api.interaction('refused').message({ contents: PAID });
    await expect(refused.run(() => Promise.reject(new Error('no')))).rejects.toThrow('no');
  });
  expect(outcome).toMatchObject({ result: 'partial', reason: expect.stringContaining('failed, although') });
});

test('messages share the file of HTTP interactions and show variants together', async () => {
  const { read, outcome } = await record(async (api) => {
    const paid = (description: string, example: z.input<typeof Paid>) =>
      api
        .interaction(description)
        .given('an order', { id: 1 })
        .message({ contents: schema(Paid, example) });
    await ping(api);
    await paid('paid', PAID).run(({ contents, bytes }) => [(contents.id = 9), bytes.fill(0)]);
    await paid('paid, with a note', { ...PAID, note: 'a' }).run(ignore);
  });
  expect(outcome).toMatchObject({ result: 'written', variants: [] });
  expect(read().interactions).toMatchObject([
    {
      type: 'Asynchronous/Messages',
      providerStates: [{ name: 'an order', params: { id: 1 } }],
      contents: { content: PAID, contentType: 'application/json' },
      comments: { handfast: { response: [{ at: ['body'] }] } },
    },
    { description: 'paid, with a note' },
    { type: 'Synchronous/HTTP' },
  ]);
});

test('two contents under one description, or both kinds in V3, write nothing', async () => {
  const pactDir = scratchFolder();
  const send = (api: Contract, contents: number) => api.interaction('a').message({ contents }).run(ignore);
  await expect(record((api) => Promise.all([send(api, 1), send(api, 2)]), { pactDir })).rejects.toMatchObject({
    code: 'conflicting-interactions',
  });
  await expect(record((api) => Promise.all([send(api, 1), ping(api)]), { pactDir, spec: 3 })).rejects.toMatchObject({
    code: 'mixed-v3-pact',
  });
  expect(readdirSync(pactDir)).toEqual([]);
});

test.each([
  [{ content: 1 }, 'message has the key "content"'],
  [{}, 'message.contents is missing'],
  [{ contents: fromState('id', 1) }, 'uses fromState()'],
  [{ contents: 1, metadata: like({}) }, 'message.metadata must be a plain object'],
  [{ contents: 1, metadata: { contentType: 'json' } }, 'must be a content type'],
  [{ contents: 1, metadata: { a: { b: like(1) } } }, 'message.metadata.a has a matcher inside it'],
  [{ contents: 1, metadata: { "it's": like(1) } }, 'no Pact matcher can name'],
  [{ contents: {}, metadata: { contentType: 'multipart/form-data' } }, 'Give the encoded bytes'],
])('the template %j is refused', (template, words) => {
  const interaction = contract({ consumer: 'web', provider: 'api' }).interaction('it');
  expect(() => interaction.message(template as never)).toThrow(words);
});

test('a mock that is no transport is refused', () => {
  expect(() => contract({ consumer: 'web', provider: 'api', mock: 'nock' as never })).toThrow('must be a transport');
});
