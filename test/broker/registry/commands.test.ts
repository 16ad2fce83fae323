import { runBrokerCommand } from '../../../scripts/conformance/gate/run-broker-command';
import { openBroker } from '../../../src/broker/open-broker';
import { startBroker as startFakeBroker } from '../servers';
import { refusal, Story } from '../support';

const TIME = /\d{4}-\d\d-\d\dT[\d:.]+Z/g;

function runner({ url, database }: Story) {
  const flags = url === undefined ? ['--database', database] : ['--broker-base-url', url];
  return (line: string) => runBrokerCommand([...line.split(' '), ...flags]);
}

test.each(['sqlite', 'http'] as const)('each command says what it did on %s', async (kind) => {
  const run = runner(await Story.on(kind));
  const uuid = (await run('create-environment --name stage --production -o id')).stdout.trim();
  const stage = '-a web --environment stage';
  const script: [line: string, ...output: string[]][] = [
    [`update-environment --uuid ${uuid} --no-production --contact-name Ops`, 'Updated the environment stage.'],
    [
      `describe-environment --uuid ${uuid}`,
      ...['Name: stage', 'Display name: Stage', 'Production: no', 'Contacts: Ops', `UUID: ${uuid}`, 'Created: TIME'],
    ],
    ['create-or-update-pacticipant --name web', 'Created the application web.'],
    ['create-or-update-pacticipant --name web --main-branch trunk', 'Updated the application web.'],
    [
      'describe-pacticipant --name web',
      ...['Name: web', 'Display name: Web', 'Main branch: trunk', 'Created: TIME', 'Updated: TIME'],
    ],
    ['list-pacticipants', 'NAME DISPLAY NAME MAIN BRANCH', 'web Web trunk'],
    ['create-or-update-version -a web -e 1 --branch feat/x', 'Saved web 1 on the branch feat/x.'],
    ['create-version-tag -a web -e 1 -t a b', 'Saved web 1, tagged a, b.'],
    ['create-version-tag -a web -e 2 -t b --auto-create-version', 'Saved web 2, tagged b.'],
    [
      'describe-version -a web -l a',
      'Application: web',
      'Version: 1',
      'Branches: feat/x',
      'Tags: a, b',
      'Created: TIME',
    ],
    ['delete-version-tag -a web -e 2 -t b', 'Deleted the tag b of web 2.'],
    ['delete-version-tag -a web -e 2 -t b', 'Nothing to delete: web 2 has no tag "b".'],
    ['describe-version -a web -l', 'Application: web', 'Version: 2', 'Branches: b', 'Created: TIME'],
    ['delete-branch -a web --branch feat/x', 'Deleted the branch feat/x of web.'],
    ['delete-branch -a web --branch feat/x', 'Nothing to delete: web has no branch "feat/x".'],
    [`record-deployment ${stage} -e 1 --application-instance eu`, 'Recorded: web 1 is deployed to stage (eu).'],
    [`record-release ${stage} -e 2`, 'Recorded: web 2 is released to stage.'],
    [`describe-version ${stage}`, 'VERSION STATE INSTANCE', '1 deployed eu', '2 released'],
    [`record-undeployment ${stage} --application-instance eu`, 'Recorded: web 1 is no longer deployed to stage (eu).'],
    [`describe-version ${stage} --deployed`, 'No version of web is deployed to stage.'],
    [`record-support-ended ${stage} -e 2`, 'Recorded: web 2 is no longer supported in stage.'],
    [`delete-environment --uuid ${uuid}`, 'Deleted the environment stage.'],
  ];
  for (const [line, ...output] of script) {
    const { exitCode, stdout } = await run(line);
    const lines = stdout.trimEnd().replace(TIME, 'TIME').replace(/ +/g, ' ').split('\n');
    expect([line, exitCode, ...lines]).toEqual([line, 0, ...output]);
  }
  expect(JSON.parse((await run('describe-version -a web -e 1 -o json')).stdout)).toMatchObject({
    number: '1',
    _embedded: { tags: [{ name: 'a' }, { name: 'b' }] },
  });
});

test('refuses what is unclear or unknown', async () => {
  const story = await Story.begin();
  await story.version('web 1');
  for (const [line, message] of [
    ['record-deployment -a web --environment test', 'Give --version'],
    ['create-version-tag -a web -e 1', 'Give --tag'],
    ['create-version-tag -a web -e 2 -t a', '[unknown-version]'],
    ['delete-version-tag -a web -e 2 -t a', '[unknown-version]'],
    ['delete-branch -a web --branch b --error-when-not-found true', '[unknown-branch]'],
    ['describe-version -a web -e 1 --latest', 'cannot be used with'],
    ['describe-version -a web --released', 'need --environment'],
    ['describe-version -a wbe --environment test', '[unknown-application]'],
  ] as const) {
    expect(await runner(story)(line)).toEqual({ exitCode: 2, stdout: '', stderr: expect.stringContaining(message) });
  }
});

test('takes from CI variables only what is not given', async () => {
  const run = runner(await Story.begin());
  process.env = { GITHUB_ACTIONS: 'true', GITHUB_SHA: 'abc', GITHUB_REF: 'refs/heads/feat/x' };
  const said = [];
  for (const line of [
    'create-or-update-version -a web -r',
    'create-or-update-version -a web -r -e 2 --branch b',
    'create-version-tag -a web -r -g',
    'record-deployment -a web -r --environment test',
  ]) {
    said.push((await run(line)).stdout.trim());
  }
  expect(said).toEqual([
    'Saved web abc on the branch feat/x.',
    'Saved web 2 on the branch b.',
    'Saved web abc, tagged feat/x.',
    'Recorded: web abc is deployed to test.',
  ]);
});

describe('a server that answers oddly', () => {
  const WEB = { application: 'web', version: '1', environment: 'test' };
  const recordOf = (name: string) => ({
    _embedded: { pacticipant: { name }, version: { number: '1' } },
    _links: { self: { href: `/records/${name}` } },
  });

  async function answering(answers: [RegExp, object][]) {
    const server = await startFakeBroker();
    for (const [pattern, body] of answers) server.intercept(pattern, { body });
    server.intercept(/environments$/, { body: { _embedded: { environments: [{ uuid: 'u', name: 'test' }] } } });
    return { server, broker: await openBroker({ brokerBaseUrl: server.url }, { create: false }) };
  }

  test.each([
    ['no record', {}],
    ['another slot', { currentlyDeployed: true }],
  ])('is not believed to have recorded a deployment when it sends %s', async (_, record) => {
    const { broker } = await answering([
      [/versions\/1$/, { _links: { 'pb:record-deployment': [{ name: 'test', href: '/record' }] } }],
      [/record$/, record],
    ]);
    await expect(broker.recordDeployment({ ...WEB, instance: 'eu' })).rejects.toEqual(
      refusal('unexpected-answer', 'does not confirm'),
    );
  });

  test("ends no other application's record, and must confirm the end", async () => {
    const { server, broker } = await answering([
      [/currently-deployed/, { _embedded: { deployedVersions: [recordOf('shop'), recordOf('web')] } }],
      [/records/, { currentlyDeployed: true }],
    ]);
    await expect(broker.recordUndeployment(WEB)).rejects.toEqual(refusal('unexpected-answer', 'was ended'));
    expect(server.calls().filter((call) => call.startsWith('PATCH'))).toEqual(['PATCH /records/web']);
  });

  test('never makes an environment look empty, or a branch look deleted', async () => {
    const { server, broker } = await answering([[/currently-supported/, { _embedded: {} }]]);
    await expect(broker.listLiveVersions({})).rejects.toEqual(refusal('unexpected-answer', 'releasedVersions'));
    server.intercept(/./, { status: 404 });
    await expect(broker.deleteBranch({ application: 'web', branch: 'b' })).rejects.toEqual(refusal('not-a-broker'));
  });
});
