import type { Documents } from './documents/interface';
import type { Gate } from './gate/interface';
import type { Pacts } from './pacts/interface';
import type { Registry } from './registry/interface';
import type { Webhooks } from './webhooks/interface';

/** Everything passed in or out is plain data. A refusal is a `HandfastError`. */
export interface Broker extends Pacts, Documents, Registry, Gate, Webhooks {
  close(): Promise<void>;
}
