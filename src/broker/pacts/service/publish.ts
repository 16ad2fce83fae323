import { checkName } from '../../../core/gate/names';
import { contentHash } from '../../../core/pact/content-identity';
import { recordingNoteOf, speaksForAll } from '../../../core/pact/recording-note';
import { schemaCoverageOf } from '../../../core/pact/schema-coverage';
import { codedError } from '../../../support/errors';
import { chunksOf } from '../../../support/lists';
import { shellWord } from '../../../support/text';
import { addProviderNames, removeProviderNames } from '../../gate/queries/histories';
import { findPublishedHash, insertPublication, type NewPact } from '../queries/publications';
import { ensureApplication, findApplication, findResemblingApplication } from '../../registry/queries/applications';
import type { VersionKey } from '../../registry/queries/versions';
import type { Session, Store } from '../../database/store';
import type { PactDocument } from '../pact-document';
import type { ContentStatus, Publication, PublishedPact } from '../interface';
import { saveVersion } from '../../registry/service/save-version';
import { announcePublication } from '../../webhooks/service/announce';

type HashedPact = PactDocument & NewPact;
type Details = Omit<Publication, 'pacts'>;

const NO_MERGING =
  'Merging would change a pact that the gate may have answered for already. Publish all the parts in one command.';

export function publish(store: Store, pacts: PactDocument[], details: Details): Promise<Required<PublishedPact>[]> {
  // Hashing is the slow part, so it comes before the lock.
  const hashed = pacts.map((pact) => ({
    ...pact,
    hash: contentHash(pact.json),
    coverage: schemaCoverageOf(pact.json),
    isWhole: speaksForAll(recordingNoteOf(pact.json)),
  }));
  return store.write(async (session) => {
    const published: Required<PublishedPact>[] = [];
    const versions = new Map<string, VersionKey>();
    for (const pact of hashed) {
      const { consumer, provider } = pact;
      await refuseLookalike(session, consumer, pact.source);
      await refuseLookalike(session, provider, pact.source);
      const version =
        versions.get(consumer) ??
        (await saveVersion(session, { ...details, application: consumer }, { bringsPacts: true }));
      versions.set(consumer, version);
      published.push({ consumer, provider, status: await publishOne(session, version, pact, details) });
    }
    for (const [consumer, version] of versions)
      await noteUnpublished(
        session,
        version,
        pacts.filter((pact) => pact.consumer === consumer),
      );
    return published;
  });
}

/** Other tools publish one pact at a time, so what is unpublished now may come in a moment. */
async function noteUnpublished(session: Session, version: VersionKey, pacts: PactDocument[]): Promise<void> {
  const recorded = new Set(pacts.flatMap(({ json }) => recordingNoteOf(json)?.providers ?? []));
  for (const { provider } of pacts) recorded.delete(provider);
  for (const name of recorded) checkName(name, "A provider in the pact's metadata");
  for (const some of chunksOf([...recorded], 1000)) await addProviderNames(session, 'unpublished_pacts', version, some);
  await removeProviderNames(session, version);
}

async function publishOne(
  session: Session,
  version: VersionKey,
  pact: HashedPact,
  { merge, ...details }: Details,
): Promise<ContentStatus> {
  const provider = await ensureApplication(session, pact.provider);

  const publishedHash = await findPublishedHash(session, version, provider.id);
  if (publishedHash !== undefined && publishedHash !== pact.hash) {
    throw codedError(
      'pact-changed',
      `${pact.consumer} ${details.version} already has a pact with ${pact.provider}, and ${pact.source} differs from it. ` +
        'Nothing was published. Publish changed pacts under a new version.' +
        (merge ? `\n${NO_MERGING}` : ''),
    );
  }
  const added = publishedHash === undefined && (await insertPublication(session, version, provider.id, pact));
  await announcePublication(session, { versionId: version.id, providerId: provider.id, isRepeat: !added });
  if (!added) return 'repeated';
  return added.isNewContent ? 'new-content' : 'known-content';
}

/** A pact under a misspelt provider name would never hold the real provider back. */
export async function refuseLookalike(session: Session, name: string, source: string): Promise<void> {
  if (await findApplication(session, name)) return;
  const lookalike = await findResemblingApplication(session, name);
  if (lookalike === undefined) return;
  throw codedError(
    'similar-name',
    `${source} names a new application "${name}", which resembles "${lookalike.name}". Nothing was published.\n` +
      'Correct the name or, if it is another application, create it first: ' +
      `handfast create-or-update-pacticipant --name ${shellWord(name)}`,
  );
}
