import { documentOf, Story } from '../broker/support';
import { startBroker, type TestBroker } from '../support/broker-server';
import { visit } from './site-support';

const PACT = '/pacts/provider/shop/consumer/web/latest';
const MAIN = { branch: 'main' };

let server: TestBroker;
let story: Story;

beforeEach(async () => {
  server = await startBroker();
  story = await Story.begin(server.database);
  await story.publish('web 1', 'shop', 'A', MAIN);
});

const wordsAt = async (target: string) => (await visit(server, target)).words;
const hashOfPact = async () => (await server.call('GET', PACT)).json._links['pb:pact-version'].name as string;

test('a replay and a document check are not green where the other fails', async () => {
  await story.verify('web 1', 'shop 1', true);
  await story.document('shop 1', documentOf(201));
  await story.verify('web 1', 'shop 2', false);
  await story.document('shop 2');
  const hash = await hashOfPact();
  const pages = {
    [PACT.replace('latest', `pact-version/${hash}/verification-results/1`)]: 'The replay passed, but the gate',
    [`/provider-contracts/provider/shop/version/2/consumer/web/pact-version/${hash}`]: 'but its replay failed',
    [PACT]: '1 ✕ Failed document check',
    '/pacticipants/shop/versions/1': 'web 1 shop 1 ✕ Failed document check',
  };
  for (const [target, phrase] of Object.entries(pages)) {
    const { text, words } = await visit(server, target);
    expect(words).toContain(phrase);
    expect(text).not.toMatch(/class="(verdict|mark) good"/);
  }
});

test('newer passes do not hide what is live', async () => {
  for (let version = 1; version <= 12; version += 1) {
    await story.verify('web 1', `shop ${version}`, version > 1);
    if (version <= 6) await story.release(`shop ${version}`);
  }
  expect(await wordsAt(PACT)).toMatch(/Checked 1 live in production ✕ Failed/);
  expect(await wordsAt('/matrix/provider/shop/consumer/web')).toContain('✕ Failed');
});

test('a pass that rests on a document says so, also beside a replay, in the graph and on a badge', async () => {
  await story.document('shop 1', documentOf(), MAIN);
  await story.verify('web 1', 'shop 2', true);
  for (const named of ['web 1', 'shop 1', 'shop 2'] as const) await story.release(named);
  const { text, words } = await visit(server, '/?environment=production');
  expect(words).toContain('✓ Passed document check worst of 2 pairs');
  expect(words).toContain('A square has a mark: document check');
  expect(text).toMatch(/class="sign good"[^]*?<\/title>\s*<rect/);
  expect((await visit(server, '/pacticipants/web/main-branch/can-i-merge/badge')).text).toContain(
    'yes, with a document check</title>',
  );
});

test('the form is filled in only with a question that it can ask again in full', async () => {
  await story.verify('web 1', 'shop 1', true);
  const asked = '/matrix?q[][pacticipant]=web&q[][version]=1&environment=production';
  const isAskable = async (more: string) => /<option[^>]*selected/.test((await visit(server, asked + more)).text);
  const parts = ['', '&ignore[][pacticipant]=shop', '&q[][pacticipant]=shop&q[][version]=1', '&q[][branch]=main'];
  expect(await Promise.all(parts.map(isAskable))).toEqual([true, false, false, false]);
});

test('the counts say when a search leaves a failure out', async () => {
  await story.verify('web 1', 'shop 1', false);
  await story.publish('app 1', 'bank');
  expect(await wordsAt('/?search=bank')).toMatch(/1 of 2 integrations, those that match “bank”.* 0 – Failed/);
});

test("the gate's reasons and a document's findings hide credentials", async () => {
  const mismatches = [{ path: 'header.Authorization', message: "Expected 'Basic leaked' to be equal to 'b'" }];
  await story.verify('web 1', 'shop 1', false, { interactions: [{ description: 'A', success: false, mismatches }] });
  await story.deploy('shop 1');
  const reasons = await wordsAt('/can-i-deploy?pacticipant=web&version=1&environment=production');
  expect([reasons.includes('header.Authorization'), reasons.includes('leaked')]).toEqual([true, false]);

  const request = { method: 'GET', path: '/', headers: { 'X-Api-Key': 'leaked-key' } };
  const interactions = [{ description: 'A', request, response: { status: 200 } }];
  const text = JSON.stringify({ consumer: { name: 'web' }, provider: { name: 'shop' }, interactions });
  await story.broker.publish({ version: '2', pacts: [{ source: 'pact.json', text }] });
  const parameters = [{ name: 'X-Api-Key', in: 'header', schema: { type: 'integer' } }];
  const paths = { '/': { get: { parameters, responses: { 200: { description: 'Fine' } } } } };
  await story.document('shop 2', documentOf(200, { paths }));
  await story.deploy('shop 2');
  for (const target of [
    `/provider-contracts/provider/shop/version/2/consumer/web/pact-version/${await hashOfPact()}`,
    '/can-i-deploy?pacticipant=web&version=2&environment=production',
  ]) {
    expect(await wordsAt(target)).toMatch(/x-api-key/i);
    expect(await wordsAt(target)).not.toContain('leaked');
  }
});
