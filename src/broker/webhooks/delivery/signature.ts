import { createHmac } from 'node:crypto';

const BASE64_PREFIX = 'whsec_';

export function signingKeyOf(secret: string): Buffer {
  return secret.startsWith(BASE64_PREFIX)
    ? Buffer.from(secret.slice(BASE64_PREFIX.length), 'base64')
    : Buffer.from(secret);
}

/** The headers of the Standard Webhooks scheme. The id is the same in every attempt, and the time is not. */
export function deliveryHeaders(id: string, body: string, secret: string | undefined): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const headers = { 'Webhook-Id': id, 'Webhook-Timestamp': timestamp };
  if (secret === undefined) return headers;
  const signature = createHmac('sha256', signingKeyOf(secret)).update(`${id}.${timestamp}.${body}`).digest('base64');
  return { ...headers, 'Webhook-Signature': `v1,${signature}` };
}
