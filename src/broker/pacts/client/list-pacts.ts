import { codedError } from '../../../support/errors';
import { chunksOf } from '../../../support/lists';
import type { ConsumerVersionSelector, PactQuery } from '../verification';
import { shownUrl } from '../../client/addresses';
import { unlessNotFound } from '../../client/client';
import type { Remote } from '../../client/remote';
import type { Resource } from '../../client/resource';
import { consumerOf, downloadPact, type ServedPact } from './served-pact';

export interface ListedPact extends ServedPact {
  pending: boolean;
  notices: string[];
}

const PARALLEL_DOWNLOADS = 6;

/** The pacts that standard selectors pick. */
export async function listPacts(remote: Remote, index: Resource, query: PactQuery): Promise<ListedPact[]> {
  const { provider, providerTags = [], includePending = false, includeWipSince } = query;
  const url = index.requireLink('pb:provider-pacts-for-verification', { provider });
  const answer = await remote
    .submit('POST', url, {
      consumerVersionSelectors: await spellOutFallbacks(remote, index, query),
      providerVersionBranch: query.providerBranch,
      providerVersionTags: providerTags.length === 0 ? undefined : providerTags,
      includePendingStatus: includePending,
      includeWipPactsSince: includeWipSince,
    })
    .catch(unlessNotFound);
  if (answer === undefined) {
    if (!(await knowsApplication(remote, index, provider))) return [];
    throw codedError('not-found', `The broker knows "${provider}", yet ${shownUrl(url)} answered 404 Not Found.`);
  }

  const download = async (entry: Resource): Promise<ListedPact> => {
    const isExcused = (flag: string): boolean => entry.value('verificationProperties', flag) === true;
    return {
      ...(await downloadPact(remote, entry.requireLink('self'))),
      // Unless the user asked for it, nothing that a server says excuses a failure.
      pending: includePending
        ? isExcused('pending') || isExcused('wip')
        : includeWipSince !== undefined && isExcused('wip'),
      notices: entry
        .list('verificationProperties', 'notices')
        .filter((notice) => notice.text('when') === 'before_verification')
        .flatMap((notice) => notice.text('text') ?? [])
        .map((text) => remote.client.credentials.hideIn(text)),
    };
  };
  const pacts: ListedPact[] = [];
  for (const entries of chunksOf(answer.requireList('_embedded', 'pacts'), PARALLEL_DOWNLOADS)) {
    pacts.push(...(await Promise.all(entries.map(download))));
  }
  return pacts;
}

/** A gateway can send a 404 as well, so only the broker's own list shows that an application is unknown. */
export async function knowsApplication(remote: Remote, index: Resource, name: string): Promise<boolean> {
  const listing = await remote.get(index.requireLink('pb:pacticipants'));
  const embedded = listing.list('_embedded', 'pacticipants');
  const applications = embedded.length > 0 ? embedded : listing.requireList('pacticipants');
  return applications.some((application) => application.text('name') === name);
}

/** The Pact Broker accepts `fallbackBranch` and never applies it, so each consumer that needs it gets a selector. */
async function spellOutFallbacks(
  remote: Remote,
  index: Resource,
  query: PactQuery,
): Promise<ConsumerVersionSelector[]> {
  const consumersOf = async (selector: ConsumerVersionSelector): Promise<string[]> => {
    const pacts = await listPacts(remote, index, { provider: query.provider, selectors: [selector] });
    return pacts.flatMap((pact) => consumerOf(pact) ?? []);
  };
  const selectors: ConsumerVersionSelector[] = [];
  for (const { fallbackBranch: branch, ...selector } of query.selectors) {
    selectors.push(selector);
    if (branch === undefined) continue;
    const served = await consumersOf(selector);
    const lacking = (await consumersOf({ ...selector, branch })).filter((consumer) => !served.includes(consumer));
    selectors.push(...lacking.map((consumer) => ({ branch, consumer })));
  }
  return selectors;
}
