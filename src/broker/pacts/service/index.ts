import type { Store } from '../../database/store';
import { readPublication } from '../checks';
import type { Pacts } from '../interface';
import { readPactText } from '../queries/publications';
import { listLatestPacts, listPacts } from './listings';
import { pactsToVerify } from './pacts-to-verify';
import { listProviderStates } from './provider-states';
import { publish } from './publish';

export function embeddedPacts(store: Store): Pacts {
  return {
    publish: async (publication) => publish(store, readPublication(publication), publication),
    pactsToVerify: (query) => pactsToVerify(store, query),
    readPact: ({ consumerVersion: version, ...pair }) =>
      store.read(async (session) => {
        const [pact] = await listPacts(session, { ...pair, version });
        return pact && readPactText(session, pact.documentId);
      }),
    listLatestPacts: () => store.read(listLatestPacts),
    async searchPacts(search) {
      const pacts = await store.read((session) => listPacts(session, { ...search, mainBranch: !search.branch }));
      return pacts.map(({ consumer, provider, documentId }) => ({
        consumer: consumer.application,
        consumerVersion: consumer.number,
        provider,
        read: () => store.read((session) => readPactText(session, documentId)),
      }));
    },
    listProviderStates: (search) => store.read((session) => listProviderStates(session, search)),
  };
}
