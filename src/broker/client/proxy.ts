import type { AxiosProxyConfig } from 'axios';
import { unescape } from 'node:querystring';
import { hostForSocket, portOf } from '../../support/http-syntax';
import { isLoopback } from '../access/browsers';
import { parseHttpUrl } from './addresses';

/** As curl reads the variables. Axios takes a proxy with no scheme for https, and leaves its password encoded. */
export function proxyFor(url: URL, env = process.env): AxiosProxyConfig | false {
  const variable = (name: string): string | undefined => (env[name] ?? env[name.toUpperCase()])?.trim() || undefined;
  const written = variable(`${url.protocol.slice(0, -1)}_proxy`) ?? variable('all_proxy');
  if (written === undefined || (variable('no_proxy') ?? '').split(/[\s,]+/).some((entry) => exempts(entry, url)))
    return false;
  const proxy = parseHttpUrl(written.includes('://') ? written : `http://${written}`, 'The proxy in the environment');
  const { protocol, hostname, username, password } = proxy;
  const auth = username === '' ? undefined : { username: unescape(username), password: unescape(password) };
  return { protocol, host: hostForSocket(hostname), port: portOf(proxy), auth };
}

function exempts(entry: string, url: URL): boolean {
  const [, name = entry, port] = /^([^:]+|\[.*\]):(\d+)$/.exec(entry) ?? [];
  const [domain, host] = [hostForSocket(name.toLowerCase().replace(/^\*?\./, '')), hostForSocket(url.hostname)];
  const isHere = host === domain || host.endsWith(`.${domain}`) || (isLoopback(host) && isLoopback(domain));
  return entry === '*' || (entry !== '' && isHere && (port === undefined || Number(port) === portOf(url)));
}
