import fc from 'fast-check';
import { annotatePact } from '../../../src/broker/pacts/annotate-pact';
import { startBroker, type TestBroker } from '../../support/broker-server';
import { runs, seedOr } from '../../support/search';
import { pactOf, Story } from '../support';

const PAIR = '/pacts/provider/shop/consumer/web';
const ASK = '/pacts/provider/shop/for-verification';
const TWO = pactOf('web', 'shop', '', { interactions: [{ description: 'one' }, { description: 'two' }] });
const base64 = (text: string | Buffer) => Buffer.from(text).toString('base64');

let server: TestBroker;
let story: Story;

async function start(): Promise<void> {
  server = await startBroker();
  story = await Story.begin(server.database);
  await story.broker.publish({ version: '1', branch: 'main', pacts: [TWO] });
}

async function expectRefusal(method: string, target: string, body: unknown, status: number, words: string) {
  const answer = await server.call(method, target, body);
  expect([target, body, answer.status, answer.text]).toEqual([target, body, status, expect.stringContaining(words)]);
}

describe('the server', () => {
  beforeEach(start);

  test('has a route for each relation of its index', async () => {
    const links: Record<string, { href: string; templated: boolean }> = (await server.call('GET', '/')).json._links;
    const values: Record<string, string> = { provider: 'shop', consumer: 'web', pacticipant: 'web', branch: 'main' };
    for (const [relation, { href, templated }] of Object.entries(links)) {
      const url = href.replace(/\{(\w+)\}/g, (_, name) => values[name] ?? '1');
      const { text } = await server.call(relation === 'pb:publish-contracts' ? 'POST' : 'GET', url);
      expect([relation, templated, text.includes('nothing at this address')]).toEqual([relation, url !== href, false]);
    }
  });

  test('names the field of a bad publication, and stores none of it', async () => {
    const good = { consumerName: 'web', providerName: 'bank', content: base64(pactOf('web', 'bank').text) };
    const envelope = (contract: object, fields: object = {}) => ({
      ...{ pacticipantName: 'web', pacticipantVersionNumber: '1', ...fields },
      contracts: [good, { ...good, ...contract }],
    });
    const cases: [object, string][] = [
      [{}, 'pacticipantName'],
      [{ ...envelope({}), contracts: [] }, 'contracts'],
      [envelope({}, { pacticipantVersionNumber: 1 }), 'pacticipantVersionNumber'],
      [envelope({}, { pacticipantVersionNumber: 'a\0' }), 'The version of web'],
      [envelope({}, { tags: [' '] }), 'A tag of web'],
      [envelope({}, { tags: Array(101).fill('a') }), 'tags'],
      [envelope({ consumerName: 'app' }), 'contracts.1.consumerName'],
      [envelope({ providerName: 'shop' }), 'sent under other names'],
      [envelope({ specification: 'oas' }), 'contracts.1.specification'],
      [envelope({ onConflict: 'ignore' }), 'contracts.1.onConflict'],
      [envelope({ content: '{}' }), 'not base64'],
      [envelope({ content: base64(Buffer.from([0x7b, 0xff])) }), 'contracts.1.content is not valid UTF-8'],
      [envelope({ content: base64('{') }), 'contracts.1.content is not valid JSON'],
      [envelope({ content: base64('[]') }), 'not a JSON object'],
    ];
    for (const [body, words] of cases) await expectRefusal('POST', '/contracts/publish', body, 400, words);

    const changed = { providerName: 'shop', content: base64(pactOf('web', 'shop').text).replace(/.{60}/g, '$&\n') };
    expect(await server.call('POST', '/contracts/publish', envelope(changed))).toMatchObject({
      status: 409,
      json: { notices: [{ type: 'error' }], errors: { contracts: [expect.stringContaining('already has a pact')] } },
    });
    expect((await server.call('GET', '/integrations')).json._embedded.integrations).toMatchObject([
      { consumer: { name: 'web' }, provider: { name: 'shop' } },
    ]);
  });

  test('takes a pact by PUT or PATCH, and gives it back as it was sent but for its own fields', async () => {
    const kept = '"description":"é\\u0041","b":{"2":1.0,"1":9007199254740993,"__proto__":{"_id":1e2}}';
    const forged = '"createdAt":"then","_links":{"pb:publish-verification-results":{"href":"/elsewhere"}}';
    const text = `{${forged},"provider":{"name":"shop"},"consumer":{"name":"web"},"interactions":[{"_id":"mine",${kept}}]}`;
    const at = `${PAIR}/version/2%2Fb`;
    const statuses = [];
    for (const method of ['PUT', 'PUT', 'PATCH']) statuses.push((await server.call(method, at, text)).status);
    expect(statuses).toEqual([201, 200, 200]);
    await expectRefusal('PATCH', at, TWO.text, 409, 'Merging would change');
    await expectRefusal('PUT', at, pactOf('app', 'shop').text, 400, 'other names');

    await story.version('web 2/b', { branch: 'feat/x', tags: ['a/b'] });
    const served = await server.call('GET', at);
    expect(served.text).toContain(`"interactions":[{${kept},"_id":"`);
    expect(served.text).not.toMatch(/mine|"then"|elsewhere/);
    for (const path of ['latest', 'latest/a/b', 'branch/feat/x/latest', 'branch/feat%2Fx/latest']) {
      expect((await server.call('GET', `${PAIR}/${path}`)).text).toBe(served.text);
    }
    for (const path of ['version/3', 'latest/c', 'branch/c/latest', 'pact-version/0']) {
      await expectRefusal('GET', `${PAIR}/${path}`, undefined, 404, 'no such pact');
    }
  });

  test('lists the versions of a line, the newest 100 at most, under addresses that stay short', async () => {
    const tags = ['all'];
    for (let version = 2; version <= 102; version += 1) await story.publish(`web ${version}`, 'shop', 'B', { tags });
    await story.deploy('web 2');
    const listed = async (path: string) => (await server.call('GET', path)).json._links.pacts.length;
    const paths = ['', '/latest', '/latest/all', '/tag/all', '/tag/none', '/consumer/web/versions'];
    expect(await Promise.all(paths.map((path) => listed(`/pacts/provider/shop${path}`)))).toEqual([
      100, 1, 1, 100, 0, 100,
    ]);

    const { json } = await server.call('POST', ASK, { consumerVersionSelectors: [{ tag: 'all', latest: null }] });
    const { href } = json._embedded.pacts[0]._links.self;
    expect(href.length).toBeLessThan(400);
    const versions = (await server.call('GET', href)).json._links['pb:consumer-versions'];
    expect([versions.length, versions[0].name, versions.at(-1).name]).toEqual([50, '102', '2']);

    // The first version has other content.
    const forged = await server.call('GET', href.replace(/selected-.*/, 'selected-1'));
    expect(forged.json).toMatchObject({ interactions: [{ description: 'B' }], _links: { 'pb:consumer-versions': [] } });
    await expectRefusal('GET', href.replace(/selected-.*/, 'selected-99999999999'), undefined, 400, 'metadata');
  });

  test('refuses a bad question with 400, since a 404 would mean "no pacts"', async () => {
    const cases: [object, string][] = [
      [{ consumerVersionSelectors: {} }, 'consumerVersionSelectors'],
      [{ consumerVersionSelectors: [{}] }, 'picks no versions'],
      [{ consumerVersionSelectors: [{ environment: 'moon' }] }, 'moon'],
      [{ consumerVersionSelectors: [{ consumer: 'web', consumerVersion: '9' }] }, 'no pact of web 9'],
      [{ consumerVersionSelectors: [{ matchingBranch: true }], providerVersionBranch: '' }, 'matchingBranch'],
      [{ includePendingStatus: 'true' }, 'includePendingStatus'],
      [{ includeWipPactsSince: 'today' }, 'includeWipPactsSince'],
      [{ providerVersionTags: ['\0'] }, 'A tag of shop'],
    ];
    for (const [body, words] of cases) await expectRefusal('POST', ASK, body, 400, words);
    await expectRefusal('GET', `${ASK}?consumer_version_selectors[][tag]=a`, undefined, 400, 'POST them');
    await expectRefusal('POST', ASK.replace('shop', 'shp'), {}, 404, 'no application');
    expect(
      (await server.call('POST', ASK, { providerVersionBranch: '', providerVersionTags: [''] })).json._embedded.pacts,
    ).toMatchObject([{ verificationProperties: { pending: true, wip: false } }]);
  });
});

describe('a result', () => {
  let target: string;
  let ids: string[];
  beforeEach(async () => {
    await start();
    const { json } = await server.call('GET', `${PAIR}/latest`);
    target = json._links['pb:publish-verification-results'].href;
    ids = json.interactions.map(({ _id }: { _id: string }) => _id);
  });
  const resultWith = (fields: object) => ({ success: true, providerApplicationVersion: '10', ...fields });
  const ask = () => story.ask('web 1');

  test('comes back as it was sent, and tells the gate which interaction and field failed', async () => {
    const mismatches = [{ attribute: 'header', identifier: 'X-Stock', description: 'It is missing' }];
    const testResults = [{ interactionId: ids[1], success: false, mismatches, odd: '\0\ud800' }];
    const sent = resultWith({ success: false, buildUrl: 'build 7', verifiedBy: { n: 1.5 }, testResults });
    const stored = await server.call('POST', target, JSON.stringify(sent).replace('1.5', '1.50'));
    expect(stored).toMatchObject({ status: 201, json: sent, text: expect.stringContaining('1.50') });
    const { href } = stored.json._links.self;
    expect((await server.call('GET', href)).text).toBe(stored.text);
    for (const id of ['2', '99999999999', 'x'])
      await expectRefusal('GET', href.replace(/1$/, id), undefined, 404, 'result');

    await story.deploy('shop 10');
    expect(JSON.stringify(await ask())).toMatch(/"two".*"header.X-Stock".*It is missing/);
    const interactions = [{ description: 'one', success: false, mismatches: [], error: 'No handler' }];
    await story.verify('web 1', 'shop 10', false, { interactions });
    expect((await server.call('GET', href.replace(/1$/, '2'))).json.testResults).toMatchObject([
      { interactionDescription: 'one', exceptions: [{ message: 'No handler' }] },
    ]);
  });

  test('that claims success beside a failure replaces a pass with a failure', async () => {
    await story.version('shop 10');
    await story.deploy('shop 10');
    const failures = [
      [{ success: false }],
      [{ success: 'true' }],
      [{ success: true, mismatches: [{}] }],
      [{ exceptions: [{}] }],
      { tests: [{ testDescription: 'one', status: 'failed' }] },
      { tests: [{ testDescription: 'one', status: 'pending' }] },
      { success: false },
    ];
    for (const testResults of failures) {
      await server.call('POST', target, resultWith({ testResults: { tests: [{ status: 'passed' }] } }));
      const before = (await ask()).deployable;
      await server.call('POST', target, resultWith({ testResults }));
      expect([testResults, before, (await ask()).deployable]).toEqual([testResults, true, false]);
    }
  });

  test('is refused if it is malformed, or passes only a part of the pact', async () => {
    const cases: [object, string][] = [
      [{ success: 'false' }, 'success'],
      [{ success: undefined }, 'success'],
      [{ providerApplicationVersion: null }, 'providerApplicationVersion'],
      [{ providerApplicationVersion: '' }, 'version is empty'],
      [{ buildUrl: '\0' }, 'build URL'],
      [{ testResults: [{ interactionId: ids[0], success: true }] }, 'leaves out 1'],
      [{ testResults: [{ interactionId: 'of another pact', success: true }] }, 'leaves out 2'],
    ];
    for (const [fields, words] of cases) await expectRefusal('POST', target, resultWith(fields), 400, words);
    await expectRefusal('POST', target.replace('/web/', '/shop/'), resultWith({}), 404, 'no such pact');
    await expect(story.deploy('shop 10')).rejects.toThrow('10');
  });

  test('does not end work in progress if it came through the address that a webhook gives', async () => {
    await story.version('shop 10', { branch: 'main' });
    const query = { provider: 'shop', selectors: [{ tag: 'none' }], providerBranch: 'main' };
    const countWip = async () => (await story.broker.pactsToVerify({ ...query, includeWipSince: '2020-01-01' })).length;
    const { json } = await server.call('GET', target.replace(/\/metadata.*/, ''));
    const first = await server.call('POST', json._links['pb:publish-verification-results'].href, resultWith({}));
    expect([first.status, await countWip()]).toEqual([201, 1]);
    await server.call('POST', target, resultWith({}));
    expect(await countWip()).toBe(0);
  });
});

test('annotating a pact changes nothing but the fields that a broker owns', () => {
  const key = fc.oneof(fc.string(), fc.constantFrom('_id', '_links', '":,{['));
  const object = fc.dictionary(key, fc.jsonValue({ maxDepth: 2 }), { maxKeys: 4 });
  const property = fc.property(object, fc.array(object, { maxLength: 3 }), fc.nat(2), (rest, messages, indent) => {
    const text = JSON.stringify({ ...rest, messages }, null, indent);
    const sent = JSON.parse(text);
    const identified = sent.messages.map((message: object) => ({ ...message, _id: expect.stringMatching(/^\w{40}$/) }));
    expect(JSON.parse(annotatePact(text, { _links: {} }))).toEqual({ ...sent, messages: identified, _links: {} });
  });
  fc.assert(property, { seed: seedOr(1), numRuns: runs(50) });
  expect(JSON.parse(annotatePact('{"messages":[1],"interactions":null,"messages":[]}', { a: 1 }))).toEqual({
    messages: [],
    interactions: null,
    a: 1,
  });
});
