import { codedError, HandfastError } from '../support/errors';
import type { Broker } from './broker';
import { DEFAULT_DATABASE } from './location';
import type { BrokerAccess } from './pacts/verification';

/**
 * Each kind of broker is loaded on demand, so that talking to a server needs no database driver.
 * Without `create`, a database that does not exist is an error: a new, empty one would hide a mistyped path.
 */
export async function openBroker(access: BrokerAccess, { create }: { create: boolean }): Promise<Broker> {
  const { brokerBaseUrl, database = DEFAULT_DATABASE } = access;
  if (brokerBaseUrl !== undefined) return (await import('./client/http-broker')).httpBroker(brokerBaseUrl, access);
  const isDefault = access.database === undefined;
  // An empty variable is a mistake in CI, and must not pass for the embedded database.
  if (isDefault && process.env.PACT_BROKER_BASE_URL?.trim() === '') {
    throw codedError('invalid-url', 'PACT_BROKER_BASE_URL is empty. Set or unset it.');
  }
  const { openStore } = await import('./database/open-store');
  const { embeddedBroker } = await import('./embedded-broker');
  try {
    return embeddedBroker(await openStore(database, { create }));
  } catch (error) {
    if (!(isDefault && error instanceof HandfastError && error.code === 'no-database')) throw error;
    throw codedError(error.code, `${error.message} For a broker server, set PACT_BROKER_BASE_URL.`);
  }
}
