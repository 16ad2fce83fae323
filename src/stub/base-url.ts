import { codedError } from '../support/errors';
import { portOf } from '../support/http-syntax';

/** Where a client looks for its provider. The paths of a contract start here. */
export class BaseUrl {
  readonly origin: string;
  readonly port: number;
  /** Empty, or with a slash at its start and none at its end. */
  readonly path: string;
  readonly href: string;

  constructor(text: unknown) {
    // In a browser it may be a path, as the client's own is.
    const page = String(text).startsWith('/') ? (globalThis as { location?: URL }).location?.href : undefined;
    const url = URL.canParse(String(text), page) ? new URL(String(text), page) : undefined;
    // The text is not repeated, since it may hold a credential.
    if (url === undefined || !/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) {
      throw codedError(
        'invalid-url',
        'The base URL must be like https://payments.example or http://localhost:3000/v1: http or https, with no credentials, query or fragment.',
      );
    }
    this.origin = url.origin;
    this.port = portOf(url);
    this.path = url.pathname.replace(/\/+$/, '');
    this.href = this.origin + this.path;
  }

  covers({ origin, pathname }: URL): boolean {
    return origin === this.origin && `${pathname}/`.startsWith(`${this.path}/`);
  }

  /** The path and query of a URL that this covers, as a contract has them. */
  targetOf({ pathname, search }: URL): string {
    return (pathname.slice(this.path.length) || '/') + search;
  }
}
