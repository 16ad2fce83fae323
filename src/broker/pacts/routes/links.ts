import type { StoredPact } from '../queries/publications';
import type { PactName } from '../interface';
import { applicationPath, pathOf, publicationPath, versionPath, type ContentKey } from '../../paths';
import type { Call } from '../../server/route';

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
