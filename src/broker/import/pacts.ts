import { HandfastError } from '../../support/errors';
import { stringifyJson } from '../../support/json';
import { fixedUrl, shownUrl } from '../client/addresses';
import { unlessNotFound } from '../client/client';
import type { Session } from '../database/store';
import { addProviderNames, removeProviderNames } from '../gate/queries/histories';
import { readPactDocument } from '../pacts/pact-document';
import { insertPublications, type NewPact } from '../pacts/queries/publications';
import { hashed, type HashedPact } from '../pacts/service/publish';
import { ensureApplication } from '../registry/queries/applications';
import type { VersionKey } from '../registry/queries/versions';
import { findCopiedPacts, removeCopiedPact, setImportKey } from './queries/pacts';
import { timeOf, type Change, type Import } from './source';
export interface PactName {
  consumer: string;
  version: string;
  provider: string;
}

export type FetchedPact = PactName & ({ pact: HashedPact & Required<Pick<NewPact, 'origin'>> } | { error: string });

/** Errors that concern only one pact, and that a retry would not mend. */
const UNREADABLE: string[] = [
  'invalid-json',
  'invalid-encoding',
  'invalid-pact',
  'invalid-name',
  'unexpected-answer',
  'too-large',
  'too-deep',
];

/** The list is empty if the pact was deleted after it was listed. */
export async function fetchPact({ source }: Import, name: PactName): Promise<FetchedPact[]> {
  const { consumer, provider, version } = name;
  const url = fixedUrl(source.base, 'pacts', 'provider', provider, 'consumer', consumer, 'version', version);
  try {
    const served = await source.get(url);
    const { _links, createdAt, ...json } = served.object();
    // A Pact Broker files a pact under the names in its address, whatever names the file has.
    const named = {
      ...json,
      consumer: { ...served.object('consumer'), name: consumer },
      provider: { ...served.object('provider'), name: provider },
    };
    const pact = hashed(readPactDocument({ source: shownUrl(url), text: stringifyJson(named) }));
    const key = served.text('_links', 'pb:pact-version', 'name') ?? pact.hash;
    return [{ ...name, pact: { ...pact, origin: { key, publishedAt: timeOf(served, 'createdAt') } } }];
  } catch (error) {
    if (error instanceof HandfastError && UNREADABLE.includes(error.code)) return [{ ...name, error: error.message }];
    return unlessNotFound(error) ?? [];
  }
}

export async function savePact(session: Session, key: VersionKey, fetched: FetchedPact): Promise<Change> {
  const { consumer, version, provider } = fetched;
  const title = `The pact of ${consumer} ${version} with ${provider}`;
  const known = (await findCopiedPacts(session, consumer, [version])).find((pact) => pact.provider === provider);
  if ('error' in fetched) {
    if (known?.key === null) return {};
    if (known) await removeCopiedPact(session, known);
    await addProviderNames(session, 'unpublished_pacts', key, [provider]);
    return { warning: `${title} was not copied, so the gate answers "unknown" for it. ${fetched.error}` };
  }
  const { pact } = fetched;
  if (known?.hash === pact.hash) {
    await setImportKey(session, known, pact.origin.key);
    return {};
  }
  if (known?.key === null) return { warning: `${title} differs from the one that was published here, which stays.` };
  // A Pact Broker can be set to let a pact be overwritten.
  if (known) await removeCopiedPact(session, known);
  await insertPublications(session, key, [{ ...pact, providerId: (await ensureApplication(session, provider)).id }]);
  await removeProviderNames(session, key);
  return { added: 'pact' };
}
