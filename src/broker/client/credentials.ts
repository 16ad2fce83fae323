import { unescape } from 'node:querystring';
import { Secrets } from '../../core/pact/secrets';
import { codedError } from '../../support/errors';
import { printable } from '../../support/text';
import type { BrokerAccess } from '../pacts/verification';

/** Which origin may see which credential, and what must never be printed. */
export class Credentials {
  private readonly headers = new Map<string, Record<string, string>>();
  private readonly secrets = new Secrets();

  /** The credentials in `access` belong to the origin of `home`. */
  constructor(home: URL, { token, username, password, headers = {} }: BrokerAccess) {
    for (const [name, value] of Object.entries(headers)) this.allow(home, value, name.toLowerCase());
    if (token) {
      this.allow(home, `Bearer ${checkedToken(token)}`);
    } else if (username) {
      this.allowUser(home, username, password ?? '');
    } else if (password) {
      throw codedError('invalid-credentials', "The broker's password was given without a username.");
    }
    this.adopt(home);
  }

  /** Uses the credentials in a URL that the user gave, for that URL's origin only. */
  adopt(url: URL): void {
    if (url.username !== '' || url.password !== '') this.allowUser(url, unescape(url.username), unescape(url.password));
    for (const value of url.searchParams.values()) this.secrets.add(value);
  }

  headersFor(url: URL): Record<string, string> {
    return this.headers.get(url.origin) ?? {};
  }

  /** A server's words, made fit to print: it may repeat what it was sent. */
  clean(text: string): string {
    return printable(this.hideIn(text));
  }

  hideIn(text: string): string {
    return this.secrets.hideIn(text);
  }

  private allowUser(url: URL, username: string, password: string): void {
    // A username that stands alone is a token.
    this.secrets.add(password || username);
    this.allow(url, `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`);
  }

  private allow(url: URL, value: string, name = 'authorization'): void {
    this.headers.set(url.origin, { ...this.headersFor(url), [name]: value });
    this.secrets.add(value);
  }
}

/** A token that was read from a file often ends in a line break. */
function checkedToken(token: string): string {
  if (/^[ -~]+$/.test(token.trim())) return token.trim();
  throw codedError('invalid-credentials', "The broker's token must be one line of ASCII text.");
}
