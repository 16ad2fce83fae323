// The stand-in's answers have the form of Pact Broker 2.120.0's.
import { pactOf } from '../broker/support';
import { FakeBroker } from '../support/fake-broker';
import { run } from './support';

let broker: FakeBroker;
afterEach(() => broker.close());

const party = (name: string, number: string) => ({ name, version: { number } });
const link = (path: string) => ({ href: broker.url + path });
const reply = (pattern: RegExp, body: object) => broker.intercept(pattern, { body });
const row = (resultId: number, success = true) => ({
  consumer: party('web', '2'),
  provider: party('shop', '10'),
  verificationResult: { success, _links: { self: link(`/results/${resultId}`) } },
});

/** `versions` of web, from the newest: its number, its providers and its tags. */
async function start(versions: [string, string[], string[]?][], extra = {}) {
  broker = await FakeBroker.start({
    pacts: [{ text: pactOf('web', 'shop', 'A', extra).text, version: '2', deployedTo: ['production'] }],
  });
  reply(/^GET \/$/, {
    _links: {
      'pb:latest-pact-versions': link('/pacts/latest'),
      'pb:environments': link('/environments'),
      'pb:provider-pacts-for-verification': link('/pacts/provider/{provider}/for-verification'),
    },
  });
  const latest = { consumer: { name: 'web', _embedded: { version: { number: '1' } } }, provider: { name: 'shop' } };
  reply(/^GET \/pacts\/latest/, { pacts: [{ createdAt: '', _embedded: latest }] });
  const listed = versions.map(([number, providers, tags = []]) => ({
    number,
    _embedded: { branchVersions: [{ name: 'main' }], tags: tags.map((name) => ({ name })) },
    _links: {
      'pb:pact-versions': providers.map((name) => link(`/pacts/provider/${name}/consumer/web/version/${number}`)),
    },
  }));
  reply(/^GET \/pacticipants\/web\/versions\?/, { _embedded: { versions: listed } });
}
const saysYes = (...matrix: object[]) => reply(/^GET \/matrix.*latestby/, { summary: { deployable: true }, matrix });
const ask = (line: string) => run(broker, `can-i-deploy ${line} --to-environment production`);
const ending = (exitCode: number, words: string) => ({ exitCode, stdout: expect.stringContaining(words) });

test('its yes for a version without pacts is unknown, for the consumer and for its provider', async () => {
  await start([
    ['2', []],
    ['1', ['shop']],
  ]);
  saysYes();
  for (const named of ['web --version 2', 'shop --version 10'])
    expect(await ask(`--pacticipant ${named}`)).toMatchObject(ending(1, 'web 2 has no pacts, although web 1 had one'));
  expect(await ask('--pacticipant web --version 2 --missing-pacts warn')).toMatchObject(
    ending(0, 'Were they published?'),
  );
  expect(await run(broker, 'usage --provider shop --field price')).toMatchObject(ending(2, 'web 2 has no pacts'));

  await run(broker, 'drop-provider --consumer web --provider shop --version 2');
  expect(broker.calls()).toContain('PUT /pacticipants/web/versions/2/tags/dropped-provider%3Ashop');
});

test.each(['--latest', '--branch main', '--main-branch', '--tag prod', '--latest prod --branch main'])(
  'its yes for a version without pacts is unknown when %s picks the version',
  async (flags) => {
    await start([
      ['2', [], ['prod']],
      ['1', ['shop']],
    ]);
    reply(/^GET \/pacticipants\/web$/, { name: 'web', mainBranch: 'main' });
    reply(/^GET \/pacticipants\/web\/(branches\/main\/)?latest-version/, {
      number: '2',
      _embedded: { tags: [{ name: 'prod' }] },
    });
    saysYes();

    expect(await ask(`--pacticipant web ${flags}`)).toMatchObject(
      ending(1, 'web 2 has no pacts, although web 1 had one'),
    );
  },
);

test('a branch and a tag pick the newest version with both, though the broker judged an older one', async () => {
  await start([
    ['4', ['shop']],
    ['3', [], ['prod']],
    ['2', ['shop'], ['prod']],
  ]);
  saysYes(row(1));
  expect(await ask('--app web --latest prod --branch main')).toMatchObject(ending(1, 'web 3 has no pacts'));
});

test('a drop is read from its tag', async () => {
  await start([
    ['3', []],
    ['2', [], ['dropped-provider:shop']],
    ['1', ['shop']],
  ]);
  saysYes();
  expect(await ask('--pacticipant web --version 3 --strict')).toMatchObject(ending(0, 'web 3 no longer uses shop'));
});

test('a pact that was recorded and not published is missed', async () => {
  await start([['2', ['shop']]], { metadata: { handfast: { recording: { providers: ['shop', 'till'] } } } });
  saysYes(row(1));
  expect(await ask('--pacticipant web --version 2')).toMatchObject(
    ending(1, 'made a pact with till, which was not published'),
  );
});

describe("another verifier's pass of a pact with schemas", () => {
  beforeEach(async () => {
    const comments = { handfast: { version: 1, response: [{ at: ['body'], schema: {}, example: 1 }] } };
    await start([['2', ['shop']]], { interactions: [{ description: 'A', comments }] });
    saysYes(row(2));
    reply(/results\/2/, { success: true, verifiedBy: { implementation: 'Pact-JVM' } });
  });

  test('is marked', async () => {
    reply(/^GET \/matrix/, { matrix: [row(2)] });
    expect(await ask('--pacticipant shop --version 10')).toMatchObject(ending(0, 'passed (schemas not checked)'));
    expect((await ask('--pacticipant shop --version 10 --strict')).exitCode).toBe(1);
  });

  test("does not replace Handfast's failure", async () => {
    reply(/^GET \/matrix/, { matrix: [row(2), row(1, false)] });
    const testResults = [{ interactionDescription: 'A', success: false, brokeSchema: true }];
    reply(/results\/1/, { success: false, verifiedBy: { implementation: 'Handfast' }, testResults });
    expect(await ask('--pacticipant shop --version 10')).toMatchObject(ending(1, 'shop 10 failed the pact of web 2'));
  });
});

test('evidence that it will not show is a warning, and unknown under --strict', async () => {
  broker = await FakeBroker.start();
  saysYes();
  expect(await ask('--pacticipant web --version 2')).toMatchObject(ending(0, 'could not be looked for'));
  expect((await ask('--pacticipant web --version 2 --strict')).exitCode).toBe(1);
});

test.each([500, 503, 429])('its yes does not count while it answers %i about the evidence', async (status) => {
  broker = await FakeBroker.start();
  reply(/^GET \/$/, { _links: { 'pb:latest-pact-versions': link('/pacts/latest') } });
  broker.intercept(/^GET \/pacts\/latest/, { status, headers: { 'Retry-After': '0' } });
  saysYes();
  expect(await ask('--app web --version 2')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(`${status}`),
  });
});
