import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const SIGN_IN_SECONDS = 7 * 24 * 60 * 60;

const COOKIES = /(?:^|;) *(handfast-sign-in(?:-[\da-f]{8})?)=([\da-f]{64}) *(?=;|$)/g;
const MAX_COOKIES = 20;

export interface SignInCookie {
  name: string;
  key: string;
}

/** A browser sends a host's cookies to all its ports, so some of these may belong to other brokers. */
export function signInCookiesOf({ headers }: IncomingMessage): SignInCookie[] {
  return [...(headers.cookie ?? '').matchAll(COOKIES)]
    .slice(-MAX_COOKIES)
    .map(([, name = '', key = '']) => ({ name, key }));
}

/** A random name keeps the cookie from replacing the cookie of another broker on the same host. */
export function newCookieName(): string {
  return `handfast-sign-in-${randomBytes(4).toString('hex')}`;
}

/** With an empty key, it removes the cookie. `Lax` lets a link from a build's log open signed in. */
export function setCookieHeader(baseUrl: string, { name, key }: SignInCookie): Record<string, string> {
  const { protocol, pathname } = new URL(baseUrl);
  const lifetime = key === '' ? 0 : SIGN_IN_SECONDS;
  const secure = protocol === 'https:' ? '; Secure' : '';
  return { 'Set-Cookie': `${name}=${key}; Path=${pathname}; Max-Age=${lifetime}; HttpOnly; SameSite=Lax${secure}` };
}
