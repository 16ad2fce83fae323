import fc from 'fast-check';
import { runBrokerCommand } from '../../scripts/conformance/gate/run-broker-command';
import type { NamedVersion, Retention } from '../../src/broker/maintenance/queries/retention';
import { applyCleanPlan, planClean } from '../../src/broker/maintenance/clean';
import type { Target } from '../../src/core/gate/question';
import { documentOf, refusal, Story } from '../broker/support';
import { DATABASES } from '../support/databases';
import { runs } from '../support/search';
import { open } from './support';

type Named = `${string} ${string}`;

const ALL_OLD: Retention = { since: '9999', keepLast: 1, includeTagged: true };
const DAY_MS = 24 * 60 * 60 * 1000;
const nameOf = ({ application, version }: NamedVersion): Named => `${application} ${version}`;
const nextDay = () => jest.setSystemTime(Date.now() + DAY_MS);

beforeEach(() => {
  const timers = [
    'setTimeout',
    'clearTimeout',
    'setInterval',
    'clearInterval',
    'setImmediate',
    'clearImmediate',
  ] as const;
  jest.useFakeTimers({ doNotFake: [...timers, 'nextTick', 'queueMicrotask', 'performance', 'hrtime'] });
});
afterEach(() => jest.useRealTimers());

async function publishAll(story: Story, versions: string, content = 'A'): Promise<void> {
  for (const version of versions) await story.publish(`web ${version}`, 'shop', content);
}

test('the command keeps what is young, tagged, among the last or lately deployed, and a dry run keeps all', async () => {
  const story = await Story.begin();
  await publishAll(story, '12345');
  await story.version('web 2', { tags: ['prod'] });
  await story.version('web 1', { tags: ['prod'] });
  await story.version('web 3', { tags: ['prod'] });
  await story.deploy('web 4');
  jest.setSystemTime(Date.now() + 100 * DAY_MS);
  await publishAll(story, '67');
  await story.deploy('web 7');
  nextDay();
  const clean = async (...flags: string[]) =>
    (await runBrokerCommand(['clean', '--database', story.database, ...flags])).stdout;
  const toRemove = async (...flags: string[]) =>
    JSON.parse(await clean('--dry-run', '--output=json', ...flags)).versions.map(nameOf);

  expect(await clean()).toBe('There is nothing to remove.\n');
  expect(await toRemove('--keep-last=1')).toEqual(['web 5']);
  expect(await toRemove('--keep-last=1', '--older-than=0')).toEqual(['web 4', 'web 5', 'web 6']);
  expect(await toRemove('--keep-last=3', '--include-tagged')).toEqual(['web 1']);
  expect(await clean('--keep-last=1', '--dry-run')).toContain('Would remove 1 version. Nothing was changed.');
  expect(await clean('--keep-last=1')).toMatch(/web +1 +5 +5\n\nRemoved 1 version\./);
  expect(await story.ask('web 5')).toMatchObject({ deployable: false });
});

test.each(DATABASES)('a removed version comes back only with its pacts, on %s', async (kind) => {
  const story = await Story.on(kind);
  await story.version('web 0');
  await publishAll(story, '12');
  const store = await open(story.database);
  expect((await applyCleanPlan(store, await planClean(store, ALL_OLD))).map(nameOf)).toEqual(['web 0', 'web 1']);

  await story.version('web 0');
  for (const tags of [[], ['rollback']]) {
    await expect(story.version('web 1', { tags })).rejects.toEqual(refusal('version-cleaned', 'Publish them again'));
  }
  await story.publish('web 1', 'shop');
  await story.version('web 1', { tags: ['rollback'] });
  expect(await story.ask('web 1')).toMatchObject({ deployable: null });
});

/** Each version of shop in turn: its branch or #tag if any, with + for a pass and ! or ? for a pact with one provider or another. */
test.each([
  ['the newest pass', '+ + . .', '1 3'],
  ['the first pass on any branch, and the newest on each', 'main+ main+ main+ side+ side main .', '2'],
  ['the first pass with any tag, and the newest with each', '#x #x+ #x+ #x+ #x #x .', '3 5'],
  ['the newest pact with each provider, and the version that dropped it', '! ! ? ? ?', '1 4'],
  ['the predecessor of a version without pacts', '! ! . . main ! .', '1 3 4'],
])('keeps %s', async (_, history, removed) => {
  const story = await Story.begin();
  await story.publish('web 1', 'shop');
  for (const [index, word] of history.split(' ').entries()) {
    const version: Named = `shop ${index + 1}`;
    nextDay();
    await story.version(version, { branch: /^\w+/.exec(word)?.[0], tags: /(?<=#)\w+/.exec(word)?.slice() });
    if (word.endsWith('+')) await story.verify('web 1', version, true);
    if (word.endsWith('!')) await story.publish(version, 'stock');
    if (word.endsWith('?')) await story.publish(version, 'billing');
  }
  const { versions } = await planClean(await open(story.database), ALL_OLD);
  expect(versions.map(({ version }) => version).join(' ')).toBe(removed);
});

describe.each(DATABASES)('%s', (kind) => {
  test('spares what is put to use after the plan, and removes the pacts that nobody has', async () => {
    const story = await Story.on(kind);
    await publishAll(story, '0', 'dropped');
    await publishAll(story, '1234', 'revived');
    await publishAll(story, '5');
    await story.verify('web 1', 'shop 1', true);
    await story.version('shop 2');
    await story.verify('web 0', 'shop 3', false);
    const store = await open(story.database);
    const plan = await planClean(store, ALL_OLD);
    expect(plan.versions.map(nameOf)).toEqual(['web 0', 'web 1', 'web 2', 'web 3', 'web 4', 'shop 1', 'shop 2']);

    await story.release('web 2');
    await story.version('web 3', { branch: 'fix' });
    await story.verify('web 5', 'shop 2', false);
    expect((await applyCleanPlan(store, plan)).map(nameOf)).toEqual(['web 0', 'web 1', 'web 4']);
    const counts = [];
    for (const table of ['contents', 'documents', 'results', 'latest_results'] as const) {
      counts.push((await store.read((session) => session.selectFrom(table).selectAll().execute())).length);
    }
    // shop 3 stays, and so does its failure, with the content that it is about.
    expect(counts).toEqual([3, 2, 3, 3]);
    await story.publish('web 6', 'shop', 'dropped');
    await story.document('shop 3');
    await story.deploy('shop 3');
    expect((await story.ask('web 6')).deployable).toBe(false);
  });

  test('removes the documents and checks that nobody has, and spares a version that gets a document', async () => {
    const story = await Story.on(kind);
    await story.publish('web 1', 'shop', 'dropped');
    await story.publish('web 2', 'shop');
    await story.version('shop 0');
    for (const [version, status] of [204, 200, 200].entries()) {
      await story.document(`shop ${version + 1}`, documentOf(status));
      for (const web of ['web 1', 'web 2'] as const) await story.ask(web, { target: {} });
    }
    const store = await open(story.database);
    const plan = await planClean(store, ALL_OLD);

    await story.document('shop 0');
    expect((await applyCleanPlan(store, plan)).map(nameOf)).toEqual(['web 1', 'shop 1', 'shop 2']);
    for (const table of ['openapi_documents', 'document_checks'] as const) {
      expect(await store.read((session) => session.selectFrom(table).selectAll().execute())).toHaveLength(1);
    }
    expect(await story.ask('web 2', { target: {} })).toMatchObject({ deployable: true });
  });
});

const APPLICATIONS = ['web', 'shop', 'stock'];
const TARGETS: Target[] = [{ tag: 'x' }, { mainBranch: true }, {}];
const LINES = [
  {},
  ...['main', 'side', 'new'].map((providerBranch) => ({ providerBranch })),
  { providerTags: ['x'] },
  { providerTags: ['y'] },
];

const rarely = <T>(...values: T[]) => fc.constantFrom(...values, undefined, undefined, undefined);
const step = fc.record({
  act: fc.constantFrom('publish', 'publish', 'verify', 'verify', 'verify', 'version', 'deploy'),
  application: fc.nat(1),
  /** How many versions back; -1 is a new one. */
  back: fc.constantFrom(-1, -1, -1, 0, 2),
  content: fc.constantFrom('A', 'A', 'B', 'C'),
  passes: fc.constantFrom(true, true, false),
  branch: rarely('main', 'main', 'side'),
  tags: rarely(['x'], ['y']),
});
const histories = fc.noBias(fc.array(step, { minLength: 50, maxLength: 50 }));
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

/** web consumes shop, and shop consumes stock. Gives all versions. */
async function play(story: Story, steps: Step[]): Promise<Named[]> {
  const versions: Named[] = [];
  const pacts: Named[] = [];
  const pick = (among: Named[], name: string, back: number) =>
    among.filter((named) => named.startsWith(name)).at(-1 - back);
  for (const { act, application, back, content, passes, branch, tags } of steps) {
    nextDay();
    const [consumer, provider] = APPLICATIONS.slice(application) as [string, string];
    const name = act === 'verify' || (act === 'deploy' && passes) ? provider : consumer;
    const known = back < 0 ? undefined : pick(versions, name, back);
    const version = known ?? `${name} ${versions.length}`;
    const pact = pick(pacts, consumer, content === 'C' ? 2 : 0);
    if (known === undefined) versions.push(version);
    await story.version(version, { branch, tags });
    if (act === 'deploy') await story.deploy(version);
    if (act === 'verify' && pact) await story.verify(pact, version, passes);
    if (act === 'publish' && !pacts.includes(version)) {
      pacts.push(version);
      await story.publish(version, provider, content);
    }
  }
  return versions;
}

/** Hints are left out, since they may name a version that is removed. */
async function answersAbout(story: Story, kept: Named[]): Promise<unknown[]> {
  const answers = [];
  const latest = [{}, { tag: 'x' }, { tag: 'y' }, { branch: 'side' }].flatMap((line) =>
    ['web', 'shop'].map((application) => ({ application, latest: true, ...line })),
  );
  const selectors = [
    ...kept.map((named) => named.split(' ')).map(([application = '', version]) => ({ application, version })),
    ...latest,
  ];
  for (const [index, selector] of selectors.entries()) {
    for (const target of [{ environment: 'production' }, TARGETS[index % TARGETS.length]!]) {
      answers.push({ ...(await story.broker.askGate({ selectors: [selector], ignore: [], target })), hints: [] });
    }
  }
  const everyPact = [
    { branch: true as const },
    { latest: true },
    { tag: 'x', latest: true },
    { tag: 'y', latest: true },
  ];
  for (const provider of APPLICATIONS.slice(1)) {
    for (const query of [{ selectors: [] }, ...LINES.map((line) => ({ ...line, selectors: everyPact }))]) {
      const pacts = await story.broker.pactsToVerify({ provider, includePending: true, ...query });
      answers.push(pacts.map((pact) => ({ ...pact, publishResult: undefined })));
    }
  }
  return answers;
}

test.each(DATABASES)('on %s, every answer about what is kept stays the same', async (kind) => {
  const numRuns = runs(2);
  let removedInAll = 0;
  const property = fc.asyncProperty(histories, async (steps) => {
    const story = await Story.on(kind);
    const versions = await play(story, steps);
    const store = await open(story.database);
    const plan = await planClean(store, ALL_OLD);
    const kept = versions.filter((version) => !plan.versions.map(nameOf).includes(version));
    const before = await answersAbout(story, kept);
    expect(await applyCleanPlan(store, plan)).toEqual(plan.versions);
    expect(await answersAbout(story, kept)).toEqual(before);
    expect((await planClean(store, ALL_OLD)).versions).toEqual([]);
    removedInAll += plan.versions.length;
  });
  await fc.assert(property, { seed: 5, numRuns, endOnFailure: true });
  expect(removedInAll).toBeGreaterThan(5 * numRuns);
});
