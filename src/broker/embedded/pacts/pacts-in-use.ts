import { HandfastError } from '../../../errors';
import type { Pact } from '../../../pact/model';
import { readPact, unreadablePact } from '../../../pact/read';
import { readPactText } from '../../../store/publications';
import type { Store } from '../../../store/store';
import type { UsedPact } from '../../../usage/usage';
import { requireApplication } from '../lookups';
import { selectContents } from './pacts-to-verify';

/** A provider's pacts that are deployed, released or on a consumer's main line. */
export async function readPactsInUse(store: Store, provider: string): Promise<UsedPact[]> {
  const stored = await store.read(async (session) => {
    const application = await requireApplication(session, provider);
    const found = [];
    for (const content of await selectContents(session, application, { provider, selectors: [] })) {
      found.push({ ...content, text: await readPactText(session, content.pact.documentId) });
    }
    return found;
  });
  return stored.map(({ pact, name, text, versions }) => ({
    pact: readOrStandIn(text, `The ${name}`, { consumer: pact.consumer.application, provider }),
    versions: versions.map(({ number, environments }) => ({ number, environments })),
  }));
}

/** A pact that cannot be read may rely on anything. */
function readOrStandIn(text: string, source: string, parties: Omit<Pact, 'interactions'>): Pact {
  try {
    return { ...readPact(text, source), ...parties };
  } catch (error) {
    if (!(error instanceof HandfastError)) throw error;
    return unreadablePact(parties, error.message);
  }
}
