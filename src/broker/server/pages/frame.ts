import type { IncomingMessage } from 'node:http';
import { html } from '../../../support/html/html';
import { CONTENT_POLICY, page } from '../../../support/html/layout';
import type { Caller } from '../../access/authenticator';
import type { Reply } from '../route';
import type { Rendered } from './page';

/** Who is looking at what. A stranger has no `caller`. */
export interface Visit {
  baseUrl: string;
  target: string;
  caller?: Caller;
}

const SECTIONS: [name: string, path: string, within: RegExp][] = [
  ['Overview', '/', /^\/(\?|$|integrations\b)/],
  ['Applications', '/pacticipants', /^\/pacticipants\b/],
  ['Can I deploy?', '/matrix', /^\/(matrix|can-i-deploy)\b/],
];

/** A browser names HTML and no JSON. So does Java's HTTP client by default, but it ends with a bare star. */
export function wantsPage({ headers: { accept = '' } }: IncomingMessage): boolean {
  return /(^|,) *text\/html *(,|$|;(?! *q=0(\.0*)? *(,|$)))/i.test(accept) && !/json|, \*;/i.test(accept);
}

export function pageReply(visit: Visit, { status, ...content }: Rendered): Reply {
  const { baseUrl, target, caller } = visit;
  const links = SECTIONS.map(
    ([name, path, within]) =>
      html`<a href="${baseUrl + path}" aria-current="${String(within.test(target))}">${name}</a>`,
  );
  const signOut = html`<form class="account" method="post" action="${baseUrl}/sign-out">
    <span class="muted small">${caller?.name}${caller?.limitedTo !== undefined && ` for ${caller.limitedTo}`}</span>
    <button>Sign out</button>
  </form>`;
  const navigation =
    caller &&
    html`<nav aria-label="Main">${links}</nav>
      ${caller.isSignedIn === true && signOut}`;
  return {
    status,
    body: page({ ...content, home: `${baseUrl}/`, navigation }),
    headers: {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': `${CONTENT_POLICY}; frame-ancestors 'none'`,
      // With no referrer at all, a browser sends our own forms with `Origin: null`, which is refused.
      'Referrer-Policy': 'same-origin',
    },
  };
}

export function redirect(address: string, headers?: Record<string, string>): Reply {
  return { status: 303, headers: { Location: address, ...headers } };
}
