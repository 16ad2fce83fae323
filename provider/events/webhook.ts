import { createHmac } from 'node:crypto';

export interface Webhook {
  body: string;
  headers: Record<string, string>;
}

/** The time is signed with the body, so that a receiver can refuse an old copy. Each try is signed afresh. */
export function signedWebhook(body: string, secret: string): Webhook {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac('sha256', secret).update(`${timestamp}.${body}`).digest('hex');
  return {
    body,
    headers: {
      'Content-Type': 'application/json',
      'Webhook-Timestamp': timestamp,
      'Webhook-Signature': `sha256=${signature}`,
    },
  };
}
