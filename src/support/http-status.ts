import { STATUS_CODES } from 'node:http';

/** Such as `404 Not Found`. It needs Node, so it cannot be in http-syntax.ts, which browsers load. */
export function statusWithReason(status: number): string {
  return `${status} ${STATUS_CODES[status] ?? ''}`.trimEnd();
}
