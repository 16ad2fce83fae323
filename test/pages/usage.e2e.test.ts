import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import { pactOf, Story } from '../broker/support';
import { pactText } from '../stub/support';
import { startBroker, type TestBroker } from '../support/broker-server';
import { DOCUMENT_TEXT, http } from '../usage/support';

const USAGE = '/pacticipants/shop/usage';
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', quot: '"', '#39': "'", amp: '&' };

let server: TestBroker;
let story: Story;

beforeEach(async () => {
  server = await startBroker();
  story = await Story.begin(server.database);
  await publish('1', [http('GET /api/products/1', { body: { price: '1', maker: null } })]);
  await publish('2', [
    http('GET /api/products/1', { body: { price: '1' } }),
    http('GET /api/offers', { body: { cost: '1' } }),
  ]);
  await story.deploy('web 1');
});

const publish = (version: string, interactions: object[]) =>
  story.broker.publish({ version, branch: 'main', pacts: [{ source: 'pact.json', text: pactText(interactions) }] });

const pageAt = async (address: string) =>
  (await fetch(new URL(address, server.url), { headers: { Accept: 'text/html' } })).text();

/** What a reader sees, on one line. */
async function read(address: string): Promise<string> {
  return (await pageAt(address))
    .replace(/^.*<main[^>]*>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&(lt|gt|quot|#39|amp);/g, (_, name: string) => ENTITIES[name] ?? '')
    .replace(/\s+/g, ' ');
}

/** Asks the command, by the database and by the server, and the page, and holds them to one answer. */
async function askAll(question: { field?: string; operation?: string }) {
  const flags = Object.entries(question).flatMap(([name, value]) => [`--${name}`, value]);
  const address = `${USAGE}?${new URLSearchParams({ search: question.field ?? '', operation: question.operation ?? '' }).toString()}`;
  const [{ json }, page] = [await server.call('GET', address), await read(address)];
  for (const broker of [
    ['--database', server.database],
    ['--broker-base-url', server.url],
  ]) {
    const run = (...more: string[]) => runBrokerCommand(['usage', '--provider', 'shop', ...broker, ...flags, ...more]);
    expect(JSON.parse((await run('--output', 'json')).stdout)).toEqual(json);
    const { stdout } = await run();
    for (const sentence of [...json.advice, ...json.notes])
      expect([stdout, page]).toEqual([expect.stringContaining(sentence), expect.stringContaining(sentence)]);
  }
  return json;
}

test('the page names the consumer versions, and links to them', async () => {
  expect(await read(`${USAGE}?search=price`)).toMatch(/web 1 production GET \S+ response \$\.price.* web 2 GET /);
  expect(await read(`${USAGE}?search=$.weight`)).toMatch(/Free to go.* web 1 production web 2 Not live/);
  expect(await read(USAGE)).toContain('GET /api/products/{id} web 1 2 production');
  expect(await pageAt(`${USAGE}?search=price`)).toContain(`href="${server.url}/pacticipants/web/versions/1"`);
});

test('a person can ask about one operation', async () => {
  const [, link = ''] = /href="([^"]+)">Only this operation/.exec(await pageAt(USAGE)) ?? [];
  expect(await read(link)).toMatch(/1 operation in use GET \/api\/offers .*Show all fields/);
  expect(await pageAt(link)).toMatch(/name="operation"\s+value="GET \/api\/offers"/);
  expect(await read(`${link}&search=price`)).toContain('Free to go: no contract relies on price in GET /api/offers');
  expect(await read(`${link}&search=cost`)).toContain('In use: web relies on cost in GET /api/offers');
  expect(await read(`${USAGE}?operation=GET+/api/product`)).toContain('That is no operation');
  expect(await pageAt(`${USAGE}?operation="><img>`)).not.toContain('<img');
});

test('the page and the command give one answer, with the same advice and warnings', async () => {
  expect(await askAll({ field: 'weight' })).toMatchObject({
    verdict: 'undecided',
    advice: [expect.stringContaining('Ask web, or narrow the question'), expect.stringContaining('a fuller example')],
  });
  expect(await askAll({ field: 'price' })).toMatchObject({ verdict: 'used', advice: [expect.stringContaining('web')] });
  expect((await askAll({ operation: 'GET /api/products/7' })).operations).toHaveLength(1);

  await story.broker.publish({ version: '3', branch: 'main', pacts: [pactOf('web', 'till', 'A')] });
  expect(await askAll({ field: '$.weight' })).toMatchObject({
    verdict: 'free',
    notes: expect.arrayContaining([expect.stringContaining('web 3 has no pact with shop')]),
  });
});

test("both use the provider's published document", async () => {
  await story.document('shop 9', DOCUMENT_TEXT);
  expect(await askAll({ field: 'prices' })).toMatchObject({
    verdict: 'free',
    notes: expect.arrayContaining(['The OpenAPI document is that of shop 9.']),
  });
  expect((await askAll({})).unused.operations).toEqual(['DELETE /products/{sku}', 'GET /products/new']);
});

test.each([
  ['has no pacts', () => story.version('web 3', { branch: 'main' })],
  [
    'made a pact with shop, which was not published',
    () => {
      const metadata = { handfast: { recording: { providers: ['shop', 'till'], whole: true } } };
      return story.broker.publish({ version: '3', branch: 'main', pacts: [pactOf('web', 'till', 'A', { metadata })] });
    },
  ],
])('nothing is free or unused while a version %s', async (reason, lose) => {
  await story.document('shop 9', DOCUMENT_TEXT);
  await lose();
  expect(await askAll({ field: 'prices', operation: 'GET /products/{sku}' })).toMatchObject({
    verdict: 'undecided',
    doubts: [{ consumer: 'web', reason: expect.stringContaining(`web 3 ${reason}`) }],
    advice: expect.arrayContaining([expect.stringContaining('Record and publish all pacts of web 3')]),
  });
  expect((await askAll({})).unused).toEqual({ operations: [], fields: [] });
});

test('both take a pact that cannot be read for one that may rely on anything', async () => {
  const text = pactText([], { consumer: 'app', version: '9' });
  await story.broker.publish({ version: '1', branch: 'main', pacts: [{ source: 'pact.json', text }] });
  const ask = ['usage', '--provider', 'shop', '--database', server.database, '--field', '$.weight'];
  expect(await runBrokerCommand(ask)).toMatchObject({
    exitCode: 2,
    stdout: expect.stringContaining('app, in "the whole pact"'),
  });
  expect(await read(`${USAGE}?search=$.weight`)).toContain('Cannot tell');
});
