import fc from 'fast-check';
import { openStore } from '../../src/broker/database/open-store';
import type { Store } from '../../src/broker/database/store';
import { embeddedGate } from '../../src/broker/gate/service';
import { BROKERS, Story } from '../broker/support';
import { runs, seedOr } from '../support/search';
import { explain, run } from './support';

describe.each(BROKERS)('following a hint on %s', (kind) => {
  test('a consumer learns which provider version to deploy first, preferring the main branch', async () => {
    const story = await Story.on(kind);
    await story.publish('web 1', 'shop');
    await story.verify('web 1', 'shop 10', false, { providerBranch: 'main' });
    await story.verify('web 1', 'shop 11', true, { providerBranch: 'main' });
    await story.verify('web 1', 'shop 12', true, { providerBranch: 'topic' });
    await story.verify('web 1', 'shop 13', true, { providerBranch: 'main' });
    await story.verify('web 1', 'shop 13', false);
    expect(explain(await story.ask('web 1'))).toContain(
      'shop is not in production.\nshop 11 has passed with this web, and can go to production now. Deploy it first, and this becomes a yes.',
    );
    await story.deploy('shop 10');
    expect(explain(await story.ask('web 1'))).toContain(
      'Deploy it first, in place of shop 10, and this becomes a yes.',
    );
    await story.deploy('shop 11');
    expect((await story.ask('web 1')).deployable).toBe(true);
  });

  test('a provider learns which newer consumer version it has passed, and what stands in the way of that', async () => {
    const story = await Story.on(kind);
    await story.publish('web 1', 'shop', 'A', { branch: 'main' });
    await story.publish('web 2', 'shop', 'B', { branch: 'topic' });
    await story.verify('web 1', 'shop 10', true);
    await story.verify('web 1', 'shop 11', false);
    await story.deploy('web 1');
    await story.deploy('shop 10');
    const advice = async () => explain(await story.ask('shop 11'));
    const follow = async () =>
      (await run(story, /handfast (can-i-deploy .* production)/.exec(await advice())?.[1] ?? '')).exitCode;
    expect(await advice()).toContain('The change is in shop: shop 10, which is in production, has passed');

    await story.verify('web 2', 'shop 11', true);
    expect(await advice()).toContain(
      'web 2 (not on its main branch) has passed with this shop, but neither can go first.',
    );
    expect(await follow()).toBe(0);

    await story.verify('web 2', 'shop 10', true);
    await story.publish('web 2', 'bank');
    expect(await advice()).toContain('but is itself kept out of production by bank (not there).');
    expect(await follow()).toBe(1);

    await story.verify('web 2', 'bank 5', true);
    await story.deploy('bank 5');
    expect(await advice()).toContain('Deploy it first, in place of web 1, and this becomes a yes.');
    await story.deploy('web 2');
    expect((await story.ask('shop 11')).deployable).toBe(true);
  });
});

test('an old release blocks until its support ends, and the hint has that command', async () => {
  const story = await Story.begin();
  await story.publish('ios 1', 'shop', 'A');
  await story.publish('ios 2', 'shop', 'B');
  await story.verify('ios 1', 'shop 11', false);
  for (const shop of ['shop 10', 'shop 11'] as const) await story.verify('ios 2', shop, true);
  await story.deploy('shop 10');
  await story.release('ios 1', 'test');
  await story.deploy('ios 1');
  expect(explain(await story.ask('shop 11'))).not.toContain('record-support-ended');

  await story.deploy('ios 2');
  await story.release('ios 1');
  const advice = explain(await story.ask('shop 11'));
  expect(advice).toContain('Once it has taken over from ios 1, this becomes a yes.');
  await run(story, /handfast (record-support-ended .* production)/.exec(advice)?.[1] ?? '');
  expect((await story.ask('shop 11')).deployable).toBe(true);
});

test('promises no yes while another counterpart blocks as well', async () => {
  const story = await Story.begin();
  for (const provider of ['bank', 'shop']) await story.publish('web 1', provider);
  await story.verify('web 1', 'shop 10', true);
  expect(explain(await story.ask('web 1'))).toContain('Deploy it first, and shop no longer blocks.');
});

test('says how far it looked when there are too many versions to look at all', async () => {
  const story = await Story.begin();
  await story.version('shop 10');
  for (let number = 0; number <= 101; number += 1) await story.publish(`web ${number}`, 'shop');
  await story.deploy('web 0');
  expect(explain(await story.ask('shop 10'))).toContain('None of the 100 newest candidates of web');
});

test('a yes takes as many statements with six counterparts as with one', async () => {
  const story = await Story.begin();
  const store = await openStore(story.database, { create: false });
  let statements = 0;
  const counting: Store = {
    ...store,
    read: (work) =>
      store.read((session) =>
        work(
          session.withPlugin({
            transformQuery: ({ node }) => node,
            transformResult: async ({ result }) => ((statements += 1), result),
          }),
        ),
      ),
  };
  const counts = [];
  for (const provider of ['shop', 'bank', 'mail', 'post', 'stock', 'tax']) {
    await story.publish('web 1', provider);
    await story.verify('web 1', `${provider} 1`, true);
    await story.deploy(`${provider} 1`);
    statements = 0;
    const selectors = [{ application: 'web', version: '1' }];
    const { deployable } = await embeddedGate(counting).askGate({
      selectors,
      ignore: [],
      target: { environment: 'production' },
    });
    counts.push([deployable, statements]);
  }
  await store.close();
  expect(counts).toEqual(Array(6).fill([true, 12]));
});

test('every hint is true, among three applications that may all consume each other', async () => {
  const NAMES = ['web', 'shop', 'bank'];
  const versions = NAMES.flatMap((name) => [1, 2, 3].map((number) => `${name} ${number}` as const));
  const pacts = versions.flatMap((consumer) =>
    NAMES.filter((name) => !consumer.startsWith(name)).map((provider) => ({ consumer, provider })),
  );
  const outcome = fc.constantFrom(true, true, true, false, undefined);
  const pact = fc.option(fc.tuple(outcome, outcome, outcome), { freq: 3 });
  const seen = new Set<string>();

  await fc.assert(
    fc.asyncProperty(fc.array(pact, { minLength: pacts.length, maxLength: pacts.length }), async (outcomes) => {
      const story = await Story.begin();
      for (const version of versions) await story.version(version);
      for (const name of NAMES) await story.deploy(`${name} 1`);
      for (const [index, { consumer, provider }] of pacts.entries()) {
        if (outcomes[index]) await story.publish(consumer, provider, consumer);
        for (const [number, success] of (outcomes[index] ?? []).entries()) {
          if (success !== undefined) await story.verify(consumer, `${provider} ${number + 1}`, success);
        }
      }
      for (const asked of versions) {
        const { hints, question } = await story.ask(asked);
        for (const hint of hints) {
          seen.add(hint.kind);
          if (hint.kind === 'none') continue;
          const { application, version } = hint;
          expect((await story.ask(`${application} ${version}`)).deployable === true).toBe(hint.kind === 'deploy-first');
          if (hint.kind === 'deploy-together') {
            const selectors = [...question.selectors, { application, version }];
            expect((await story.ask(asked, { selectors })).deployable).toBe(true);
          }
          await story.deploy(`${application} ${version}`);
          expect((await story.ask(asked)).hints).toHaveLength(hints.length - 1);
          await story.deploy(`${application} 1`);
        }
      }
    }),
    { seed: seedOr(3), numRuns: runs(2) },
  );
  expect([...seen].sort()).toEqual(['blocked', 'deploy-first', 'deploy-together', 'none']);
});
