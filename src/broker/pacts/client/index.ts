import type { Pacts } from '../interface';
import { unlessNotFound } from '../../client/client';
import type { Remote } from '../../client/remote';
import { listLatestPacts, listProviderStates, searchPacts } from './listings';
import { pactsToVerify } from './pacts-to-verify';
import { publish } from './publish';
import { downloadPact, pactUrl } from './served-pact';

export function httpPacts(remote: Remote): Pacts {
  return {
    publish: (publication) => publish(remote, publication),
    pactsToVerify: (query) => pactsToVerify(remote, query),
    readPact: async (name) => (await downloadPact(remote, pactUrl(remote, name)).catch(unlessNotFound))?.text,
    listLatestPacts: () => listLatestPacts(remote),
    searchPacts: (search) => searchPacts(remote, search),
    listProviderStates: (search) => listProviderStates(remote, search),
  };
}
