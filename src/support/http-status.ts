import { STATUS_CODES } from 'node:http';

/** Such as `404 Not Found`. Apart from the rest of HTTP's syntax, which a browser loads too. */
export function statusWithReason(status: number): string {
  return `${status} ${STATUS_CODES[status] ?? ''}`.trimEnd();
}
