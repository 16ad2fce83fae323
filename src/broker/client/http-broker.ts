import type { Broker } from '../broker';
import type { BrokerAccess } from '../pacts/verification';
import { parseBaseUrl } from './addresses';
import { HttpClient } from './client';
import { httpDocuments } from '../documents/client';
import { httpGate } from '../gate/client';
import { httpPacts } from '../pacts/client';
import { httpRegistry } from '../registry/client';
import { Remote } from './remote';
import { httpWebhooks } from '../webhooks/client';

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
