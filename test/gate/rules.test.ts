import type { GateQuestion } from '../../src/core/gate/question';
import { BROKERS, refusal, Story } from '../broker/support';
import { explain } from './support';

describe.each(BROKERS)('the rules on %s', (kind) => {
  let story: Story;
  beforeEach(async () => {
    story = await Story.on(kind);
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
    expect(explain(answer)).toContain('Warning: Some older versions of shop match');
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

  test('the last result wins, in either direction, and unknown outranks failed', async () => {
    await story.version('shop 10');
    await story.deploy('shop 10');
    for (const success of [true, false, true, false]) {
      await story.verify('web 1', 'shop 10', success);
      expect((await story.ask('web 1')).deployable).toBe(success);
    }
    await story.publish('web 1', 'bank');
    expect((await story.ask('web 1')).deployable).toBeNull();
  });

  test('an old failure blocks, and is shown first, behind more than a hundred passes', async () => {
    for (let number = 2; number <= 11; number += 1) await story.publish(`web ${number}`, 'shop', 'B');
    for (let number = 10; number < 20; number += 1) {
      await story.verify('web 1', `shop ${number}`, number > 10);
      await story.verify('web 2', `shop ${number}`, true);
    }
    const selectors = [{ application: 'web' }, { application: 'shop' }];
    const { deployable, rows } = await story.ask('web 1', { selectors });
    expect([deployable, rows.length]).toEqual([false, 110]);
    expect(rows[0]).toMatchObject({ consumerVersion: '1', providerVersion: '10' });
  });

  test('ignoring a provider version excuses its failure but not its silence', async () => {
    const ignore = [{ application: 'shop', version: '10' }];
    await story.version('shop 10');
    await story.deploy('shop 10');
    expect((await story.ask('web 1', { ignore })).deployable).toBeNull();
    await story.verify('web 1', 'shop 10', false);
    expect(await story.ask('web 1', { ignore })).toMatchObject({ deployable: true, rows: [{ ignored: true }] });
  });

  test('warns of a version without pacts, of a loose question and of ignoring the unknown', async () => {
    await story.version('web 2');
    const ignore = [{ application: 'bank' }, { application: 'shop', version: '9' }];
    const answer = await story.ask('web 1', {
      selectors: [{ application: 'web', latest: true }],
      target: {},
      ignore,
      missingPacts: 'warn',
    });
    expect(answer.deployable).toBe(true);
    expect(explain(answer).match(/^Warning: .*/gm)).toEqual([
      'Warning: Without --to-environment, this says nothing about what is deployed.',
      'Warning: Without --version, this may be about another version of web than the one you deploy.',
      'Warning: The broker does not know the ignored bank.',
      'Warning: The broker does not know the ignored shop 9.',
      'Warning: web 2 has no pacts, although 1 had 1 provider (shop). Were they published?',
    ]);
  });

  test("a result's tag that is named like an environment records a deployment", async () => {
    await story.verify('web 1', 'shop 10', true, { providerTags: ['production'] });
    expect((await story.ask('web 1')).rows).toMatchObject([{ status: 'passed' }]);
  });

  test('each version that a selector finds in an environment needs its own pass', async () => {
    await story.version('shop 10');
    await story.verify('web 1', 'shop 11', true);
    const selectors = [
      { application: 'web', version: '1' },
      { application: 'shop', environment: 'test' },
    ];
    const verdicts = [];
    for (const version of ['shop 11', 'shop 10'] as const) {
      await story.release(version, 'test');
      verdicts.push((await story.ask('web 1', { selectors, target: {} })).deployable);
    }
    expect(verdicts).toEqual([true, null]);
  });

  test('refuses a question that is faulty or names the unknown', async () => {
    for (const [question, code, message] of FAULTY_QUESTIONS) {
      const isFromServer = kind === 'http' && code.startsWith('unknown-');
      await expect(story.ask('web 1', question)).rejects.toEqual(
        refusal(isFromServer ? 'broker-refused' : code, message),
      );
    }
  });
});

const FAULTY_QUESTIONS: [Partial<GateQuestion>, string, string][] = [
  [{ selectors: [] }, 'invalid-question', 'at least one'],
  [{ selectors: [{ application: 'web', version: '1', latest: true }] }, 'invalid-question', 'not both'],
  [{ target: { environment: 'test', tag: 'prod' } }, 'invalid-question', 'one target'],
  [{ target: { tag: 'prod', mainBranch: true } }, 'invalid-question', 'one target'],
  [{ target: { environment: 'test', latest: true } }, 'invalid-question', 'cannot go with one'],
  [{ selectors: [{ application: 'web', environment: 'test', latest: true }] }, 'invalid-question', 'not both'],
  [{ ignore: [{ application: 'web' }] }, 'invalid-question', 'Cannot ignore web'],
  [{ selectors: [{ application: 'web', version: '' }] }, 'invalid-name', 'The version of web is empty'],
  [{ selectors: [{ application: 'web', branch: ' ' }] }, 'invalid-name', 'The branch of web is empty'],
  [{ selectors: [{ application: 'web', tag: 'a\0' }] }, 'invalid-name', 'not text'],
  [{ ignore: [{ application: 'shop', version: '' }] }, 'invalid-name', 'ignored version'],
  [{ target: { environment: '' } }, 'invalid-name', 'target environment'],
  [{ target: { tag: '' } }, 'invalid-name', 'target tag'],
  [{ selectors: [{ application: 'Web' }] }, 'unknown-application', 'The nearest is "web"'],
  [{ target: { environment: 'producton' } }, 'unknown-environment', 'The nearest is "production"'],
  [{ target: { environment: 'prod' } }, 'unknown-environment', 'The nearest is "production"'],
];
