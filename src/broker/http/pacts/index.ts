import type { Pacts } from '../../parts/pacts';
import type { Remote } from '../remote';
import { listLatestPacts, listProviderStates, searchPacts } from './listings';
import { pactsToVerify } from './pacts-to-verify';
import { publish } from './publish';

export function httpPacts(remote: Remote): Pacts {
  return {
    publish: (publication) => publish(remote, publication),
    pactsToVerify: (query) => pactsToVerify(remote, query),
    listLatestPacts: () => listLatestPacts(remote),
    searchPacts: (search) => searchPacts(remote, search),
    listProviderStates: (search) => listProviderStates(remote, search),
  };
}
