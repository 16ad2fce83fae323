import { createHmac, timingSafeEqual } from 'node:crypto';

const toleranceSeconds = 300;

/** An Express request or fetch's `Headers`. */
export interface HeaderSource {
  get(name: string): string | null | undefined;
}

export function signatureOf(body: Buffer, timestamp: string, secret: string): string {
  return `sha256=${createHmac('sha256', secret).update(`${timestamp}.`).update(body).digest('hex')}`;
}

/** `body` must be the bytes as they came: JSON that is parsed and written again may differ. */
export function isFreshlySigned(body: Buffer, headers: HeaderSource, secret: string): boolean {
  const timestamp = headers.get('Webhook-Timestamp') ?? '';
  const isFresh = /^\d+$/.test(timestamp) && Math.abs(Date.now() / 1000 - Number(timestamp)) <= toleranceSeconds;

  const given = Buffer.from(headers.get('Webhook-Signature') ?? '');
  const expected = Buffer.from(signatureOf(body, timestamp, secret));
  // In constant time, so that the answer's delay does not tell how much of a guess was right.
  return isFresh && given.length === expected.length && timingSafeEqual(given, expected);
}
