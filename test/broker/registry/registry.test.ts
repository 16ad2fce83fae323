import type { Broker } from '../../../src/broker/broker';
import { BROKERS, refusal, Story } from '../support';

const WEB = { application: 'web', version: '1', environment: 'production' };

async function uuidOf(broker: Broker, name: string): Promise<string> {
  return (await broker.listEnvironments()).find((environment) => environment.name === name)?.uuid ?? '';
}

describe.each(BROKERS)('%s', (kind) => {
  test('starts with test and production, and adds, changes and deletes others', async () => {
    const { broker } = await Story.on(kind);
    const contacts = [{ name: 'Ops', emailAddress: 'ops@example.com' }];
    const created = await broker.createEnvironment({ name: 'pre-prod', contacts });
    const { uuid } = created;
    expect(await broker.listEnvironments()).toMatchObject([
      { uuid, name: 'pre-prod', displayName: 'Pre Prod', production: false, contacts },
      { name: 'production', production: true },
      { name: 'test', production: false },
    ]);
    await expect(broker.createEnvironment({ name: 'test' })).rejects.toEqual(refusal('environment-exists'));
    await expect(broker.createEnvironment({ name: 'a b' })).rejects.toEqual(refusal('invalid-name', 'space'));
    await expect(broker.updateEnvironment(uuid, { name: 'test' })).rejects.toEqual(refusal('environment-exists'));

    await broker.updateEnvironment(uuid, { production: true });
    await broker.updateEnvironment(uuid, { name: 'stage' });
    expect(await broker.describeEnvironment(uuid)).toEqual({ ...created, name: 'stage', production: true });

    expect(await broker.deleteEnvironment(uuid)).toMatchObject({ name: 'stage' });
    await expect(broker.describeEnvironment(uuid)).rejects.toEqual(refusal('unknown-environment', 'UUID'));
  });

  test('an environment keeps its name for as long as anything is live there', async () => {
    const story = await Story.on(kind);
    const { broker } = story;
    const uuid = await uuidOf(broker, 'production');
    const expectRefusals = async () => {
      const inUse = refusal('environment-in-use', 'holds web 1.');
      await expect(broker.deleteEnvironment(uuid)).rejects.toEqual(inUse);
      await expect(broker.updateEnvironment(uuid, { name: 'old' })).rejects.toEqual(inUse);
    };
    await story.version('web 1');
    await story.deploy('web 1');
    await story.deploy('web 1', 'test');
    await expectRefusals();
    await broker.recordUndeployment(WEB);
    await story.release('web 1');
    await expectRefusals();
    expect(await broker.updateEnvironment(uuid, { displayName: 'Live' })).toMatchObject({ displayName: 'Live' });

    await broker.recordSupportEnded(WEB);
    await broker.deleteEnvironment(uuid);
    await expect(broker.listLiveVersions(WEB)).rejects.toEqual(refusal('unknown-environment'));
    expect(await broker.listLiveVersions({})).toEqual([{ ...WEB, environment: 'test', kind: 'deployment' }]);
  });

  test('a deployment replaces only its own slot, and releases pile up', async () => {
    const story = await Story.on(kind);
    const live = async (filter = {}) =>
      (await story.broker.listLiveVersions(filter)).map((placement) => Object.values(placement).join(' ').trim());
    for (const version of ['web 1', 'web 2', 'a&b/c 1+#'] as const) await story.version(version);
    await story.deploy('web 1');
    await story.deploy('web 1', 'production', 'eu');
    await story.deploy('web 2');
    await story.deploy('a&b/c 1+#', 'test');
    for (const version of ['web 1', 'web 2', 'web 2'] as const) await story.release(version, 'test');
    expect(await live({ environment: 'production' })).toEqual([
      'web 2 production deployment',
      'web 1 production deployment eu',
    ]);
    expect(await live({ application: 'a&b/c' })).toEqual(['a&b/c 1+# test deployment']);

    expect(await story.broker.recordUndeployment(WEB)).toMatchObject({ version: '2' });
    await story.broker.recordSupportEnded({ ...WEB, version: '2', environment: 'test' });
    expect(await live({ application: 'web' })).toEqual(['web 1 production deployment eu', 'web 1 test release']);
  });

  test('refuses to record what cannot have happened', async () => {
    const story = await Story.on(kind);
    const { broker } = story;
    await story.version('web 1');
    await story.deploy('web 1', 'production', 'eu');

    await expect(story.deploy('web 2')).rejects.toEqual(refusal('unknown-version', 'create-or-update-version'));
    await expect(story.release('wbe 1')).rejects.toEqual(refusal('unknown-application', 'nearest is "web"'));
    await expect(story.deploy('web 1', 'tset')).rejects.toEqual(refusal('unknown-environment', 'nearest is "test"'));
    await expect(story.deploy('web 1', 'test', '')).rejects.toEqual(refusal('invalid-name', 'instance'));
    await expect(broker.recordUndeployment(WEB)).rejects.toEqual(
      refusal('not-deployed', 'without an instance. It is deployed there as the instance "eu".'),
    );
    await expect(broker.recordUndeployment({ ...WEB, application: 'wbe' })).rejects.toEqual(
      refusal('unknown-application'),
    );
    await expect(broker.recordSupportEnded(WEB)).rejects.toEqual(refusal('not-released'));
  });

  test('an application keeps what a change leaves out, and never loses its main branch', async () => {
    const { broker } = await Story.on(kind);
    const name = 'web-shop';
    const repositoryUrl = 'git@example.com:shop.git';
    expect(await broker.saveApplication({ name, mainBranch: 'trunk', repositoryUrl })).toMatchObject({
      isNew: true,
      application: { name, displayName: 'Web Shop', mainBranch: 'trunk', repositoryUrl, labels: [] },
    });
    expect(await broker.saveApplication({ name, displayName: 'Shop', repositoryUrl: null })).toMatchObject({
      isNew: false,
    });
    await broker.saveVersion({ application: name, version: '1', branch: 'main' });
    await broker.saveVersion({ application: 'bank', version: '1', branch: 'main' });
    expect(await broker.listApplications()).toMatchObject([
      { name: 'bank', mainBranch: 'main' },
      { name, displayName: 'Shop', mainBranch: 'trunk', repositoryUrl: undefined },
    ]);

    const needed = refusal('main-branch-needed', '--name bank --main-branch');
    await expect(broker.saveApplication({ name: 'bank', mainBranch: null })).rejects.toEqual(needed);
    await expect(broker.deleteBranch({ application: 'bank', branch: 'main' })).rejects.toEqual(needed);
    await expect(broker.saveApplication({ name, repositoryUrl: 'https://ci:s3cret@example.com/a' })).rejects.toEqual(
      refusal('invalid-url', /^The repository URL holds a password\. Give it without credentials\.$/),
    );
  });

  test('a version outlives its tags and branches', async () => {
    const story = await Story.on(kind);
    const { broker } = story;
    const [application, branch, buildUrl] = ['web', 'feat/x#1', 'https://ci.example.com/1'];
    await story.version('web 9', { branch, tags: ['a/b', 'c'], buildUrl });
    await story.version('web 1', { tags: ['c'] });
    await story.version('shop 9', { branch, tags: ['a/b'] });
    const nine = { application, version: '9', branches: [branch], tags: ['a/b', 'c'], buildUrl };
    expect(await broker.describeVersion({ application })).toMatchObject({ version: '1' });
    expect(await broker.describeVersion({ application, tag: 'a/b' })).toMatchObject(nine);

    const tag = { application, version: '9', tag: 'a/b' };
    await broker.deleteTag(tag);
    await broker.deleteBranch({ application, branch });
    expect(await broker.describeVersion({ application, version: '9' })).toMatchObject({ branches: [], tags: ['c'] });
    expect(await broker.describeVersion({ application: 'shop' })).toMatchObject({ branches: [branch], tags: ['a/b'] });
    await expect(broker.deleteTag(tag)).rejects.toEqual(refusal('unknown-tag'));
    await expect(broker.deleteBranch({ application, branch })).rejects.toEqual(refusal('unknown-branch'));
    await expect(broker.describeVersion({ application, tag: 'a/b' })).rejects.toEqual(
      refusal('unknown-version', 'with the tag "a/b"'),
    );

    await expect(story.version('web 3', { branch: 'b', tags: ['ok', ' '] })).rejects.toEqual(refusal('invalid-name'));
    expect(await broker.describeVersion({ application })).toMatchObject({ version: '1' });
  });
});
