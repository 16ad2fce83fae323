import type { Broker } from './broker';
import type { Store } from './database/store';
import { embeddedDocuments } from './documents/service';
import { embeddedGate } from './gate/service';
import { embeddedPacts } from './pacts/service';
import { embeddedRegistry } from './registry/service';
import { embeddedWebhooks } from './webhooks/service';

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
