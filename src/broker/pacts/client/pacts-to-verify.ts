import { codedError } from '../../../support/errors';
import { unlessNotFound } from '../../client/client';
import type { Remote } from '../../client/remote';
import { tryListLiveVersions } from '../../registry/client/live-versions';
import { checkQuery, unknownPact } from '../checks';
import type { PactQuery, PactToVerify } from '../verification';
import { knowsApplication, listPacts, type ListedPact } from './list-pacts';
import { downloadPact, pactUrl, toPactToVerify } from './served-pact';

export async function pactsToVerify(remote: Remote, query: PactQuery): Promise<PactToVerify[]> {
  const pacts = await selectPacts(remote, checkQuery(query));
  const liveVersions = pacts.length === 0 ? [] : await tryListLiveVersions(remote);
  return pacts.map(({ pending, notices, ...pact }) => ({
    ...toPactToVerify(remote, pact, liveVersions),
    pending,
    notices,
  }));
}

/** No server knows `consumerVersion`, so those pacts come from their fixed paths, which say nothing of pending. */
async function selectPacts(remote: Remote, query: PactQuery): Promise<ListedPact[]> {
  const { provider } = query;
  const selectors = query.selectors.filter(({ consumerVersion }) => consumerVersion === undefined);
  // An empty list of selectors would ask for the default ones.
  const needsList = selectors.length > 0 || query.selectors.length === 0;
  if (!needsList && query.includeWipSince !== undefined) {
    throw codedError(
      'invalid-selector',
      'A broker server adds work-in-progress pacts only beside a selector other than "consumerVersion".',
    );
  }

  const index = await remote.index();
  const pacts = needsList ? await listPacts(remote, index, { ...query, selectors }) : [];
  for (const selector of query.selectors) {
    const { consumer, consumerVersion } = selector;
    if (consumer === undefined || consumerVersion === undefined) continue;
    const url = pactUrl(remote, { provider, consumer, consumerVersion });
    const pact = await downloadPact(remote, url).catch(unlessNotFound);
    if (pact !== undefined) pacts.push({ ...pact, pending: false, notices: [] });
    else if (await knowsApplication(remote, index, provider)) throw unknownPact(selector, provider);
  }
  return pacts;
}
