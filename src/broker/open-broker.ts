import type { Broker } from './broker';
import { DEFAULT_DATABASE } from './location';
import type { BrokerAccess } from './parts/verification';

/**
 * Each kind of broker is loaded on demand, so that talking to a server needs no database driver.
 * Without `create`, a database that does not exist is an error: an empty one would have nothing to say no about.
 */
export async function openBroker(access: BrokerAccess, { create }: { create: boolean }): Promise<Broker> {
  const { brokerBaseUrl, database = DEFAULT_DATABASE } = access;
  if (brokerBaseUrl !== undefined) return (await import('./http/http-broker')).httpBroker(brokerBaseUrl, access);
  const { openStore } = await import('../store/open-store');
  const { embeddedBroker } = await import('./embedded/embedded-broker');
  return embeddedBroker(await openStore(database, { create }));
}
