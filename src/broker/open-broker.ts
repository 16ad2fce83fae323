import { openSqlite } from '../store/open-sqlite';
import type { Broker } from './broker';
import { embeddedBroker } from './embedded/embedded-broker';
import { databaseFile, type BrokerLocation } from './location';

/** Without `create`, a database that does not exist is an error: an empty one would have nothing to say no about. */
export async function openBroker(location: BrokerLocation, { create }: { create: boolean }): Promise<Broker> {
  return embeddedBroker(await openSqlite(databaseFile(location), { create }));
}
