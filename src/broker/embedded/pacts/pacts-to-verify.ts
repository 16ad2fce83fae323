import { groupBy } from '../../../group-by';
import { compareText } from '../../../pact/json';
import { findApplication } from '../../../store/applications';
import { findWhereabouts } from '../../../store/placements';
import { readDocument, type StoredPact } from '../../../store/publications';
import { insertResult } from '../../../store/results';
import type { Session, Store } from '../../../store/store';
import { checkQuery } from '../../check-query';
import { checkResult } from '../../check-result';
import type { PactQuery, PactToVerify, VerificationResult } from '../../verification';
import { findWipPacts, whyPending } from './pending';
import { saveVersion } from '../registry/save-version';
import { selectPacts } from './select-pacts';

/** Each content once, as its newest selected version sent it, ordered by consumer and then by age. */
export async function pactsToVerify(store: Store, asked: PactQuery): Promise<PactToVerify[]> {
  const query = checkQuery(asked);
  return store.read(async (session) => {
    const provider = await findApplication(session, query.provider);
    if (provider === undefined) return [];
    const selected = await selectPacts(session, provider, query);
    const wip = await findWipPacts(session, provider, query, selected);
    const byVersion = new Map([...selected, ...wip].map((pact) => [pact.consumer.id, pact]));
    const whereabouts = groupBy(await findWhereabouts(session, [...byVersion.keys()]), ({ versionId }) => versionId);
    const newestFirst = [...byVersion.values()].sort((a, b) => b.consumer.id - a.consumer.id);
    const contents = [...groupBy(newestFirst, ({ contentId }) => contentId).values()]
      .reverse()
      .sort(([a], [b]) => compareText(a.consumer.application, b.consumer.application));

    const listed: PactToVerify[] = [];
    for (const pacts of contents) {
      const [newest] = pacts;
      const name = `pact of ${newest.consumer.application} ${newest.consumer.number} with ${newest.provider}`;
      const isWip = wip.includes(newest);
      const excuse = await whyPending(session, newest, query, isWip);
      listed.push({
        source: `the ${name}`,
        text: await readDocument(session, newest.documentId),
        consumerVersions: pacts.map(({ consumer }) => ({
          number: consumer.number,
          environments: (whereabouts.get(consumer.id) ?? []).map(({ environment }) => environment).sort(compareText),
        })),
        pending: excuse !== undefined,
        notices: excuse === undefined ? [] : [`The ${name} ${excuse}, so its failure does not fail the build.`],
        publishResult: (result) => store.write((writing) => saveResult(writing, newest, result, isWip)),
      });
    }
    return listed;
  });
}

async function saveResult(
  session: Session,
  pact: StoredPact,
  result: VerificationResult,
  isWip: boolean,
): Promise<void> {
  const { success, buildUrl, interactions } = result;
  checkResult(result);
  const version = await saveVersion(session, {
    application: pact.provider,
    version: result.providerVersion,
    branch: result.providerBranch,
    tags: result.providerTags,
  });
  await insertResult(session, {
    contentId: pact.contentId,
    providerVersionId: version.id,
    success,
    isWip,
    buildUrl,
    interactions,
  });
}
