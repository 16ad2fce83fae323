import type { Documents } from './parts/documents';
import type { Gate } from './parts/gate';
import type { Pacts } from './parts/pacts';
import type { Registry } from './parts/registry';
import type { Webhooks } from './parts/webhooks';

/** Everything passed in or out is plain data. A refusal is a `HandfastError`. */
export interface Broker extends Pacts, Documents, Registry, Gate, Webhooks {
  close(): Promise<void>;
}
