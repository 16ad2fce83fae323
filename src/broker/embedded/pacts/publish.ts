import { HandfastError } from '../../../errors';
import { contentHash } from '../../../pact/content-identity';
import { shellWord } from '../../../report/text';
import { ensureApplication, findApplication, findResemblingApplication } from '../../../store/applications';
import { findPublishedHash, insertPublication } from '../../../store/publications';
import type { Session, Store } from '../../../store/store';
import type { Publication, PublishedPact } from '../../parts/pacts';
import type { VersionDetails } from '../../parts/registry';
import { readPactDocument, type PactDocument } from '../../pact-document';
import { saveVersion } from '../registry/save-version';

type HashedPact = PactDocument & { hash: string };

export async function publish(store: Store, { pacts, ...details }: Publication): Promise<PublishedPact[]> {
  if (pacts.length === 0) throw new HandfastError('no-pacts', 'There are no pacts to publish.');
  // Parsing and hashing are the slow part, so they come before the lock.
  const hashed = pacts.map(readPactDocument).map((pact) => ({ ...pact, hash: contentHash(pact.json) }));
  return store.write(async (session) => {
    const published: PublishedPact[] = [];
    for (const pact of hashed) {
      const status = await publishOne(session, pact, details);
      published.push({ consumer: pact.consumer, provider: pact.provider, status });
    }
    return published;
  });
}

async function publishOne(
  session: Session,
  pact: HashedPact,
  details: VersionDetails,
): Promise<PublishedPact['status']> {
  await refuseLookalike(session, pact.consumer, pact.source);
  await refuseLookalike(session, pact.provider, pact.source);
  const version = await saveVersion(session, { ...details, application: pact.consumer });
  const provider = await ensureApplication(session, pact.provider);

  const publishedHash = await findPublishedHash(session, version, provider.id);
  if (publishedHash === pact.hash) return 'repeated';
  if (publishedHash !== undefined) {
    throw new HandfastError(
      'pact-changed',
      `${pact.consumer} ${details.version} already has a pact with ${pact.provider}, and ${pact.source} differs from it. ` +
        'Nothing was published. Publish changed pacts under a new version.',
    );
  }
  const { isNewContent } = await insertPublication(session, version, provider.id, pact);
  return isNewContent ? 'new-content' : 'known-content';
}

/** A pact under a misspelt provider name would never hold the real provider back. */
async function refuseLookalike(session: Session, name: string, source: string): Promise<void> {
  if (await findApplication(session, name)) return;
  const lookalike = await findResemblingApplication(session, name);
  if (lookalike === undefined) return;
  throw new HandfastError(
    'similar-name',
    `${source} names a new application "${name}", which resembles "${lookalike.name}". Nothing was published.\n` +
      'Correct the name or, if it is another application, create it first: ' +
      `handfast create-or-update-version --pacticipant ${shellWord(name)} --version VERSION`,
  );
}
