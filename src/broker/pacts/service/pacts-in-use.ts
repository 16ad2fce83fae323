import type { Store } from '../../database/store';
import { findCurrentDocument } from '../../documents/service/read';
import type { UsageSources } from '../../documents/stored-usage';
import { listMissingPacts } from '../../gate/service/histories';
import { orderedLiveVersions } from '../../registry/live-versions';
import { listLive } from '../../registry/service/deployments';
import { requireApplication } from '../../registry/service/lookups';
import { readPactText } from '../queries/publications';
import { selectContents } from './pacts-to-verify';

/** A provider's pacts that are deployed, released or on a consumer's main line, and its current version's document. */
export function readPactsInUse(store: Store, provider: string): Promise<UsageSources> {
  return store.read(async (session) => {
    const application = await requireApplication(session, provider);
    const pacts: UsageSources['pacts'] = [];
    for (const { pact, name, versions } of await selectContents(session, application, { provider, selectors: [] })) {
      pacts.push({
        source: `the ${name}`,
        consumer: pact.consumer.application,
        text: await readPactText(session, pact.documentId),
        versions: versions.map(({ number, environments }) => ({ number, environments })),
      });
    }
    return {
      provider,
      pacts,
      missing: await listMissingPacts(session, provider),
      liveVersions: orderedLiveVersions(await listLive(session, {})),
      document: await findCurrentDocument(session, provider),
    };
  });
}
