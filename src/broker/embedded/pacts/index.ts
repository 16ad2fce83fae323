import type { Store } from '../../../store/store';
import type { Pacts } from '../../parts/pacts';
import { pactsToVerify } from './pacts-to-verify';
import { publish } from './publish';

export function embeddedPacts(store: Store): Pacts {
  return {
    publish: (publication) => publish(store, publication),
    pactsToVerify: (query) => pactsToVerify(store, query),
  };
}
