import { HIDDEN } from '../../core/pact/secrets';
import { codedError } from '../../support/errors';

/** The message leaves the text out, because it may hold a password. */
export function parseHttpUrl(text: string, what: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw codedError('invalid-url', `${what} is not a valid http:// or https:// URL.`);
}

/** The URL of the broker's index. It ends in a slash, so that paths can be put beneath it. */
export function parseBaseUrl(text: string, source = '--broker-base-url or PACT_BROKER_BASE_URL'): URL {
  const what = `The broker's base URL (${source})`;
  const url = parseHttpUrl(text, what);
  if (url.search !== '' || url.hash !== '') {
    throw codedError('invalid-url', `${what} cannot have a "?" or "#" part.`);
  }
  url.pathname = url.pathname.replace(/\/*$/, '/');
  return url;
}

export function withoutUser(url: URL): URL {
  return new URL(url.origin + url.pathname + url.search);
}

/** For messages. All of the query goes, because signed URLs call their credentials by many names. */
export function shownUrl(url: URL): string {
  return url.origin + url.pathname + (url.search === '' ? '' : `?${HIDDEN}`);
}

export function isBeneath(base: URL, url: URL): boolean {
  return url.origin === base.origin && url.pathname.startsWith(base.pathname);
}

/**
 * Where a link leads. A broker behind a reverse proxy often links to its inner host, or omits the base path,
 * so only the link's path and query are used. No link can then lead to a host that the user did not name.
 */
export function linkedUrl(base: URL, href: string): URL {
  const { pathname, search } = parseHttpUrl(href, `A link from ${shownUrl(base)}`, base);
  const path = pathname.startsWith(base.pathname) ? pathname : base.pathname + pathname.slice(1);
  return new URL(base.origin + path + search);
}

/** One of the protocol's fixed paths. */
export function fixedUrl(base: URL, ...segments: string[]): URL {
  return new URL(segments.map(encodeSegment).join('/'), base);
}

export function expandTemplate(template: string, values: Record<string, string>): string {
  return Object.entries(values).reduce(
    (href, [name, value]) => href.replaceAll(`{${name}}`, encodeSegment(value)),
    template,
  );
}

function encodeSegment(value: string): string {
  // A URL resolves these segments however they are encoded, so the request would reach another path.
  if (value === '.' || value === '..') {
    throw codedError('invalid-name', `A broker server cannot be given the name "${value}".`);
  }
  return encodeURIComponent(value);
}
