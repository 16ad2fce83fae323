/** Tells an address from the path of a file. It may still not be a valid one. */
export function isUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

/** An IPv6 address has brackets in a URL, and none for a socket. */
export function hostInUrl(host: string): string {
  return host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
}

export function hostForSocket(hostname: string): string {
  return hostname.replace(/^\[(.*)\]$/, '$1');
}

export function portOf({ protocol, port }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/** These describe one sending of a message, not the message. */
export const FRAMING_HEADERS = ['content-length', 'transfer-encoding', 'connection'];

/** Those, and the ones that would have the connection do something else than carry the message. */
export const CONNECTION_HEADERS = [...FRAMING_HEADERS, 'expect', 'upgrade'];

/** Whether Node would send it. */
export function isValidHeader(name: string, value: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(name) && !/[^\t -~\x80-\xff]/.test(value);
}
