import type { Broker } from '../broker';
import type { BrokerAccess } from '../parts/verification';
import { parseBaseUrl } from './addresses';
import { HttpClient } from './client';
import { httpDocuments } from './documents';
import { httpGate } from './gate';
import { httpPacts } from './pacts';
import { httpRegistry } from './registry';
import { Remote } from './remote';
import { httpWebhooks } from './webhooks';

/** A Handfast server, a Pact Broker or PactFlow, through the calls that all three answer. */
export function httpBroker(baseUrl: string, access: BrokerAccess): Broker {
  const base = parseBaseUrl(baseUrl);
  const remote = new Remote(new HttpClient(base, access), base);
  return {
    ...httpPacts(remote),
    ...httpDocuments(remote),
    ...httpRegistry(remote),
    ...httpGate(remote),
    ...httpWebhooks(remote),
    // No connection outlives its request.
    close: () => Promise.resolve(),
  };
}
