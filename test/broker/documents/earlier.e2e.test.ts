import { writeFileSync } from 'node:fs';
import { checker } from '../../../src/broker/documents/checker';
import { comparisonOf } from '../../../src/broker/documents/comparison';
import { explain, run } from '../../gate/support';
import { content, object, STRING } from '../../openapi/documents';
import { BROKERS, documentOf, pactOf, scratchFile, Story } from '../support';

function answering(meta: object, rest: object = {}): string {
  const get = { responses: { 200: content(object({ meta }, { required: ['meta'] })) } };
  return documentOf(200, { paths: { '/': { get } }, ...rest });
}

// The pact reads meta.note. One document promises it, and the others leave it undecided.
const NOTED = object({ note: STRING }, { required: ['note'] });
const SURE = answering(NOTED);
const vague = (version = '1') => answering({ type: 'object' }, { info: { title: 'Vague', version } });

async function publishPact(story: Story, consumer = 'web'): Promise<void> {
  const response = { status: 200, body: { meta: { note: 'a' } } };
  const interactions = [{ description: 'A', request: { method: 'GET', path: '/' }, response }];
  await story.broker.publish({
    version: '1',
    branch: 'main',
    pacts: [pactOf(consumer, 'shop', 'A', { interactions })],
  });
}

/** web 1 is in production. shop 1 has the sure document, and shop 2 and 3 have vague ones. */
async function begin(story: Story): Promise<Story> {
  await publishPact(story);
  await story.deploy('web 1');
  await story.document('shop 1', SURE, { branch: 'main', tags: ['prod'] });
  await story.document('shop 2', vague('2'));
  await story.document('shop 3', vague('3'));
  return story;
}

async function verdictOf(story: Story, ...question: Parameters<Story['ask']>): Promise<boolean | null> {
  return (await story.ask(...question)).deployable;
}

afterEach(() => jest.restoreAllMocks());

describe.each(BROKERS)('on %s', (kind) => {
  test('an undecided finding blocks only if it is new for a live version', async () => {
    const story = await begin(await Story.on(kind));
    const both = async () => [await verdictOf(story, 'shop 3'), await verdictOf(story, 'shop 3', { strict: true })];
    expect(await both()).toEqual([true, null]);

    await story.deploy('shop 1');
    expect(await both()).toEqual([false, false]);
    const answer = await story.ask('shop 3');
    expect(answer.rows).toMatchObject([{ status: 'failed', check: { newUndecided: 1, against: ['1'] } }]);
    expect(explain(answer)).toMatch(/failed \(document check, 1 undecided, 1 of them new\)[^]*New, and undecided: /);

    await story.deploy('shop 2', 'production', 'canary');
    expect(await both()).toEqual([false, false]);
    expect([await verdictOf(story, 'shop 2'), await verdictOf(story, 'web 1')]).toEqual([true, true]);

    await story.deploy('shop 2');
    expect(await both()).toEqual([true, null]);
    expect(explain(await story.ask('shop 3', { strict: true }))).toMatch(
      /not enough[^]*no pass with undecided findings/,
    );
  });

  test('check compares each pact with the document that its consumer meets', async () => {
    const story = await begin(await Story.on(kind));
    const file = scratchFile('openapi.json');
    writeFileSync(file, vague());
    const check = async (flags = '') => {
      const { stdout, stderr } = await run(story, `check ${file} --provider shop -o json ${flags}`.trim());
      const { outcome, pacts } = JSON.parse(stdout);
      return { outcome, stderr, against: pacts.map((pact: { against: string[] }) => pact.against.join()).sort() };
    };
    expect(await check()).toMatchObject({ outcome: 'passed', stderr: expect.stringContaining('no earlier document') });

    await story.version('shop 0');
    await story.deploy('shop 0', 'production', 'without a document');
    await story.deploy('shop 2');
    await story.deploy('shop 1', 'test');
    expect(await check()).toMatchObject({ outcome: 'passed', against: ['shop 2 (in production)'] });

    await publishPact(story, 'app');
    expect(await check()).toMatchObject({ outcome: 'failed', against: ['shop 1 (in test)', 'shop 2 (in production)'] });
    expect(await check('--environment production')).toMatchObject({ outcome: 'passed' });
    expect(await check(`--against ${file}`)).toMatchObject({ outcome: 'passed', against: [file, file] });
  });
});

test('a merge follows the newest document on the main branch, and a tag the newest with it', async () => {
  const story = await begin(await Story.begin());
  await story.version('web 1', { tags: ['prod'] });
  const merge = { target: { mainBranch: true } };
  expect(await verdictOf(story, 'shop 3', merge)).toBe(false);
  expect(await verdictOf(story, 'shop 3', { target: { tag: 'prod' } })).toBe(false);
  expect(await verdictOf(story, 'shop 3', { target: {} })).toBe(true);
  await story.version('shop 4', { branch: 'main' });
  expect(await verdictOf(story, 'shop 3', merge)).toBe(false);
  await story.document('shop 4', vague('4'));
  expect(await verdictOf(story, 'shop 3', merge)).toBe(true);
});

test('no hint names a version with a new undecided finding', async () => {
  const story = await begin(await Story.begin());
  await story.deploy('shop 1');
  await story.verify('web 1', 'shop 1', false);
  expect((await story.ask('web 1')).hints).toMatchObject([{ kind: 'none' }]);
});

test('a passed replay is full evidence beside an old undecided finding, but not beside a new one', async () => {
  const story = await begin(await Story.begin());
  await story.verify('web 1', 'shop 3', true);
  await story.deploy('shop 2');
  expect(await verdictOf(story, 'shop 3', { strict: true })).toBe(true);
  await story.deploy('shop 1');
  expect(await verdictOf(story, 'shop 3')).toBe(false);
});

test.each([
  [['unlisted-error-status'], true, true],
  [['unlisted-error-status'], undefined, false],
  [['unlisted-error-status', 'field-removed'], true, false],
])('the errors %j and the replay %s give %s', async (codes, replay, deployable) => {
  const story = await begin(await Story.begin());
  if (replay) await story.verify('web 1', 'shop 2', replay);
  const found = { message: 'm', consumer: 'web', interaction: 'A', pactPlace: 'p', documentPlace: 'd' };
  const findings = codes.map((code) => ({ ...found, code, severity: 'error' as const }));
  const comparison = comparisonOf(findings, [{ kind: 'http' }]);
  jest.spyOn(checker, 'run').mockResolvedValueOnce({ type: 'compared', comparison });
  expect(await verdictOf(story, 'shop 2')).toBe(deployable);
});

test("a row's link leads to the same comparison, as JSON and as a page", async () => {
  const story = await begin(await Story.on('http'));
  await story.deploy('shop 1');
  const url = (await story.ask('shop 2')).rows[0]!.check!.url!;
  const json = async (address: string) => (await fetch(address)).json();
  const page = async (address: string) => (await fetch(address, { headers: { Accept: 'text/html' } })).text();
  expect(await json(url)).toMatchObject({ verdict: 'failed', against: ['1'], findings: [{ isNew: true }] });
  expect(await page(url)).toMatch(/undecided and new[^]*class="chip">new</);

  const alone = url.replace(/\?.*/, '');
  expect(await json(`${alone}?against=2`)).toMatchObject({ verdict: 'passed', findings: [{ isNew: false }] });
  expect(await page(`${alone}?against=3`)).toContain('class="chip">not new<');
  expect(await page(alone)).toMatch(/no finding is known to be new[^]*\?against=1">production</);
  expect((await fetch(`${alone}?against=9`)).status).toBe(404);
  expect((await fetch(`${url}${'&against=1'.repeat(200)}`)).status).toBe(400);
});

test("a server takes a document that is larger than GitHub's, and gives it back", async () => {
  const story = await begin(await Story.on('http'));
  const text = answering(NOTED, { 'x-filler': 'word '.repeat(3 * 2 ** 20) });
  await story.document('shop 4', text);
  expect(await verdictOf(story, 'shop 4')).toBe(true);
  expect((await story.broker.findProviderContract('shop', '4'))?.length).toBe(text.length);
});
