import type { TestBroker } from '../support/broker-server';

export const BROWSER = { Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };

/** A request as a browser makes it, with no redirect followed. `words` is the text of the main part. */
export async function visit({ url }: TestBroker, target: string, headers = {}, form?: Record<string, string>) {
  const post = form && { method: 'POST', body: new URLSearchParams(form) };
  const response = await fetch(url + target, { headers: { ...BROWSER, ...headers }, redirect: 'manual', ...post });
  const text = await response.text();
  const words = text
    .replace(/^.*<main[^>]*>/s, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
  return { status: response.status, headers: response.headers, text, words };
}

/** The header that a browser sends once it has signed in. */
export async function signIn(server: TestBroker, password: string, username = '') {
  const { headers } = await visit(server, '/sign-in', {}, { username, password });
  return { Cookie: headers.get('set-cookie')?.split(';')[0] ?? '' };
}
