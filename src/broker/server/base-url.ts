import type { IncomingMessage } from 'node:http';
import { badField } from './refusal';

/** The URL by which the caller reached this server. Forged headers spoil only the forger's own links, since no answer may be cached. */
export function baseUrlOf({ headers }: IncomingMessage): string {
  const forwarded = (name: string): string | undefined =>
    [headers[`x-forwarded-${name}`] ?? []].flat()[0]?.split(',')[0]?.trim() || undefined;
  const scheme = forwarded('proto')?.toLowerCase() === 'https' ? 'https' : 'http';
  const host = forwarded('host') ?? headers.host ?? 'localhost';
  const port = forwarded('port') ?? '';
  const prefix = forwarded('prefix') ?? '';
  if (!/^(\/[\w.~%-]+)*\/?$/.test(prefix)) throw badField('X-Forwarded-Prefix', 'is not a path such as /broker');
  const origin = `${scheme}://${host}${port === '' || /:\d+$/.test(host) ? '' : `:${port}`}`;
  if (!/^https?:\/\/[\w.:[\]-]+$/.test(origin) || !URL.canParse(origin)) {
    throw badField('Host', 'is not a host name with an optional port');
  }
  return new URL(origin).origin + prefix.replace(/\/$/, '');
}

/**
 * Some proxies take the base path off a request, and some leave it on. A base path may be spelt like a route,
 * as `/pacts` is, so it is taken off only where one of the routes' first segments follows it.
 */
export function beneathBase(target: string, baseUrl: string, roots: ReadonlySet<string>): string {
  const base = new URL(baseUrl).pathname.replace(/\/$/, '');
  const rest = target.slice(base.length).replace(/^($|\?)/, '/$1');
  return target.startsWith(base) && roots.has(rootOf(rest)) ? rest : target;
}

export function rootOf(path: string): string {
  return /^\/[\w.-]*/.exec(path)?.[0] ?? '';
}
