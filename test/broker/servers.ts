import { openBroker } from '../../src/broker/open-broker';
import type { BrokerAccess, PactQuery, PactToVerify, VerificationResult } from '../../src/broker/pacts/verification';
import { FakeBroker, type FakeBrokerOptions } from '../support/fake-broker';
import { pactOf } from './support';

export const PASS: VerificationResult = { providerVersion: '10', success: true, interactions: [] };

const started: FakeBroker[] = [];
const variables = { ...process.env };

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/^PACT_BROKER_|_proxy$/i.test(name)) delete process.env[name];
});

afterEach(async () => {
  process.env = { ...variables };
  for (const broker of started.splice(0)) await broker.close();
});

/** A broker that holds a pact of web with shop unless told otherwise, and stops after the test. */
export async function startBroker(options: FakeBrokerOptions = {}): Promise<FakeBroker> {
  const broker = await FakeBroker.start({ pacts: [pactOf('web', 'shop')], ...options });
  started.push(broker);
  return broker;
}

export async function pactsFrom(
  { url }: { url: string },
  query: Partial<PactQuery> = {},
  access: BrokerAccess = {},
): Promise<PactToVerify[]> {
  const supplier = await openBroker({ brokerBaseUrl: url, ...access }, { create: false });
  return supplier.pactsToVerify({ provider: 'shop', selectors: [], ...query });
}
