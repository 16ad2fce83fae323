import { HandfastError } from '../../errors';
import { groupBy } from '../../gate/group-by';
import { compareText } from '../../pact/json';
import { findWhereabouts } from '../../store/placements';
import { readDocument, type StoredPact } from '../../store/publications';
import { insertResult } from '../../store/results';
import type { Session, Store } from '../../store/store';
import { checkSelectors } from '../check-selectors';
import type { PactQuery, PactToVerify, VerificationResult } from '../verification';
import { checkBuildUrl, saveVersion } from './save-version';
import { selectPacts } from './select-pacts';

/** Each content once, as its newest selected version sent it, ordered by consumer and then by age. */
export async function pactsToVerify(store: Store, query: PactQuery): Promise<PactToVerify[]> {
  const selectors = checkSelectors(query.selectors, query.providerBranch);
  return store.read(async (session) => {
    const byVersion = new Map((await selectPacts(session, { ...query, selectors })).map((p) => [p.consumer.id, p]));
    const whereabouts = groupBy(await findWhereabouts(session, [...byVersion.keys()]), ({ versionId }) => versionId);
    const newestFirst = [...byVersion.values()].sort((a, b) => b.consumer.id - a.consumer.id);
    const contents = [...groupBy(newestFirst, ({ contentId }) => contentId).values()]
      .reverse()
      .sort(([a], [b]) => compareText(a.consumer.application, b.consumer.application));

    const listed: PactToVerify[] = [];
    for (const pacts of contents) {
      const [newest] = pacts;
      listed.push({
        source: `the pact of ${newest.consumer.application} ${newest.consumer.number} with ${newest.provider}`,
        text: await readDocument(session, newest.documentId),
        consumerVersions: pacts.map(({ consumer }) => ({
          number: consumer.number,
          environments: (whereabouts.get(consumer.id) ?? []).map(({ environment }) => environment).sort(compareText),
        })),
        publishResult: (result) => store.write((writing) => saveResult(writing, newest, result)),
      });
    }
    return listed;
  });
}

async function saveResult(session: Session, pact: StoredPact, result: VerificationResult): Promise<void> {
  const { success, buildUrl, interactions } = result;
  const failed = interactions.find((interaction) => !interaction.success);
  if (success && failed !== undefined) {
    throw new HandfastError('invalid-result', `The result claims success, although "${failed.description}" failed.`);
  }
  checkBuildUrl(buildUrl);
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
    buildUrl,
    interactions,
  });
}
