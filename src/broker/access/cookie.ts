import type { IncomingMessage } from 'node:http';

export const SIGN_IN_SECONDS = 7 * 24 * 60 * 60;

const NAME = 'handfast-sign-in';
const KEY = new RegExp(`(?:^|;) *${NAME}=([\\da-f]{64}) *(?:;|$)`);

export function signInKeyOf({ headers }: IncomingMessage): string | undefined {
  return KEY.exec(headers.cookie ?? '')?.[1];
}

/** Without a key, it removes the cookie. `Lax` lets a link from a build's log open signed in. */
export function signInCookie(baseUrl: string, key?: string): string {
  const { protocol, pathname } = new URL(baseUrl);
  const lifetime = key === undefined ? 0 : SIGN_IN_SECONDS;
  const secure = protocol === 'https:' ? '; Secure' : '';
  return `${NAME}=${key ?? ''}; Path=${pathname}; Max-Age=${lifetime}; HttpOnly; SameSite=Lax${secure}`;
}
