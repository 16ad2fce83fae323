import { checkQuery } from '../../../src/broker/pacts/checks';
import type { PactQuery, PactToVerify } from '../../../src/broker/pacts/verification';
import { BROKERS, refusal, Story } from '../support';

const WIP = { selectors: [{ mainBranch: true }], includeWipSince: '2024-01-01', providerBranch: 'main' };

/** Only the date is faked, because servers and databases need their timers. */
const REAL: FakeableAPI[] = [
  ...(['nextTick', 'queueMicrotask', 'hrtime', 'performance', 'setImmediate', 'clearImmediate'] as const),
  ...(['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] as const),
];

let story: Story;

const passDays = (days: number) => jest.setSystemTime(Date.now() + days * 86_400_000);

function ask(query: Partial<PactQuery>): Promise<PactToVerify[]> {
  return story.broker.pactsToVerify({ provider: 'shop', selectors: [], ...query });
}

/** The versions listed, each pending one followed by a question mark. */
async function listed(query: Partial<PactQuery>): Promise<string> {
  return (await ask(query)).map((pact) => pact.consumerVersions[0]?.number + (pact.pending ? '?' : '')).join(' ');
}

const withPending = (query: Partial<PactQuery> = {}) => listed({ includePending: true, ...query });

describe.each(BROKERS)('on %s', (kind) => {
  beforeEach(async () => {
    jest.useFakeTimers({ now: new Date('2024-02-01'), doNotFake: REAL });
    story = await Story.on(kind);
    await story.publish('web 1', 'shop', 'A', { branch: 'main' });
  });
  afterEach(() => jest.useRealTimers());

  describe('a pact is pending', () => {
    test('only on request, and until its content has passed once', async () => {
      expect([await listed({}), await withPending()]).toEqual(['1', '1?']);
      await story.verify('web 1', 'shop 10', false);
      expect(await withPending()).toBe('1?');
      await story.verify('web 1', 'shop 10', true);
      await story.verify('web 1', 'shop 10', false);
      await story.publish('web 2', 'shop', 'A', { branch: 'main' });
      expect(await withPending()).toBe('2');
      await story.publish('web 3', 'shop', 'B', { branch: 'main' });
      expect(await withPending()).toBe('3?');
    });

    test('on a branch that began before the pass', async () => {
      await story.version('shop 9', { branch: 'old' });
      await story.version('web 0', { branch: 'unborn' });
      passDays(1);
      await story.verify('web 1', 'shop 10', true, { providerBranch: 'main' });
      passDays(1);
      await story.version('shop 11', { branch: 'new' });
      const branches = ['old', 'main', 'new', 'unborn'].map((providerBranch) => withPending({ providerBranch }));
      expect(await Promise.all(branches)).toEqual(['1?', '1', '1', '1']);
      expect((await ask({ includePending: true, providerBranch: 'old' }))[0]?.notices).toEqual([
        expect.stringContaining('shop has not passed it yet on the branch old'),
      ]);
    });

    test('if it is so for any tag, unless a branch is given', async () => {
      await story.version('shop 9', { tags: ['old'] });
      passDays(1);
      await story.verify('web 1', 'shop 10', true, { providerBranch: 'main', providerTags: ['dev'] });
      passDays(1);
      await story.version('shop 11', { tags: ['old', 'new'] });
      expect(await withPending({ providerTags: ['dev', 'new', 'unborn'] })).toBe('1');
      expect(await withPending({ providerTags: ['dev', 'old'] })).toBe('1?');
      expect(await withPending({ providerTags: ['old'], providerBranch: 'main' })).toBe('1');
    });

    test('never while any version with its content is deployed or released', async () => {
      await story.publish('web 2', 'shop', 'A', { branch: 'main' });
      await story.publish('web 3', 'shop', 'B', { branch: 'topic' });
      await story.deploy('web 1');
      expect(await withPending(WIP)).toBe('2 3?');
      await story.broker.recordUndeployment({ application: 'web', environment: 'production' });
      await story.release('web 3');
      expect(await withPending(WIP)).toBe('2? 3');
    });
  });

  describe('work in progress', () => {
    test('is the recent content of branch heads and tags that no selector picked', async () => {
      await story.publish('web 2', 'shop', 'B', { branch: 'stale' });
      passDays(2);
      await story.publish('web 3', 'shop', 'C', { branch: 'topic', tags: ['beta'] });
      await story.publish('web 4', 'shop', 'D', { branch: 'topic' });
      await story.publish('web 5', 'shop', 'E', { tags: ['beta'] });
      await story.publish('web 6', 'shop', 'F', { tags: ['alpha'] });
      await story.publish('web 7', 'shop', 'A', { branch: 'same' });
      await story.publish('web 8', 'shop', 'G');
      expect(await listed({ ...WIP, includeWipSince: '2024-02-02' })).toBe('1 4? 5? 6?');
      expect(await listed({ ...WIP, includeWipSince: '2024-02-01T01:00+02:00' })).toBe('1 2? 4? 5? 6?');
      expect(await listed({ ...WIP, providerBranch: undefined })).toBe('1');
    });

    test('outlasts its own pass, and ends when a selector picks it: for 30 days on a branch', async () => {
      const byTag = { ...WIP, providerBranch: undefined, providerTags: ['dev'] };
      const pass = { providerVersion: '10', providerBranch: 'main', providerTags: ['dev'] };
      await story.publish('web 2', 'shop', 'B', { branch: 'topic' });
      await (await ask(WIP))[1]?.publishResult({ ...pass, success: true, interactions: [] });
      await story.deploy('shop 10');
      expect((await story.ask('web 2')).deployable).toBe(true);
      expect([await listed(WIP), await listed(byTag)]).toEqual(['1 2?', '1 2?']);

      await story.verify('web 2', 'shop 10', true, pass);
      passDays(29);
      expect([await listed(WIP), await listed(byTag)]).toEqual(['1', '1']);
      passDays(2);
      expect([await listed(WIP), await listed(byTag)]).toEqual(['1 2?', '1']);
    });
  });

  test('the gate blocks on the failure of a pending pact, and gives its cause', async () => {
    const interactions = [{ description: 'A', success: false, mismatches: [], error: 'No handler' }];
    const [pact] = await ask({ includePending: true });
    await pact?.publishResult({ providerVersion: '10', success: false, interactions });
    await story.deploy('shop 10');
    const answer = await story.ask('web 1');
    expect(answer.deployable).toBe(false);
    expect(JSON.stringify(answer)).toContain('No handler');
  });
});

test.each(['', 'yesterday', '1/2/2024', '2024-02-30', '2024-13-01', '2024-01-01T25:00'])(
  'refuses the date "%s"',
  (includeWipSince) => {
    expect(() => checkQuery({ provider: 'shop', selectors: [], includeWipSince })).toThrow(refusal('invalid-date'));
  },
);
