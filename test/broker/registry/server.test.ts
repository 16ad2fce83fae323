import { openStore } from '../../../src/broker/database/open-store';
import { createToken } from '../../../src/broker/access/tokens';
import { startBroker, type TestBroker } from '../../support/broker-server';
import { Story } from '../support';

const WEB = '/pacticipants/web';

let server: TestBroker;
let story: Story;
let production: string;

beforeEach(async () => {
  server = await startBroker();
  story = await Story.begin(server.database);
  await story.version('web 1', { branch: 'main' });
  await story.version('web 2');
  production = (await story.broker.listEnvironments())[0]?.uuid ?? '';
});

const recordPath = (version: string, records = 'deployed-versions') =>
  `${WEB}/versions/${version}/${records}/environment/${production}`;
const liveVersions = async () => (await story.broker.listLiveVersions({})).map(({ version }) => version);

type Request = [method: string, target: string, body?: unknown];

async function statusesOf(requests: Request[], headers?: Record<string, string>): Promise<number[]> {
  const statuses = [];
  for (const [method, target, body] of requests)
    statuses.push((await server.call(method, target, body, headers)).status);
  return statuses;
}

describe('the official CLI', () => {
  async function said(line: string): Promise<string> {
    const run = await server.official(...line.split(' '));
    expect(run).toMatchObject({ exitCode: 0 });
    return run.stdout;
  }

  test('manages environments', async () => {
    const contact = '--contact-name Ops --contact-email-address ops@example.com';
    const uuid = (await said(`create-environment --name pre-prod ${contact} -o id`)).trim();
    expect(await said(`describe-environment --uuid ${uuid}`)).toMatch(/Pre Prod[^]*Ops[^]*ops@example.com/);
    expect(await said(`update-environment --uuid ${uuid} --name stage --production ${contact}`)).toContain(uuid);
    expect(await story.broker.describeEnvironment(uuid)).toMatchObject({
      production: true,
      contacts: [{ name: 'Ops', emailAddress: 'ops@example.com' }],
    });
    expect(await said('list-environments')).toMatch(/stage\W+Stage\W+true/);
    expect(await said(`delete-environment --uuid ${uuid}`)).toContain('stage');

    await story.deploy('web 1');
    for (const change of [['delete-environment'], ['update-environment', '--name', 'old']]) {
      const { exitCode, stdout, stderr } = await server.official(...change, '--uuid', production);
      expect([exitCode, stdout + stderr]).toEqual([1, expect.stringContaining('while it holds web 1')]);
    }
  });

  test('records deployments and releases', async () => {
    const where = '-a web --environment production';
    expect(await said(`record-deployment ${where} -e 1`)).toMatch(/Recorded deployment of web version 1/);
    await said(`record-deployment ${where} -e 2 --application-instance eu`);
    expect(await said(`record-release ${where} -e 1`)).toMatch(/Recorded release of web version 1/);
    await said(`record-release ${where} -e 2`);
    expect(await said(`describe-version ${where}`)).toMatch(/1\W+Deployed[^]*2\W+Deployed.*eu[^]*1\W+Released/);

    expect(await said(`record-undeployment ${where}`)).toMatch(/undeploy/i);
    expect(await said(`record-support-ended ${where} -e 2`)).toMatch(/support ended/i);
    expect(await story.broker.listLiveVersions({})).toMatchObject([
      { version: '2', instance: 'eu' },
      { version: '1', kind: 'release' },
    ]);
    await said(`record-undeployment ${where} --application-instance eu`);
    expect(await liveVersions()).toEqual(['1']);
  });

  test('manages applications, versions, tags and branches, with slashes in their names', async () => {
    expect(await said('create-or-update-pacticipant --name shop --main-branch trunk')).toContain('shop');
    await said('create-or-update-pacticipant --name shop --display-name Store');
    expect(await said('describe-pacticipant --name shop')).toMatch(/Store[^]*trunk/);
    expect(await said('list-pacticipants')).toMatch(/shop\W+Store[^]*web\W+Web/);

    await said('create-or-update-version -a shop -e 7 --branch feat/x --tag a/b');
    await said('create-or-update-version -a shop -e 8');
    expect(await said('create-version-tag -a shop -e 7 -t c/d')).toContain('c/d');
    expect(await said('describe-version -a shop -l c/d')).toMatch(/7\W+a\/b, ?c\/d/);
    expect(await said('describe-version -a shop')).toMatch(/\b8\b/);
    const seven = { application: 'shop', version: '7' };
    expect(await story.broker.describeVersion(seven)).toMatchObject({ branches: ['feat/x'] });

    expect(await said('delete-version-tag -a shop -e 7 -t a/b')).toContain('a/b');
    expect(await said('delete-branch -a shop --branch feat/x')).toContain('feat/x');
    expect((await server.official(...'create-or-update-version -a shop -e 7 -t prod#2'.split(' '))).exitCode).toBe(1);
    expect(await story.broker.describeVersion(seven)).toMatchObject({ branches: [], tags: ['c/d'] });
  });
});

test('a late or repeated PATCH ends only its own record', async () => {
  for (const [records, flag, endedAt, next] of [
    ['deployed-versions', 'currentlyDeployed', 'undeployedAt', '2'],
    ['released-versions', 'currentlySupported', 'supportEndedAt', '1'],
  ] as const) {
    const old = (await server.call('POST', recordPath('1', records), {})).json._links.self.href;
    const ended = (await server.call('PATCH', old, { [flag]: false })).json;
    expect(ended).toMatchObject({ [flag]: false, [endedAt]: expect.any(String) });
    await server.call('POST', recordPath(next, records), {});
    expect((await server.call('PATCH', old, { [flag]: false })).json).toEqual(ended);
    expect((await server.call('GET', old)).json).toEqual(ended);
    expect((await server.call('PATCH', old, { [flag]: true })).status).toBe(422);
  }
  expect(await liveVersions()).toEqual(['2', '1']);
});

test('the live lists are narrowed by application and version', async () => {
  await story.version('shop 1');
  for (const version of ['shop 1', 'web 2', 'web 1'] as const) await story.release(version);
  const list = `/environments/${production}/released-versions/currently-supported`;
  expect((await server.call('GET', `${list}?pacticipant=web&version=1`)).json._embedded.releasedVersions).toMatchObject(
    [{ _embedded: { pacticipant: { name: 'web' }, version: { number: '1' }, environment: { name: 'production' } } }],
  );
});

test('what is put can be put again, read and deleted', async () => {
  for (const path of ['/labels/team%2Fa', '/versions/3/tags/a/b', '/branches/x/versions/y/versions/3']) {
    const [put, get]: [Request, Request] = [
      ['PUT', WEB + path],
      ['GET', WEB + path],
    ];
    const remove: Request = ['DELETE', WEB + path.replace(/\/versions\/3$/, '')];
    expect(await statusesOf([get, put, put, get, remove, get, remove])).toEqual([404, 201, 200, 200, 204, 404, 404]);
  }
  const version: Request = ['PUT', `${WEB}/versions/4`, { tags: [{ name: 't' }] }];
  const release: Request = ['POST', recordPath('4', 'released-versions')];
  const application: Request = ['POST', '/pacticipants', { name: 'shop' }];
  expect(await statusesOf([version, version, release, release, application, application])).toEqual([
    201, 200, 201, 200, 201, 200,
  ]);
  expect((await server.call('GET', `${WEB}/latest-version/t`)).json.number).toBe('4');

  await server.call('PUT', `${WEB}/labels/l`);
  await server.call('PATCH', WEB, { displayName: 'Site' });
  expect((await server.call('PUT', WEB, {})).json).toMatchObject({
    displayName: 'Web',
    mainBranch: 'main',
    _embedded: { labels: [{ name: 'l' }] },
  });
});

test('versions and branches come in pages, newest first', async () => {
  await story.version('web 3', { branch: 'next' });
  const first = (await server.call('GET', `${WEB}/versions?size=2`)).json;
  const second = (await server.call('GET', first._links.next.href)).json;
  expect(first._embedded.versions).toMatchObject([{ number: '3' }, { number: '2' }]);
  expect(second._embedded.versions).toMatchObject([{ number: '1', _embedded: { branchVersions: [{ name: 'main' }] } }]);
  expect(Object.keys(second._links)).toEqual(['self', 'previous']);

  const { branches } = (await server.call('GET', `${WEB}/branches`)).json._embedded;
  expect(branches).toMatchObject([{ name: 'next', _links: { 'pb:latest-version': { name: '3' } } }, { name: 'main' }]);
  expect((await server.call('GET', branches[0]._links.self.href)).json).toEqual(branches[0]);
});

test('bad input is refused under its field, and changes nothing', async () => {
  const record = (await server.call('POST', recordPath('1'))).json._links.self.href;
  const list = `/environments/${production}/deployed-versions/currently-deployed`;
  const cases: [field: string, ...Request][] = [
    ['name', 'POST', '/environments', { name: 'a b', production: true }],
    ['production', 'POST', '/environments', { name: 'a', production: 'yes' }],
    ['contacts.0.name', 'POST', '/environments', { name: 'a', production: true, contacts: [{ name: 1 }] }],
    ['displayName', 'PUT', `/environments/${production}`, { name: 'a', production: true, displayName: '\0' }],
    ['name', 'POST', '/pacticipants', { name: '\ud800' }],
    ['body', 'POST', '/pacticipants', []],
    ['name', 'PATCH', WEB, { name: 'other' }],
    ['mainBranch', 'PATCH', WEB, { mainBranch: '' }],
    ['repositoryUrl', 'PATCH', WEB, { repositoryUrl: 'https://a:b@example.com' }],
    ['buildUrl', 'PUT', `${WEB}/versions/1`, { buildUrl: 'a\nb' }],
    ['name', 'PUT', `${WEB}/versions/1/tags/prod`, { name: 'prod#2' }],
    ['applicationInstance', 'POST', recordPath('2'), { applicationInstance: '' }],
    ['target', 'POST', recordPath('2'), { applicationInstance: 'eu', target: 'us' }],
    ['body', 'POST', recordPath('2'), { instance: 'eu' }],
    ['currentlyDeployed', 'PATCH', record, { currentlySupported: false }],
    ['pacticipant', 'GET', `${list}?pacticipant=`],
    ['version', 'GET', `${list}?version=1&version=2`],
    ['size', 'GET', `${WEB}/versions?size=1001`],
    ['page', 'GET', `${WEB}/branches?page=1e99`],
  ];
  for (const [field, ...request] of cases) {
    const { status, json } = await server.call(...request);
    expect([request, status, Object.keys(json.errors)]).toEqual([request, 400, [field]]);
  }
  expect(
    await statusesOf([
      ['DELETE', `${WEB}/branches/main`],
      ['PATCH', WEB, { mainBranch: null }],
      ['PATCH', record.replace('deployed', 'released'), { currentlySupported: false }],
      ['POST', recordPath('9')],
      ['GET', list.replace(production, 'none')],
    ]),
  ).toEqual([400, 400, 404, 404, 404]);
  expect(await liveVersions()).toEqual(['1']);
});

test('a token that is limited to one application speaks only for it, and sees what is live', async () => {
  const record = (await server.call('POST', recordPath('1'))).json._links.self.href;
  const store = await openStore(server.database, { create: false });
  const [shop, web] = [
    await createToken(store, { scope: 'write', application: 'shop' }),
    await createToken(store, { scope: 'write', application: 'web' }),
  ].map(({ secret }) => ({ Authorization: `Bearer ${secret}` }));
  await store.close();

  const aboutWeb: Request[] = [
    ['GET', WEB],
    ['POST', '/pacticipants', { name: 'web' }],
    ['PUT', `${WEB}/versions/1/tags/t`],
    ['POST', recordPath('2')],
    ['PATCH', record, { currentlyDeployed: false }],
  ];
  const aboutEnvironments: Request[] = [
    ['GET', `/environments/${production}/deployed-versions/currently-deployed`],
    ['GET', record],
    ['POST', '/environments', { name: 'a', production: false }],
    ['PUT', `/environments/${production}`, { name: 'production', production: false }],
    ['DELETE', `/environments/${production}`],
  ];
  expect(await statusesOf(aboutWeb, shop)).toEqual([403, 403, 403, 403, 403]);
  expect(await statusesOf(aboutWeb, web)).toEqual([200, 200, 201, 201, 200]);
  expect(await statusesOf(aboutEnvironments, shop)).toEqual([200, 200, 403, 403, 403]);
  await story.version('shop 1');
  expect((await server.call('GET', '/pacticipants', undefined, shop)).json.pacticipants).toMatchObject([
    { name: 'shop' },
  ]);
});
