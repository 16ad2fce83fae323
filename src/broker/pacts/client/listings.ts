import { unescape } from 'node:querystring';
import { codedError } from '../../../support/errors';
import { isObject } from '../../../support/json';
import type { FoundPact, LatestPact, PactSearch, StateSearch, UsedState } from '../interface';
import { fixedUrl } from '../../client/addresses';
import type { Remote } from '../../client/remote';
import { downloadPact } from './served-pact';

export async function listLatestPacts(remote: Remote): Promise<LatestPact[]> {
  const listing = await remote.get((await remote.index()).requireLink('pb:latest-pact-versions'));
  return listing.requireList('pacts').map((pact) => ({
    consumer: pact.requireText('_embedded', 'consumer', 'name'),
    consumerVersion: pact.requireText('_embedded', 'consumer', '_embedded', 'version', 'number'),
    provider: pact.requireText('_embedded', 'provider', 'name'),
    publishedAt: pact.requireText('createdAt'),
  }));
}

/** The Pact Broker has these listings only for a whole provider, so the consumer is picked out here. */
export async function searchPacts(remote: Remote, search: PactSearch): Promise<FoundPact[]> {
  const { provider, branch, latest } = search;
  if (branch === 'latest' && !latest) {
    throw codedError('invalid-name', 'A broker server can list only the head of a branch called "latest".');
  }
  const line = [...(branch === undefined ? [] : [branch]), ...(latest ? ['latest'] : [])];
  const listing = await remote.get(fixedUrl(remote.base, 'pacts', 'provider', provider, 'branch', ...line));
  const found: FoundPact[] = [];
  for (const { name, url } of listing.links('pb:pacts')) {
    if (search.consumer !== undefined && name !== search.consumer) continue;
    const read = async (): Promise<string> => (await downloadPact(remote, url)).text;
    found.push({ ...(await consumerAt(remote, url)), provider, read });
  }
  return found;
}

/** Most addresses name the consumer and its version, which saves a download for each. */
async function consumerAt(remote: Remote, url: URL): Promise<Pick<FoundPact, 'consumer' | 'consumerVersion'>> {
  const [, consumer, version] = /\/consumer\/([^/]+)\/version\/([^/]+)$/.exec(url.pathname) ?? [];
  if (consumer !== undefined && version !== undefined) {
    return { consumer: unescape(consumer), consumerVersion: unescape(version) };
  }
  const pact = await remote.get(url);
  return {
    consumer: pact.requireText('consumer', 'name'),
    consumerVersion: pact.requireText('_links', 'pb:consumer-version', 'name'),
  };
}

export async function listProviderStates(remote: Remote, search: StateSearch): Promise<UsedState[]> {
  const listing = await remote.get(
    fixedUrl(remote.base, 'pacts', 'provider', search.provider, 'provider-states', ...scopeOf(search)),
  );
  return listing.requireList('providerStates').map((state) => {
    const params = state.value('params');
    return {
      name: state.requireText('name'),
      params: isObject(params) ? params : undefined,
      consumers: state.requireList('consumers').map((consumer) => consumer.requireText()),
    };
  });
}

function scopeOf({ branch, environment }: StateSearch): string[] {
  if (branch !== undefined) return ['branch', branch];
  return environment === undefined ? [] : ['environment', environment];
}
