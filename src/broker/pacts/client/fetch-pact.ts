import { isBeneath, parseBaseUrl, parseHttpUrl } from '../../client/addresses';
import { HttpClient } from '../../client/client';
import { Remote } from '../../client/remote';
import { tryListLiveVersions } from '../../registry/client/live-versions';
import type { BrokerAccess, PactToVerify } from '../verification';
import { RESULTS_LINK } from './publish-result';
import { downloadPact, toPactToVerify } from './served-pact';

export type FetchedPact = Omit<PactToVerify, 'publishResult'> & Partial<Pick<PactToVerify, 'publishResult'>>;

/** A pact from any web server. One from a broker, as a webhook names it, has a place for its result. */
export async function fetchPact(address: string, access: BrokerAccess): Promise<FetchedPact> {
  const url = parseHttpUrl(address, "A pact's address");
  const broker = access.brokerBaseUrl === undefined ? undefined : parseBaseUrl(access.brokerBaseUrl);
  const client = new HttpClient(broker ?? url, access);
  client.credentials.adopt(url);

  const isFromBroker = broker !== undefined && isBeneath(broker, url);
  const remote = new Remote(client, isFromBroker ? broker : new URL(url.origin));
  const served = await downloadPact(remote, url);
  const { publishResult, ...pact } = toPactToVerify(
    remote,
    served,
    isFromBroker ? await tryListLiveVersions(remote) : [],
  );
  return served.document.hasLink(RESULTS_LINK) ? { ...pact, publishResult } : pact;
}
