import { checkSelectors } from '../../../src/broker/pacts/check-selectors';
import type { ConsumerVersionSelector } from '../../../src/broker/pacts/verification';
import { BROKERS, refusal, Story } from '../support';

async function picked(story: Story, ...selectors: ConsumerVersionSelector[]): Promise<string> {
  const pacts = await story.broker.pactsToVerify({ provider: 'shop', selectors, providerBranch: 'topic' });
  return pacts.map(({ consumerVersions }) => consumerVersions.map(({ number }) => number).join('=')).join(' ');
}

describe.each(BROKERS)('on %s', (kind) => {
  test('each selector picks its versions', async () => {
    const story = await Story.on(kind);
    await story.publish('web w1', 'shop', 'A', { branch: 'main', tags: ['prod'] });
    await story.publish('web w2', 'shop', 'B', { branch: 'main', tags: ['prod'] });
    await story.publish('web w3', 'shop', 'C', { branch: 'topic' });
    await story.version('web w4', { branch: 'empty', tags: ['empty'] });
    await story.publish('app a1', 'shop', 'A', { branch: 'master' });
    await story.publish('app a2', 'shop', 'B', { branch: 'master' });
    await story.deploy('web w1');
    await story.deploy('web w3', 'test');
    await story.release('app a1');

    const cases: [ConsumerVersionSelector[], string][] = [
      [[], 'a1 a2 w1 w2 w3'],
      [[{ mainBranch: true }], 'a2 w2'],
      [[{ mainBranch: true, latest: true, consumer: 'web' }], 'w2'],
      [[{ branch: 'main' }], 'w2'],
      [[{ branch: true }], 'a2 w2 w3'],
      [[{ branch: 'empty' }], ''],
      [[{ matchingBranch: true }], 'w3'],
      [[{ branch: 'topic', fallbackBranch: 'master' }], 'a2 w3'],
      [[{ branch: 'topic', fallbackBranch: 'main' }], 'w3'],
      [[{ tag: 'prod' }], 'w1 w2'],
      [[{ tag: 'prod', latest: false }], 'w1 w2'],
      [[{ tag: 'prod', latest: true, fallbackTag: 'empty' }], 'w2'],
      [[{ tag: 'empty', latest: true, fallbackTag: 'prod' }], 'w2'],
      [[{ latest: true }], 'a2 w3'],
      [[{ deployed: true }], 'w1 w3'],
      [[{ deployed: true, environment: 'test' }], 'w3'],
      [[{ released: true }], 'a1'],
      [[{ deployedOrReleased: true }], 'a1 w1 w3'],
      [[{ environment: 'production' }], 'a1 w1'],
      [[{ consumer: 'web', consumerVersion: 'w2' }], 'w2'],
      [[{ consumer: 'nobody', latest: true }], ''],
      [[{ tag: 'prod' }, { branch: 'main' }, { released: true }], 'a1 w1 w2'],
    ];
    for (const [selectors, expected] of cases) {
      expect([selectors, await picked(story, ...selectors)]).toEqual([selectors, expected]);
    }
  });

  test('the default falls back to a main tag and then to the newest pact, but never steps back on a branch', async () => {
    const story = await Story.on(kind);
    await story.publish('app a1', 'shop', 'A', { tags: ['main'] });
    await story.publish('app a2', 'shop', 'B');
    await story.publish('kiosk k1', 'shop');
    await story.version('kiosk k2');
    await story.publish('web w1', 'shop', 'A', { branch: 'main' });
    await story.version('web w2', { branch: 'main' });
    expect(await picked(story)).toBe('a1 k1');
  });

  test('equal content is listed once, with each version and where it is', async () => {
    const story = await Story.on(kind);
    await story.publish('web 1', 'shop', 'A', { branch: 'main' });
    await story.publish('web 2', 'shop', 'A', { branch: 'main' });
    await story.deploy('web 1');
    await story.release('web 1');
    const pacts = await story.broker.pactsToVerify({ provider: 'shop', selectors: [] });
    expect(pacts.map(({ consumerVersions }) => consumerVersions)).toEqual([
      [
        { number: '2', environments: [] },
        { number: '1', environments: ['production'] },
      ],
    ]);
  });

  test('refuses an unknown version or environment, a bad selector, and a result that contradicts itself', async () => {
    const story = await Story.on(kind);
    await story.publish('web 1', 'shop');
    await expect(picked(story, { latest: true }, { consumer: 'web', consumerVersion: '2' })).rejects.toEqual(
      refusal('unknown-pact', 'web 2 with shop'),
    );
    await expect(picked(story, { environment: 'moon' })).rejects.toEqual(
      refusal(kind === 'http' ? 'broker-refused' : 'unknown-environment', 'no environment "moon"'),
    );
    await expect(picked(story, {})).rejects.toEqual(refusal('invalid-selector'));
    const interactions = [{ description: 'a product', success: false, mismatches: [] }];
    await expect(story.verify('web 1', 'shop 10', true, { interactions })).rejects.toEqual(refusal('invalid-result'));
    await expect(story.verify('web 1', 'shop ', true)).rejects.toEqual(refusal('invalid-name'));
  });
});

test.each([
  ['{}', 'must be a list'],
  ['[null]', 'selector 1: it must be an object'],
  [
    '[{"latest":true},{"mainbranch":true}]',
    'selector 2: "mainbranch" is not a selector key. The nearest is "mainBranch"',
  ],
  ['[{"__proto__":true}]', 'not a selector key'],
  ['[{"consumer":"web"}]', 'picks no versions'],
  ['[{"latest":false}]', 'picks no versions'],
  ['[{"tag":1}]', '"tag" must be a string'],
  ['[{"branch":false}]', '"branch" must be a string or true'],
  ['[{"branch":""}]', '"branch" is empty'],
  ['[{"deployed":false}]', '"deployed" must be true'],
  ['[{"mainBranch":true,"tag":"t"}]', '"mainBranch" cannot be combined with "tag"'],
  ['[{"mainBranch":true,"latest":false}]', 'cannot be false'],
  ['[{"matchingBranch":true,"latest":true}]', 'cannot be combined'],
  ['[{"matchingBranch":true}]', "needs the provider's branch"],
  ['[{"tag":"t","branch":"b"}]', 'cannot be combined'],
  ['[{"branch":"b","latest":false}]', 'cannot be false'],
  ['[{"tag":"t","fallbackTag":"u"}]', '"fallbackTag" needs'],
  ['[{"latest":true,"fallbackBranch":"b"}]', '"fallbackBranch" needs'],
  ['[{"consumerVersion":"1"}]', '"consumerVersion" needs'],
  ['[{"environment":"test","latest":true}]', 'cannot be combined'],
  ['[{"deployed":true,"branch":"b"}]', 'cannot be combined'],
  ['[{"deployed":true,"released":true}]', 'cannot be combined'],
])('refuses the selectors %s', (json, message) => {
  expect(() => checkSelectors(JSON.parse(json), '')).toThrow(message);
});
