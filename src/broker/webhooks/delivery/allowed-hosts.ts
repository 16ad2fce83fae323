import { isIP } from 'node:net';
import { codedError } from '../../../support/errors';
import { hostForSocket } from '../../../support/http-syntax';

const PATTERN =
  /^(?<scheme>https?:\/\/)?(?<wildcard>\*\.)?(?<host>[\p{L}\d_.-]+|\[[\da-f:.]+\])(?<port>:\d{1,5})?\/?$/iu;

export function checkAllowedHosts(patterns: string[]): void {
  for (const pattern of patterns) testOf(pattern);
}

/** Why no webhook may go to the URL, or nothing if one may. */
export function whyNotAllowed(url: URL, patterns: string[]): string | undefined {
  if (patterns.some((pattern) => testOf(pattern)(url))) return undefined;
  const flag = `--webhook-allow-host ${url.protocol === 'https:' ? url.host : url.origin}`;
  return `The server does not allow webhooks to ${url.origin}. Its operator can, with ${flag}`;
}

/** A pattern stands for one scheme and one port: https and the scheme's own port, unless it names others. */
function testOf(pattern: string): (url: URL) => boolean {
  if (/^\/.+\/i?$/.test(pattern)) return testOfRegex(pattern);
  const { scheme = 'https://', wildcard, host = '', port = '' } = PATTERN.exec(pattern)?.groups ?? {};
  const allowed = URL.canParse(scheme + host + port) ? new URL(scheme + host + port) : undefined;
  const isAddress = allowed !== undefined && isIP(hostForSocket(allowed.hostname)) !== 0;
  if (allowed === undefined || /^\.|\.\./.test(host) || (wildcard !== undefined && isAddress)) {
    throw codedError(
      'invalid-host',
      `--webhook-allow-host takes HOST, HOST:PORT or *.DOMAIN, with http:// in front to allow plain HTTP. ` +
        // A whole URL may hold a token.
        (/[@?]|[^:/]\/./.test(pattern) ? 'One value has a user, a path or a query.' : `"${pattern}" is none of these.`),
    );
  }
  return ({ protocol, hostname, port }) =>
    protocol === allowed.protocol &&
    port === allowed.port &&
    (wildcard === undefined ? hostname === allowed.hostname : hostname.endsWith(`.${allowed.hostname}`));
}

/** A Pact Broker's whitelist takes `/regex/`. Here it must match the whole host, so that no longer name gets in. */
function testOfRegex(pattern: string): (url: URL) => boolean {
  const source = pattern
    .replace(/^\/|\/i?$/g, '')
    .replace(/^\\A/, '^')
    .replace(/\\[zZ]$/, '$');
  try {
    const whole = new RegExp(`^(?:${source})$`, 'i');
    return ({ protocol, hostname, port }) => protocol === 'https:' && port === '' && whole.test(hostname);
  } catch {
    throw codedError('invalid-host', `--webhook-allow-host has the pattern ${pattern}, which cannot be read.`);
  }
}
