import { BROKERS, refusal, Story } from '../support';

const variables = { ...process.env };
afterEach(() => void (process.env = { ...variables }));

async function failingPair(kind: (typeof BROKERS)[number]) {
  const story = await Story.on(kind);
  await story.publish('web 1', 'shop', 'A', { tags: ['main'] });
  await story.verify('web 1', 'shop 1', false);
  return story;
}

describe.each(BROKERS)('on %s', (kind) => {
  test('a first tag is the branch, and a tag named like an environment is a deployment', async () => {
    const story = await failingPair(kind);
    expect(await story.broker.pactsToVerify({ provider: 'shop', selectors: [{ mainBranch: true }] })).toHaveLength(1);
    await story.broker.saveVersion({ application: 'web', version: '1', tags: ['production'] });
    expect((await story.ask('shop 1')).deployable).toBe(false);
  });

  test('each rule has a switch', async () => {
    process.env.PACT_BROKER_CREATE_DEPLOYED_VERSIONS_FOR_TAGS = 'false';
    process.env.PACT_BROKER_USE_FIRST_TAG_AS_BRANCH = 'false';
    const story = await failingPair(kind);
    await story.broker.saveVersion({ application: 'web', version: '1', tags: ['production'] });
    expect(await story.broker.describeVersion({ application: 'web' })).toMatchObject({ branches: [] });
    expect(await story.broker.listLiveVersions({})).toEqual([]);
  });

  test.each([
    { application: 'web' },
    { application: 'shop' },
    { application: 'web', version: '1' },
    { application: 'web', provider: 'shop' },
    { application: 'web', version: '1', provider: 'shop' },
  ])('deleting %j is refused while it is live, unless forced', async (target) => {
    const story = await failingPair(kind);
    await story.deploy('web 1');
    await expect(story.broker.delete(target, {})).rejects.toThrow(/web 1.*production.*force/s);
    expect((await story.ask('shop 1')).deployable).toBe(false);
    await story.broker.delete(target, { force: true });
    expect(await story.broker.listLatestPacts()).toEqual([]);
  });

  test('a deleted pact is unknown to the gate, and a deleted head gives way to the one before', async () => {
    const story = await failingPair(kind);
    await story.publish('web 2', 'shop', 'B', { branch: 'main' });
    await story.broker.delete({ application: 'web', version: '2' }, {});
    expect(await story.broker.pactsToVerify({ provider: 'shop', selectors: [{ mainBranch: true }] })).toMatchObject([
      { consumerVersions: [{ number: '1' }] },
    ]);
    await story.broker.delete({ application: 'web', version: '1', provider: 'shop' }, {});
    expect((await story.ask('web 1')).deployable).toBeNull();
    await expect(story.broker.delete({ application: 'web', provider: 'shop' }, {})).rejects.toEqual(
      refusal(expect.stringMatching(/unknown-pact|not-found/)),
    );
  });
});
