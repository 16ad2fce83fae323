import { refusal, Story } from './support';

test('starts with test and production, and adds others once', async () => {
  const { broker } = await Story.begin();
  await broker.createEnvironment({ name: 'pre-prod', contacts: [{ name: 'Ops' }] });
  expect(await broker.listEnvironments()).toMatchObject([
    { name: 'pre-prod', displayName: 'Pre Prod', production: false, contacts: [{ name: 'Ops' }] },
    { name: 'production', production: true },
    { name: 'test', production: false },
  ]);
  await expect(broker.createEnvironment({ name: 'test' })).rejects.toEqual(refusal('environment-exists'));
  await expect(broker.createEnvironment({ name: 'a b' })).rejects.toEqual(refusal('invalid-name', 'space'));
});

test('refuses to record what cannot have happened', async () => {
  const story = await Story.begin();
  const web = { application: 'web', version: '1', environment: 'production' };
  await story.version('web 1');
  await story.deploy('web 1', 'production', 'eu');

  await expect(story.deploy('web 2')).rejects.toEqual(refusal('unknown-version'));
  await expect(story.release('app 1')).rejects.toEqual(refusal('unknown-application'));
  await expect(story.deploy('web 1', 'moon')).rejects.toEqual(refusal('unknown-environment'));
  await expect(story.deploy('web 1', 'test', '')).rejects.toEqual(refusal('invalid-name', 'instance'));
  await expect(story.broker.recordUndeployment(web)).rejects.toEqual(refusal('not-deployed', 'without an instance'));
  await expect(story.broker.recordSupportEnded(web)).rejects.toEqual(refusal('not-released'));
});
