import { contentHash } from '../../../core/pact/content-identity';
import { codedError } from '../../../support/errors';
import { shellWord } from '../../../support/text';
import { findPublishedHash, insertPublication } from '../../database/pacts/publications';
import { ensureApplication, findApplication, findResemblingApplication } from '../../database/registry/applications';
import type { Session, Store } from '../../database/store';
import type { PactDocument } from '../../pacts/pact-document';
import type { ContentStatus, Publication, PublishedPact } from '../../parts/pacts';
import { saveVersion } from '../registry/save-version';
import { announcePublication } from '../webhooks/announce';

type HashedPact = PactDocument & { hash: string };
type Details = Omit<Publication, 'pacts'>;

const NO_MERGING =
  'Merging would change a pact that the gate may have answered for already. Publish all the parts in one command.';

export function publish(store: Store, pacts: PactDocument[], details: Details): Promise<Required<PublishedPact>[]> {
  // Hashing is the slow part, so it comes before the lock.
  const hashed = pacts.map((pact) => ({ ...pact, hash: contentHash(pact.json) }));
  return store.write(async (session) => {
    const published: Required<PublishedPact>[] = [];
    for (const pact of hashed) {
      const status = await publishOne(session, pact, details);
      published.push({ consumer: pact.consumer, provider: pact.provider, status });
    }
    return published;
  });
}

async function publishOne(session: Session, pact: HashedPact, { merge, ...details }: Details): Promise<ContentStatus> {
  await refuseLookalike(session, pact.consumer, pact.source);
  await refuseLookalike(session, pact.provider, pact.source);
  const version = await saveVersion(session, { ...details, application: pact.consumer }, { bringsPacts: true });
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
