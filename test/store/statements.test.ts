import { sql } from 'kysely';
import { withSharedTransactions } from '../../src/broker/database/batches';
import { ensureApplication, listApplications } from '../../src/broker/registry/queries/applications';
import { embeddedBroker } from '../../src/broker/embedded-broker';
import type { Session, Store } from '../../src/broker/database/store';
import { pactOf } from '../broker/support';
import { DATABASE, newDatabase } from '../support/databases';
import { open } from './support';

/** The statements of a publication of so many pacts, and of a no with as many blockers and their hints. */
async function statementsFor(count: number) {
  const store = await open(await newDatabase(DATABASE));
  const plugin = {
    transformQuery: ({ node }) => node,
    transformResult: async ({ result }) => (executed++, result),
  };
  let executed = 0;
  const counted =
    <T>(work: (session: Session) => Promise<T>) =>
    (session: Session) =>
      work(session.withPlugin(plugin));
  const counting: Store = {
    ...store,
    read: (work) => store.read(counted(work)),
    write: (work) => store.write(counted(work)),
  };
  const broker = embeddedBroker(counting);
  const providers = Array.from({ length: count }, (_, index) => `provider-${'x'.repeat(index)}`);
  const cost = async (work: () => Promise<unknown>) => {
    executed = 0;
    await work();
    return executed;
  };

  const publishing = await cost(() =>
    broker.publish({ version: '1', branch: 'main', pacts: providers.map((name) => pactOf('web', name)) }),
  );
  for (const provider of providers) {
    const [pact] = await broker.pactsToVerify({ provider, selectors: [] });
    await pact?.publishResult({ providerVersion: '1', success: false, interactions: [] });
    await pact?.publishResult({ providerVersion: '2', success: true, interactions: [] });
    await broker.recordDeployment({ application: provider, version: '1', environment: 'production' });
  }
  const question = {
    selectors: [{ application: 'web', version: '1' }],
    ignore: [],
    target: { environment: 'production' },
  };
  return {
    publishing,
    asking: await cost(async () => expect((await broker.askGate(question)).hints.length).toBeGreaterThan(0)),
  };
}

test('the number of statements grows with neither the pacts nor the blockers', async () => {
  const [few, many] = [await statementsFor(2), await statementsFor(6)];
  expect(few.publishing).toBeGreaterThan(0);
  expect(many).toEqual(few);
});

test('work that arrives together shares a transaction, and a refusal takes nothing with it but its own changes', async () => {
  const store = await open(await newDatabase(DATABASE));
  const transactions = jest.spyOn(store, 'write');
  const shared = withSharedTransactions(store);
  const add = (name: string) =>
    shared.write(async (session) => {
      await ensureApplication(session, name);
      if (name === 'refused') throw new Error(name);
    });
  await Promise.all(['a', 'b', 'c'].map(add));
  expect(transactions).toHaveBeenCalledTimes(1);
  const outcomes = await Promise.allSettled(['d', 'refused', 'e'].map(add));
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  const [failed, names] = await Promise.allSettled([
    shared.read((session) => sql`select nothing`.execute(session)),
    shared.read(listApplications),
  ]);
  expect(failed.status).toBe('rejected');
  expect(names).toMatchObject({ value: ['a', 'b', 'c', 'd', 'e'].map((name) => ({ name })) });
});
