import type { IncomingMessage } from 'node:http';
import { BlockList, isIP } from 'node:net';
import { hostForSocket } from '../../support/http-syntax';
import { Refusal } from '../server/refusal';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** By its spelling alone, because whoever owns any other name can point it here. */
export function isLoopback(host: string): boolean {
  const address = hostForSocket(host);
  const family = isIP(address);
  return family === 0 ? /(^|\.)localhost$/i.test(host) : LOOPBACK.check(address, family === 4 ? 'ipv4' : 'ipv6');
}

/** A page can reach an open server as its own origin, by having its name resolve to loopback. Its Host shows that. */
export function refuseForeignHost({ headers: { host = 'localhost' } }: IncomingMessage, baseUrl?: string): void {
  const name = host.replace(/:\d*$/, '').toLowerCase();
  if (isLoopback(name) || (baseUrl !== undefined && new URL(baseUrl).hostname === name)) return;
  throw new Refusal(403, 'Without authentication, this broker answers only as localhost or at its --base-url.');
}

/**
 * No answer allows another origin to read it, but a browser sends a form or a simple request without asking first,
 * and adds any password that it remembers. Only a link that a person follows may come from elsewhere.
 */
export function refuseOtherOrigins({ method, headers }: IncomingMessage, baseUrl: string): void {
  const { origin, 'sec-fetch-site': site, 'sec-fetch-dest': destination } = headers;
  if (method === 'GET' && destination === 'document') return;
  const isOwn =
    site === undefined
      ? origin === undefined || origin === new URL(baseUrl).origin
      : site === 'same-origin' || site === 'none';
  if (!isOwn) throw new Refusal(403, 'This broker takes no requests from web pages of another origin.');
}
