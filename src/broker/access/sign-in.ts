import type { IncomingMessage } from 'node:http';
import { mark } from '../../support/html/components';
import { html } from '../../support/html/html';
import { pageReply, redirect } from '../server/pages/frame';
import { readBytes } from '../server/read-body';
import type { Reply } from '../server/route';
import { WRONG_CREDENTIALS, type Authenticator } from './authenticator';
import { newCookieName, setCookieHeader, signInCookiesOf } from './cookie';

/** A route that needs no credentials. None of them shows anything of the broker's. */
interface SignInRoute {
  method: 'get' | 'post';
  path: string;
  answer(request: IncomingMessage, baseUrl: string, authenticator: Authenticator): Promise<Reply>;
}

const FORM_BYTES = 64 * 2 ** 10;

export const SIGN_IN_ROUTES: SignInRoute[] = [
  {
    method: 'get',
    path: '/sign-in',
    async answer({ url = '' }, baseUrl, authenticator) {
      const next = nextOf(new URLSearchParams(url.replace(/^[^?]*/, '')));
      return (await authenticator.isRequired()) ? signInPage(baseUrl, next) : redirect(baseUrl + next);
    },
  },
  {
    method: 'post',
    path: '/sign-in',
    async answer(request, baseUrl, authenticator) {
      const form = new URLSearchParams((await readBytes(request, FORM_BYTES)).toString());
      const key = await authenticator.signIn(request, form.get('username')?.trim() ?? '', form.get('password') ?? '');
      if (key === undefined) return signInPage(baseUrl, nextOf(form), WRONG_CREDENTIALS);
      // The new sign-in replaces this browser's earlier one, which signing out could no longer reach.
      const name = (await authenticator.signOut(signInCookiesOf(request))) ?? newCookieName();
      return redirect(baseUrl + nextOf(form), setCookieHeader(baseUrl, { name, key }));
    },
  },
  {
    method: 'post',
    path: '/sign-out',
    async answer(request, baseUrl, authenticator) {
      const name = await authenticator.signOut(signInCookiesOf(request));
      return redirect(`${baseUrl}/sign-in`, name === undefined ? {} : setCookieHeader(baseUrl, { name, key: '' }));
    },
  },
];

/** A path to put after the base URL. Its first slash keeps the host, and without dot segments it keeps the base path. */
function nextOf(parameters: URLSearchParams): string {
  const next = parameters.get('next') ?? '';
  return /^\/(?![/\\])[!-~]*$/.test(next) && !/^[^?]*[/\\](\.|%2e){2}([/\\?#]|$)/i.test(next) ? next : '/';
}

function signInPage(baseUrl: string, next: string, error?: string): Reply {
  const body = html`<form class="card sign-in" method="post" action="${baseUrl}/sign-in">
    <h1>Sign in</h1>
    <p class="muted">Use a token, or a username and password. Signing in lets this browser read, and never write.</p>
    ${error !== undefined && html`<p role="alert">${mark('bad', 'Refused')} ${error}</p>`}
    <input type="hidden" name="next" value="${next}" />
    <label>
      <span>Username <span class="muted">(leave empty with a token)</span></span>
      <input name="username" autocomplete="username" autocapitalize="none" />
    </label>
    <label>Token or password <input name="password" type="password" autocomplete="current-password" required /></label>
    <button class="primary">Sign in</button>
    <p class="muted small">The broker's operator makes a token with <code>handfast token create --scope read</code></p>
  </form>`;
  // A 401 would make the browser ask for a password in a box of its own.
  return pageReply(
    { baseUrl, target: '/sign-in' },
    { title: 'Sign in', body, status: error === undefined ? 200 : 403 },
  );
}
