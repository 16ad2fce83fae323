import type { GateQuestion } from '../../src/gate/question';
import { refusal, Story } from '../broker/support';

let story: Story;
beforeEach(async () => {
  story = await Story.begin();
  await story.publish('web 1', 'shop');
});

test('every provider version in the environment needs its own pass', async () => {
  await story.version('shop 10');
  await story.verify('web 1', 'shop 11', true);
  await story.deploy('shop 10', 'production', 'eu');
  await story.deploy('shop 11', 'production', 'us');
  expect(await story.ask('web 1')).toMatchObject({
    deployable: null,
    rows: [
      { providerVersion: '10', status: 'unverified' },
      { providerVersion: '11', status: 'passed' },
    ],
  });
});

test('an older pass does not speak for the newest version of a branch', async () => {
  const question = { selectors: [{ application: 'shop', branch: 'main' }], target: {} };
  await story.verify('web 1', 'shop 10', true, { providerBranch: 'main' });
  await story.version('shop 11', { branch: 'main' });
  expect((await story.ask('shop 11', question)).deployable).toBeNull();

  await story.verify('web 1', 'shop 11', true);
  const answer = await story.ask('shop 11', question);
  expect(answer.deployable).toBe(true);
  expect(answer.warnings).toContainEqual({ code: 'older-versions-skipped', provider: 'shop' });
});

test('an older version of a selection blocks by failing when several applications are named', async () => {
  await story.verify('web 1', 'shop 10', false, { providerTags: ['prod'] });
  await story.verify('web 1', 'shop 11', true, { providerTags: ['prod'] });
  const selectors = [
    { application: 'web', version: '1' },
    { application: 'shop', tag: 'prod' },
  ];
  expect((await story.ask('web 1', { selectors, target: {} })).deployable).toBe(false);
});

test('verifying an old version again does not make it the head of its branch', async () => {
  await story.verify('web 1', 'shop 10', true, { providerBranch: 'main' });
  await story.verify('web 1', 'shop 11', false, { providerBranch: 'main' });
  await story.verify('web 1', 'shop 10', true, { providerBranch: 'main' });
  expect((await story.ask('web 1', { target: { mainBranch: true } })).deployable).toBe(false);
});

test('the last result wins, in either direction', async () => {
  await story.version('shop 10');
  await story.deploy('shop 10');
  for (const success of [true, false, true]) {
    await story.verify('web 1', 'shop 10', success);
    expect((await story.ask('web 1')).deployable).toBe(success);
  }
});

test('unknown outranks failed', async () => {
  await story.verify('web 1', 'shop 10', false);
  await story.deploy('shop 10');
  await story.publish('web 1', 'bank');
  expect((await story.ask('web 1')).deployable).toBeNull();
});

test('an old failure blocks, and is shown first, behind more than a hundred passes', async () => {
  await story.verify('web 1', 'shop 10', false);
  await story.deploy('shop 10');
  for (let number = 2; number <= 102; number += 1) await story.publish(`web ${number}`, 'shop', 'B');
  await story.verify('web 2', 'shop 10', true);
  const { deployable, rows } = await story.ask('web 1', { selectors: [{ application: 'web' }] });
  expect([deployable, rows.length, rows[0]?.consumerVersion]).toEqual([false, 102, '1']);
});

test('ignoring a provider version excuses its failure but not its silence', async () => {
  const ignore = [{ application: 'shop', version: '10' }];
  await story.version('shop 10');
  await story.deploy('shop 10');
  expect((await story.ask('web 1', { ignore })).deployable).toBeNull();
  await story.verify('web 1', 'shop 10', false);
  expect(await story.ask('web 1', { ignore })).toMatchObject({ deployable: true, rows: [{ ignored: true }] });
});

test('a version without pacts may go, with a warning that names its earlier providers', async () => {
  await story.version('web 2');
  expect(await story.ask('web 2')).toMatchObject({
    deployable: true,
    warnings: [{ code: 'missing-pacts', version: '2', previousVersion: '1', providers: ['shop'] }],
  });
});

test('warns of a loose question and of ignoring the unknown', async () => {
  const ignore = [{ application: 'bank' }, { application: 'shop', version: '9' }, { application: 'shop' }];
  const answer = await story.ask('web 1', { selectors: [{ application: 'web', latest: true }], target: {}, ignore });
  expect(answer.warnings).toEqual([
    { code: 'no-target' },
    { code: 'no-version-number', application: 'web' },
    { code: 'unknown-ignore', ignore: ignore[0] },
    { code: 'unknown-ignore', ignore: ignore[1] },
  ]);
});

test('a tag named like an environment records no deployment', async () => {
  await story.verify('web 1', 'shop 10', true, { providerTags: ['production'] });
  expect((await story.ask('web 1')).rows).toMatchObject([{ status: 'absent' }]);
});

test.each<[Partial<GateQuestion>, string, string]>([
  [{ selectors: [] }, 'invalid-question', 'at least one'],
  [{ selectors: [{ application: 'web', version: '1', latest: true }] }, 'invalid-question', 'not both'],
  [{ target: { environment: 'test', tag: 'prod' } }, 'invalid-question', 'one target'],
  [{ target: { tag: 'prod', mainBranch: true } }, 'invalid-question', 'one target'],
  [{ ignore: [{ application: 'web' }] }, 'invalid-question', 'Cannot ignore web'],
  [{ selectors: [{ application: 'web', version: '' }] }, 'invalid-name', 'The version of web is empty'],
  [{ selectors: [{ application: 'web', branch: ' ' }] }, 'invalid-name', 'The branch of web is empty'],
  [{ selectors: [{ application: 'web', tag: 'a\0' }] }, 'invalid-name', 'not text'],
  [{ ignore: [{ application: 'shop', version: '' }] }, 'invalid-name', 'ignored version'],
  [{ target: { environment: '' } }, 'invalid-name', 'target environment'],
  [{ target: { tag: '' } }, 'invalid-name', 'target tag'],
  [{ selectors: [{ application: 'Web' }] }, 'unknown-application', 'The nearest is "web"'],
  [{ target: { environment: 'producton' } }, 'unknown-environment', 'The nearest is "production"'],
])('refuses the question %j', async (question, code, message) => {
  await expect(story.ask('web 1', question)).rejects.toEqual(refusal(code, message));
});
