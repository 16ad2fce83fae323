// Pipelines that deploy on each yes, in a world that knows what every version really needs and gives.
import fc from 'fast-check';
import { pactOf, Story } from '../broker/support';
import { runs, seedOr } from '../support/search';

const PROVIDERS = ['shop', 'bank'];
const FEATURES = ['A', 'B'];
const provider = fc.constantFrom(...PROVIDERS);

const build = fc.oneof(
  fc.record({
    app: fc.constantFrom('web', 'kiosk'),
    needs: fc.dictionary(provider, fc.constantFrom(...FEATURES), { minKeys: 1, noNullPrototype: true }),
    // A partial run writes nothing, and a publication may lose a file or all of them.
    lost: fc.oneof({ weight: 2, arbitrary: fc.constant([]) }, fc.subarray(PROVIDERS)),
    branch: fc.constantFrom('main', 'main', 'topic'),
  }),
  fc.record({ app: provider, gives: fc.oneof(fc.constant(FEATURES), fc.subarray(FEATURES)) }),
  fc.record({ rollBack: fc.nat() }),
);

test('no yes leaves a live pair that fails or has no evidence, and with all evidence there is no needless no', async () => {
  const seen = { yes: 0, no: 0, lost: 0 };
  await fc.assert(
    fc.asyncProperty(fc.array(build, { minLength: 15, maxLength: 30 }), async (builds) => {
      const story = await Story.on('sqlite');
      const [versions, live] = [[], new Map()];
      const isProven = (consumer, name, giver) =>
        !consumer.lost.includes(name) && giver?.gives.includes(consumer.needs[name]) === true;

      for (const [index, step] of builds.entries()) {
        let version =
          'rollBack' in step ? versions[step.rollBack % versions.length] : { ...step, number: String(index) };
        if (version === undefined) continue;
        if ('needs' in step) {
          // Of an application's very first version nothing can be known until it publishes.
          if (!versions.some(({ app }) => app === step.app)) version = { ...version, lost: [] };
          const providers = Object.keys(step.needs);
          const metadata = { handfast: { recording: { providers, whole: true } } };
          const pacts = providers
            .filter((name) => !version.lost.includes(name))
            .map((name) => pactOf(step.app, name, step.needs[name], { metadata }));
          const details = { version: version.number, branch: step.branch };
          await (pacts.length > 0
            ? story.broker.publish({ ...details, pacts })
            : story.version(`${step.app} ${index}`, details));
        } else if ('gives' in step) await story.version(`${step.app} ${index}`, { branch: 'main' });
        if (!('rollBack' in step)) versions.push(version);

        const next = new Map(live).set(version.app, version);
        const pairs = [...next.values()]
          .flatMap((consumer) =>
            Object.keys(consumer.needs ?? {}).map((name) => ({ consumer, name, giver: next.get(name) })),
          )
          .filter(({ consumer, giver }) => consumer === version || giver === version);
        for (const { consumer, name, giver } of pairs.filter(
          ({ consumer, name, giver }) => giver && !consumer.lost.includes(name),
        ))
          await story.verify(
            `${consumer.app} ${consumer.number}`,
            `${name} ${giver.number}`,
            isProven(consumer, name, giver),
          );

        const { deployable } = await story.ask(`${version.app} ${version.number}`);
        expect(deployable === true).toBe(pairs.every(({ consumer, name, giver }) => isProven(consumer, name, giver)));
        seen[deployable ? 'yes' : 'no'] += 1;
        if (pairs.some(({ consumer, name }) => consumer.lost.includes(name))) seen.lost += 1;
        if (!deployable) continue;
        await story.deploy(`${version.app} ${version.number}`);
        live.set(version.app, version);
      }
    }),
    { seed: seedOr(3), numRuns: runs(15) },
  );
  expect(Math.min(seen.yes, seen.no, seen.lost)).toBeGreaterThan(10);
});
