import { checkName, resemblanceKey } from '../../../core/gate/names';
import { contentHash } from '../../../core/pact/content-identity';
import { recordingNoteOf, speaksForAll } from '../../../core/pact/metadata';
import { schemaCoverageOf } from '../../../core/pact/schema-coverage';
import { codedError } from '../../../support/errors';
import { chunksOf, groupBy } from '../../../support/lists';
import { shellWord } from '../../../support/text';
import type { Session, Store } from '../../database/store';
import { addProviderNames, removeProviderNames } from '../../gate/queries/histories';
import { findApplicationsLike, insertApplications, type Application } from '../../registry/queries/applications';
import type { VersionKey } from '../../registry/queries/versions';
import { saveVersion } from '../../registry/service/save-version';
import { announcePublications } from '../../webhooks/service/announce';
import type { ContentStatus, Publication, PublishedPact } from '../interface';
import { readPactDocument, type PactDocument } from '../pact-document';
import { findPublished, insertPublications, readPactText, type NewPact } from '../queries/publications';

export type HashedPact = PactDocument & NewPact;
type Details = Omit<Publication, 'pacts'>;

const NO_MERGING =
  'Merging would change a pact that the gate may have answered for already. Publish all the parts in one command.';

/** Hashing is the slow part of publishing, so it comes before the lock. */
export function hashed(pact: PactDocument): HashedPact {
  const { json } = pact;
  return {
    ...pact,
    hash: contentHash(json),
    coverage: schemaCoverageOf(json),
    isWhole: speaksForAll(recordingNoteOf(json)),
  };
}

export function publish(store: Store, documents: PactDocument[], details: Details): Promise<Required<PublishedPact>[]> {
  const pacts = documents.map(hashed);
  return store.write(async (session) => {
    const uses = pacts.flatMap(({ consumer, provider, source }) =>
      [consumer, provider].map((name) => ({ name, source })),
    );
    const applications = await admitApplications(session, uses);
    const statuses = new Map<HashedPact, ContentStatus>();
    for (const [consumer, own] of groupBy(pacts, (pact) => pact.consumer)) {
      const owner = applications.get(consumer);
      const version = await saveVersion(session, { ...details, application: consumer }, { bringsPacts: true, owner });
      const withIds = own.map((pact) => ({ ...pact, providerId: applications.get(pact.provider)?.id ?? 0 }));
      const found = await addPacts(session, version, withIds, details);
      own.forEach((pact, index) => statuses.set(pact, found[index] ?? 'repeated'));
      await noteUnpublished(session, version, own);
    }
    return pacts.map((pact) => ({
      consumer: pact.consumer,
      provider: pact.provider,
      status: statuses.get(pact) ?? 'repeated',
    }));
  });
}

async function addPacts(
  session: Session,
  version: VersionKey,
  pacts: (HashedPact & { providerId: number })[],
  { merge, ...details }: Details,
): Promise<ContentStatus[]> {
  const published = await findPublished(session, version);
  const added: typeof pacts = [];
  for (const pact of pacts) {
    const earlier = [...published, ...added].find(({ providerId }) => providerId === pact.providerId);
    if (earlier === undefined) added.push(pact);
    else if (
      earlier.hash !== pact.hash &&
      !('documentId' in earlier && (await hashNow(session, earlier)) === pact.hash)
    ) {
      throw codedError(
        'pact-changed',
        `${pact.consumer} ${details.version} already has a pact with ${pact.provider}, and ${pact.source} differs from it. ` +
          'Nothing was published. Publish changed pacts under a new version.' +
          (merge ? `\n${NO_MERGING}` : ''),
      );
    }
  }
  const withNewContent = await insertPublications(session, version, added);
  await announcePublications(
    session,
    pacts.map((pact) => ({ versionId: version.id, providerId: pact.providerId, isRepeat: !added.includes(pact) })),
  );
  return pacts.map((pact) => {
    if (!added.includes(pact)) return 'repeated';
    return withNewContent.includes(pact.providerId) ? 'new-content' : 'known-content';
  });
}

/** An earlier release counted the `_id`s of a downloaded pact as content. */
async function hashNow(session: Session, { documentId }: { documentId: number }): Promise<string> {
  return contentHash(readPactDocument({ source: 'A stored pact', text: await readPactText(session, documentId) }).json);
}

/** Other tools publish one pact at a time, so what is unpublished now may come in a moment. */
async function noteUnpublished(session: Session, version: VersionKey, pacts: PactDocument[]): Promise<void> {
  const recorded = new Set(pacts.flatMap(({ json }) => recordingNoteOf(json)?.providers ?? []));
  for (const { provider } of pacts) recorded.delete(provider);
  for (const name of recorded) checkName(name, "A provider in the pact's metadata");
  for (const some of chunksOf([...recorded], 1000)) await addProviderNames(session, 'unpublished_pacts', version, some);
  await removeProviderNames(session, version);
}

/** Creates those that are new. A pact under a misspelt provider name would never block the real provider. */
export async function admitApplications(
  session: Session,
  uses: { name: string; source: string }[],
): Promise<Map<string, Application>> {
  const known = await findApplicationsLike(session, [...new Set(uses.map(({ name }) => name))]);
  const names = known.map(({ name }) => name);
  for (const { name, source } of uses) {
    if (names.includes(name)) continue;
    const lookalike = names.find((other) => resemblanceKey(other) === resemblanceKey(name));
    if (lookalike !== undefined) {
      throw codedError(
        'similar-name',
        `${source} names a new application "${name}", which resembles "${lookalike}". Nothing was published.\n` +
          'Correct the name or, if it is another application, create it first: ' +
          `handfast create-or-update-pacticipant --name ${shellWord(name)}`,
      );
    }
    names.push(name);
  }
  const all = [...known, ...(await insertApplications(session, names.slice(known.length)))];
  return new Map(all.map((application) => [application.name, application]));
}
