import { compareText } from '../../../support/json';
import { groupBy } from '../../../support/lists';
import type { Session, Store } from '../../database/store';
import { findApplication, type Application } from '../../registry/queries/applications';
import { findLiveEnvironments } from '../../registry/queries/deployments';
import { checkQuery } from '../checks';
import { readPactText, type StoredPact } from '../queries/publications';
import { withIdsOfTwins } from '../test-results';
import type { ConsumerVersion, PactQuery, PactToVerify } from '../verification';
import { findWipPacts, whyPending } from './pending';
import { saveResult } from './results';
import { selectPacts } from './select-pacts';

export interface SelectedContent {
  /** That of the newest selected version. */
  pact: StoredPact;
  /** Such as "pact of web 1 with shop". */
  name: string;
  /** Newest first. */
  versions: (ConsumerVersion & { id: number })[];
  isWip: boolean;
  /** Why its failure does not fail the build, if it is pending. */
  pendingReason?: string;
}

export async function pactsToVerify(store: Store, asked: PactQuery): Promise<PactToVerify[]> {
  const query = checkQuery(asked);
  return store.read(async (session) => {
    const provider = await findApplication(session, query.provider);
    if (provider === undefined) return [];
    const listed: PactToVerify[] = [];
    for (const { pact, name, versions, isWip, pendingReason } of await selectContents(session, provider, query)) {
      const subject = { pact, isWip, consumerVersionIds: versions.map(({ id }) => id) };
      const text = await readPactText(session, pact.documentId);
      listed.push({
        source: `the ${name}`,
        text,
        consumerVersions: versions.map(({ number, environments }) => ({ number, environments })),
        pending: pendingReason !== undefined,
        notices: pendingReason === undefined ? [] : [pendingReason],
        async publishResult(result) {
          const interactions = withIdsOfTwins(result.interactions, text);
          await store.write((writing) => saveResult(writing, subject, { ...result, interactions }));
        },
      });
    }
    return listed;
  });
}

/** Each content once, ordered by consumer and then by age. No pact's text is read. */
export async function selectContents(
  session: Session,
  provider: Application,
  query: PactQuery,
): Promise<SelectedContent[]> {
  const selected = await selectPacts(session, provider, query);
  const wip = await findWipPacts(session, provider, query, selected);
  const byVersion = new Map([...selected, ...wip].map((pact) => [pact.consumer.id, pact]));
  const environmentsOf = groupBy(
    await findLiveEnvironments(session, [...byVersion.keys()]),
    ({ versionId }) => versionId,
  );
  const newestFirst = [...byVersion.values()].sort((a, b) => b.consumer.id - a.consumer.id);
  const groups = [...groupBy(newestFirst, ({ contentId }) => contentId).values()]
    .reverse()
    .sort(([a], [b]) => compareText(a.consumer.application, b.consumer.application));

  const contents: SelectedContent[] = [];
  for (const pacts of groups) {
    const [pact] = pacts;
    const name = `pact of ${pact.consumer.application} ${pact.consumer.number} with ${pact.provider}`;
    const isWip = wip.includes(pact);
    const isLive = pacts.some(({ consumer }) => environmentsOf.has(consumer.id));
    const cause = isLive ? undefined : await whyPending(session, pact, query, isWip);
    const versions = pacts.map(({ consumer: { id, number } }) => ({
      id,
      number,
      environments: (environmentsOf.get(id) ?? []).map(({ environment }) => environment).sort(compareText),
    }));
    const pendingReason = cause && `The ${name} ${cause}, so its failure does not fail the build.`;
    contents.push({ pact, name, versions, isWip, pendingReason });
  }
  return contents;
}
