import { findContracts, readOpenApiText } from '../../documents/queries/provider-contracts';
import { readPactText } from '../queries/publications';
import type { Store } from '../../database/store';
import type { UsageSources } from '../../documents/stored-usage';
import { listMissingPacts } from '../../gate/service/histories';
import { requireApplication } from '../../registry/service/lookups';
import { findCurrentVersions } from '../../gate/service/standings';
import { selectContents } from './pacts-to-verify';

/** A provider's pacts that are deployed, released or on a consumer's main line, and its current version's document. */
export function readPactsInUse(store: Store, provider: string): Promise<UsageSources> {
  return store.read(async (session) => {
    const application = await requireApplication(session, provider);
    const pacts: UsageSources['pacts'] = [];
    for (const { pact, name, versions } of await selectContents(session, application, { provider, selectors: [] })) {
      pacts.push({
        name,
        parties: { consumer: pact.consumer.application, provider },
        text: await readPactText(session, pact.documentId),
        versions: versions.map(({ number, environments }) => ({ number, environments })),
      });
    }
    const missing = await listMissingPacts(session, provider);
    const [current] = await findCurrentVersions(session, [application.id]);
    if (current === undefined) return { pacts, missing };
    const [contract] = await findContracts(session, [current.id]);
    const text = contract && (await readOpenApiText(session, contract.openApiId));
    return { pacts, missing, document: text === undefined ? undefined : { text, version: current.number } };
  });
}
