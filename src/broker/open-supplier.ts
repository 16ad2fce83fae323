import type { BrokerAccess, PactSupplier } from './verification';

/** Each kind of broker is loaded on demand, so that talking to a server needs no database driver. */
export async function openPactSupplier(access: BrokerAccess): Promise<PactSupplier & { close(): Promise<void> }> {
  const { brokerBaseUrl, database } = access;
  if (brokerBaseUrl === undefined) {
    const { openBroker } = await import('./open-broker');
    return openBroker({ database }, { create: false });
  }
  const { httpSupplier } = await import('./http/pacts/http-supplier');
  // No connection outlives its request, so there is nothing to close.
  return { ...httpSupplier(brokerBaseUrl, access), close: () => Promise.resolve() };
}
