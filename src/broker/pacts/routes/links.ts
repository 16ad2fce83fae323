import { applicationPath, contentPath, pathOf, publicationPath, versionPath, type ContentKey } from '../../paths';
import { badField } from '../../server/refusal';
import type { Call } from '../../server/route';
import type { PactName } from '../interface';
import type { StoredPact } from '../queries/publications';
import type { Selection } from '../service/served-pacts';

export const PROVIDER = '/pacts/provider/:provider';
export const PAIR = `${PROVIDER}/consumer/:consumer`;
export const CONTENT = `${PAIR}/pact-version/:hash{/metadata/:metadata}`;

/** The official clients need all three. */
export type TitledLink = Record<'href' | 'name' | 'title', string>;

export function applicationLink({ baseUrl }: Call, name: string): TitledLink {
  return { href: baseUrl + applicationPath(name), name, title: 'Application' };
}

export function versionLink({ baseUrl }: Call, application: string, number: string): TitledLink {
  return { href: baseUrl + versionPath(application, number), name: number, title: 'Version' };
}

export function pactLink({ baseUrl }: Call, { provider, consumer, consumerVersion }: PactName): TitledLink {
  return {
    href: baseUrl + publicationPath(provider, consumer, consumerVersion),
    name: consumer,
    title: `Pact between ${consumer} (${consumerVersion}) and ${provider}`,
  };
}

export function nameOf({ provider, consumer, hash }: StoredPact): PactName & ContentKey {
  return { provider, consumer: consumer.application, consumerVersion: consumer.number, hash };
}

export function contentKeyOf(call: Call): ContentKey {
  return { provider: call.param('provider'), consumer: call.param('consumer'), hash: call.param('hash') };
}

/** What the answer to a publication says of its version. */
export function versionLinks(
  call: Call,
  name: string,
  number: string,
  tags: string[],
): Record<'_embedded' | '_links', object> {
  const [application, self] = [applicationLink(call, name), versionLink(call, name, number)];
  return {
    _embedded: { pacticipant: { name, _links: { self: application } }, version: { number, _links: { self } } },
    _links: {
      'pb:pacticipant': application,
      'pb:pacticipant-version': self,
      'pb:pacticipant-version-tags': tags.map((tag) => ({
        href: self.href + pathOf('tags', tag),
        name: tag,
        title: 'Tag',
      })),
    },
  };
}

/** Addresses must stay short, however many versions share a content. */
const MAX_VERSIONS = 50;
const TOKEN = new RegExp(`^(selected|wip)(-\\d{1,9}){0,${MAX_VERSIONS}}$`);

/** The official clients drop a link's query, so the selection travels in the path. */
export function selectionUrl({ baseUrl }: Call, content: ContentKey, selection: Selection): string {
  const token = [selection.isWip ? 'wip' : 'selected', ...selection.consumerVersionIds.slice(0, MAX_VERSIONS)];
  return baseUrl + contentPath(content) + pathOf('metadata', token.join('-'));
}

/** An address without one is a webhook's. No selector picked that pact, so it is work in progress. */
export function selectionOf(call: Call): Selection {
  const token = call.optionalParam('metadata') ?? 'wip';
  if (!TOKEN.test(token)) throw badField('metadata', 'This part of the address is not from this broker.');
  const [kind, ...ids] = token.split('-');
  return { isWip: kind === 'wip', consumerVersionIds: ids.map(Number) };
}
