import type { Broker } from '../broker';
import type { Store } from '../database/store';
import { embeddedDocuments } from './documents';
import { embeddedGate } from './gate';
import { embeddedPacts } from './pacts';
import { embeddedRegistry } from './registry';
import { embeddedWebhooks } from './webhooks';

/** The broker that works on a database directly. Each method is one transaction, so a refusal changes nothing. */
export function embeddedBroker(store: Store): Broker {
  return {
    ...embeddedPacts(store),
    ...embeddedDocuments(store),
    ...embeddedRegistry(store),
    ...embeddedGate(store),
    ...embeddedWebhooks(store),
    close: () => store.close(),
  };
}
