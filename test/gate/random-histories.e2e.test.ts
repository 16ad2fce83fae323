import fc from 'fast-check';
import type { GateQuestion } from '../../src/core/gate/question';
import { HandfastError } from '../../src/support/errors';
import { BROKERS, documentOf, pactOf, Story } from '../broker/support';
import { runs, seedOr } from '../support/search';
import { Model } from './model';

const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const application = fc.constantFrom('web', 'shop', 'bank');
const version = fc.constantFrom('1', '2', '3');
const branch = fc.constantFrom('main', 'master', 'topic');
// A first tag becomes the branch however long a history takes to play.
process.env.PACT_BROKER_USE_FIRST_TAG_AS_BRANCH_TIME_LIMIT = '3600';

const tag = fc.constantFrom('prod', 'prod', 'main');
const environment = fc.constantFrom('production', 'production', 'test');

const step = fc.record({
  action: fc.constantFrom(
    ...(['publish', 'publish', 'verify', 'verify', 'verify', 'verify', 'save', 'document'] as const),
    ...(['deploy', 'deploy', 'undeploy', 'release', 'end-support', 'drop'] as const),
  ),
  application,
  version,
  provider: application,
  alsoRecorded: fc.option(application, { nil: undefined, freq: 2 }),
  content: fc.constantFrom('A', 'B'),
  pactIndex: fc.nat(),
  success: fc.constantFrom(true, true, false),
  ownTests: maybe(fc.record({ success: fc.boolean() })),
  branch: maybe(branch),
  tag: maybe(tag),
  environment,
  instance: maybe(fc.constant('eu')),
});
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

const conditions = fc.oneof(
  { weight: 4, arbitrary: fc.record({ version }) },
  fc.record({ latest: fc.boolean(), tag, branch }, { requiredKeys: [] }),
  fc.record({ latest: fc.boolean(), mainBranch: fc.boolean() }),
);
const question: fc.Arbitrary<GateQuestion> = fc.record({
  selectors: fc.array(
    fc.tuple(application, conditions).map(([name, rest]) => ({ application: name, ...rest })),
    { minLength: 1, maxLength: 2 },
  ),
  ignore: fc.oneof(
    { weight: 2, arbitrary: fc.constant([]) },
    fc.tuple(fc.record({ application, version: maybe(version) })),
  ),
  target: fc.oneof(
    { weight: 3, arbitrary: fc.record({ environment }) },
    fc.record({ tag }),
    fc.constant({ mainBranch: true }),
    fc.constant({}),
  ),
});

async function orRefused<T>(attempt: Promise<T>): Promise<T | 'refused'> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof HandfastError) return 'refused';
    throw error;
  }
}

/** Plays a step on both, and expects the broker to refuse exactly what the model cannot do. */
async function play(story: Story, model: Model, step: Step): Promise<void> {
  const { action, application, version, provider, content, branch, tag, environment, instance } = step;
  const tags = tag === undefined ? [] : [tag];
  const known = model.find(application, version);
  const expectDone = async (attempt: Promise<unknown>, isPossible: boolean) =>
    expect((await orRefused(attempt)) !== 'refused').toBe(isPossible);

  if (action === 'save') {
    model.save(application, version, branch, tag);
    await story.version(`${application} ${version}`, { branch, tags });
  } else if (action === 'publish') {
    const isPossible = (known?.pacts.get(provider) ?? content) === content;
    const providers = [provider, step.alsoRecorded ?? provider];
    const pacts = [pactOf(application, provider, content, { metadata: { handfast: { recording: { providers } } } })];
    await expectDone(story.broker.publish({ version, pacts, branch, tags }), isPossible);
    if (!isPossible) return;
    const saved = model.save(application, version, branch, tag);
    saved.pacts.set(provider, content);
    saved.dropped.delete(provider);
    for (const name of providers) saved.recorded.add(name);
    model.applications.add(provider);
  } else if (action === 'drop') {
    const isPossible = known !== undefined && model.lacks(known).includes(provider);
    await expectDone(story.broker.dropProvider({ consumer: application, provider, version }), isPossible);
    if (isPossible) known.dropped.add(provider);
  } else if (action === 'document') {
    const { success: documentFits, ownTests } = step;
    const isPossible = (known?.documentFits ?? documentFits) === documentFits;
    const text = documentOf(documentFits ? 200 : 204);
    await expectDone(story.document(`${application} ${version}`, text, { branch, tags, ownTests }), isPossible);
    if (!isPossible) return;
    const passedOwnTests = ownTests?.success ?? known?.passedOwnTests;
    Object.assign(model.save(application, version, branch, tag), { documentFits, passedOwnTests });
  } else if (action === 'verify') {
    const pacts = model.versions.flatMap((consumer) => [...consumer.pacts.keys()].map((name) => ({ consumer, name })));
    const pact = pacts[step.pactIndex % pacts.length];
    if (pact === undefined) return;
    const { consumer, name } = pact;
    model.report(consumer, model.save(name, version, branch, tag), step.success);
    const labels = { providerBranch: branch, providerTags: tags };
    await story.verify(`${consumer.application} ${consumer.number}`, `${name} ${version}`, step.success, labels);
  } else {
    const isDeployment = action === 'deploy' || action === 'undeploy';
    const slot = [application, environment, isDeployment ? `instance ${instance}` : `release ${version}`].join();
    const place = { application, version, environment, instance };
    if (action === 'undeploy') await expectDone(story.broker.recordUndeployment(place), model.live.delete(slot));
    else if (action === 'end-support')
      await expectDone(story.broker.recordSupportEnded(place), model.live.delete(slot));
    else {
      await expectDone(story.broker[isDeployment ? 'recordDeployment' : 'recordRelease'](place), known !== undefined);
      if (known !== undefined) model.live.set(slot, { environment, version: known });
    }
  }
}

/** The rules are the same code everywhere, so the dearer brokers get fewer histories, and other ones. */
const RUNS = {
  sqlite: { seed: seedOr(7), numRuns: runs(15) },
  postgres: { seed: seedOr(8), numRuns: runs(16) },
  http: { seed: seedOr(9), numRuns: runs(2) },
};

test.each(BROKERS)('the gate on %s agrees with a plain model over random histories', async (kind) => {
  const seen: Record<string, number> = {};
  const history = fc.array(step, { minLength: 10, maxLength: 60, size: 'max' });
  const questions = fc.array(question, { minLength: 25, maxLength: 25 });

  await fc.assert(
    fc.asyncProperty(history, questions, async (steps, asked) => {
      const story = await Story.on(kind);
      const model = new Model();
      for (const each of steps) await play(story, model, each);
      for (const each of asked) {
        const answer = await orRefused(story.broker.askGate(each));
        const verdict = answer === 'refused' ? answer : answer.deployable;
        expect({ question: each, verdict }).toEqual({ question: each, verdict: model.verdict(each) });
        if (answer !== 'refused' && answer.rows.length > 0) seen[String(verdict)] = (seen[String(verdict)] ?? 0) + 1;
      }
    }),
    RUNS[kind],
  );

  // Histories that seldom led to one of the verdicts would prove little.
  for (const verdict of ['true', 'false', 'null']) expect(seen[verdict]).toBeGreaterThan(RUNS[kind].numRuns * 0.4);
});
