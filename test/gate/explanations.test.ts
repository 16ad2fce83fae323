import { gateDocument } from '../../src/broker/gate/json';
import { gateLines } from '../../src/broker/gate/wording/report';
import { gateNotices } from '../../src/broker/gate/wording/report';
import type { Target } from '../../src/core/gate/question';
import { BROKERS, Story } from '../broker/support';
import { explain } from './support';

test('each blocking row says why it blocks and what to do', async () => {
  const story = await Story.begin();
  for (const provider of ['bank', 'mail', 'post', 'shop'])
    await story.publish('web 1', provider, 'A', { branch: 'main' });
  await story.verify('web 1', 'bank 5', true);
  await story.version('mail 7');
  await story.verify('web 1', 'shop 10', false, {
    interactions: [
      { description: 'a list', success: true, mismatches: [] },
      { description: 'a product', success: false, mismatches: [{ path: '$.name', message: 'is missing' }] },
    ],
  });
  for (const version of ['bank 5', 'mail 7', 'shop 10'] as const) await story.deploy(version);

  const answer = await story.ask('web 1');
  expect(gateLines(answer, ['--database', 'my broker.db'])).toEqual([
    'CONSUMER  PROVIDER  RESULT',
    'web 1     mail 7    never verified',
    'web 1     post      not there',
    'web 1     shop 10   failed',
    'web 1     bank 5    passed',
    'mail 7 has never verified the pact of web 1. Start it and run:',
    "  handfast verify --provider mail --provider-app-version 7 --provider-base-url URL --publish-verification-results --database 'my broker.db'",
    'post is not in production. Verify the pact of web 1, then deploy post and record that.',
    'shop 10 failed the pact of web 1:',
    '  "a product" at $.name: is missing',
    'No version newer than mail 7 has passed with this web.',
    'No version newer than shop 10 has passed with this web.',
    'No: web 1 to production (1 failed, 2 unknown, 1 passed).',
  ]);
  expect(gateDocument(answer, gateNotices(answer, []))).toMatchObject({
    summary: { deployable: null, success: 1, failed: 1, unknown: 2, ignored: 0 },
    matrix: [
      { provider: { version: { number: '7' } }, verificationResult: null },
      { provider: { name: 'post', version: null }, status: 'absent' },
      { verificationResult: { success: false, failures: [{ description: 'a product' }] } },
      { verificationResult: { success: true } },
    ],
  });
});

test('the suggested command names a pact that verification would not pick by itself', async () => {
  const story = await Story.begin();
  await story.publish('web 1', 'shop', 'A', { branch: 'topic' });
  await story.publish('web 2', 'shop', 'B', { branch: 'main' });
  await story.version('shop 10');
  await story.deploy('shop 10');
  const explain = async () => gateLines(await story.ask('web 1'), []).join('\n');
  expect(await explain()).toContain(`--consumer-version-selectors '{"consumer":"web","consumerVersion":"1"}'`);
  await story.deploy('web 1', 'test');
  expect(await explain()).not.toContain('--consumer-version-selectors');
});

test.each<[Target, string]>([
  [{ tag: 'prod' }, 'No version of shop is tagged prod.'],
  [{ mainBranch: true }, 'shop has no version on a main branch.'],
  [{}, 'shop has no version yet.'],
])('says in what way a provider is absent from %j', async (target, sentence) => {
  const story = await Story.begin();
  await story.publish('web 1', 'shop');
  expect(gateLines(await story.ask('web 1', { target }), []).join('\n')).toContain(sentence);
});

test('says when a version is unknown, and when a yes rests on no pact', async () => {
  const story = await Story.begin();
  await story.version('web 1');
  expect(gateLines(await story.ask('web 1'), [])).toEqual([
    'No pact applies, because this web has no pact of its own, and no consumer has ever published one for it.',
    'Yes: web 1 to production (no pact applies).',
  ]);
  expect(gateLines(await story.ask('web 2'), [])).toEqual([
    'The broker has no version that matches "web 2". Publish or verify it first.',
    'No: web 2 to production.',
  ]);
});

test('warns when a yes may rest on a wrong tag, main branch or name', async () => {
  const story = await Story.begin();
  await story.publish('web 1', 'shop', 'A', { branch: 'trunk', tags: ['prod'] });
  await story.verify('web 1', 'shop 1', true);
  await story.version('Shop 1');
  const warningsOf = async (...question: Parameters<Story['ask']>) =>
    gateLines(await story.ask(...question), []).filter((line) => line.startsWith('Warning'));
  expect([
    await warningsOf('shop 1', { target: { tag: 'prdo' } }),
    await warningsOf('shop 1', { target: { mainBranch: true } }),
    await warningsOf('Shop 1'),
    await warningsOf('shop 1', { target: { tag: 'prod' } }),
    await warningsOf('shop 1', { target: { mainBranch: true }, ignore: [{ application: 'web' }] }),
    await warningsOf('shop 1'),
  ]).toEqual([
    [expect.stringContaining('web were not judged, because no version is tagged prdo')],
    [expect.stringContaining('web were not judged, because no version is on a main branch')],
    [expect.stringContaining('"Shop", whose name resembles "shop"')],
    [],
    [],
    [expect.stringContaining('web were not judged, because no deployment or release is recorded')],
  ]);
});

test("a credential in another verifier's mismatch reaches neither the reasons nor the JSON", async () => {
  const story = await Story.begin();
  await story.publish('web 1', 'shop');
  const mismatches = [
    { path: 'header.Set-Cookie', message: "Expected 'id=it's-leaked' to be equal to 'leaked'" },
    { path: '$.next', message: "Expected '/page?token=leaked' to match '^x'" },
    { path: '$.token', message: 'Expected a string, but it is missing' },
  ];
  await story.verify('web 1', 'shop 1', false, { interactions: [{ description: 'A', success: false, mismatches }] });
  await story.deploy('shop 1');
  const answer = await story.ask('web 1');
  expect(JSON.stringify(answer)).not.toContain('leaked');
  expect(explain(answer)).toContain('"A" at header.Set-Cookie: Expected (hidden)');
  expect(explain(answer)).toContain('"A" at $.token: Expected a string, but it is missing');
});

test.each(BROKERS)('--to in place of --to-environment gives no yes past a live consumer, on %s', async (kind) => {
  const story = await Story.on(kind);
  await story.publish('web 1', 'shop');
  await story.verify('web 1', 'shop 1', true);
  await story.verify('web 1', 'shop 2', false);
  await story.version('shop 3');
  const askByTag = (named: `shop ${number}`, tag = 'production') => story.ask(named, { target: { tag } });
  expect((await askByTag('shop 2')).deployable).toBe(true);

  await story.deploy('web 1');
  const answers = [
    await askByTag('shop 1'),
    await askByTag('shop 2'),
    await askByTag('shop 3'),
    await askByTag('shop 2', 'test'),
  ];
  expect(answers.map(({ deployable }) => deployable)).toEqual([true, false, false, true]);
  expect(explain(await askByTag('shop 2'))).toContain('so the answer cannot be yes. Use --to-environment production');
});
