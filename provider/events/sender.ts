import { createHmac } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Database } from '../database';
import type { ErrorLogger } from '../http/error-handlers';
import { deleteEvent, dueEvents, postponeEvent } from './outbox';

interface SenderOptions {
  url: string;
  secret: string;
  logError: ErrorLogger;
  /** Stops the sender once the event under way is sent. */
  signal?: AbortSignal;
}

/** An event stays until it is answered with 2xx. So it may arrive twice, or after a later one. */
export async function sendDueEvents(database: Database, options: SenderOptions): Promise<void> {
  for (const event of dueEvents(database)) {
    if (options.signal?.aborted) return;
    try {
      await post(event.json, options);
      deleteEvent(database, event);
    } catch (error) {
      options.logError('An order event was not delivered, and will be sent again:', error);
      postponeEvent(database, event);
    }
  }
}

export async function keepSendingEvents(database: Database, options: SenderOptions): Promise<void> {
  const { signal, logError } = options;
  while (!signal?.aborted) {
    await sendDueEvents(database, options).catch((error: unknown) => logError('The outbox failed:', error));
    await setTimeout(1000, undefined, { signal }).catch(() => undefined); // It rejects only to stop.
  }
}

async function post(json: string, { url, secret }: SenderOptions): Promise<void> {
  const webhook = signedWebhook(json, secret);
  const response = await fetch(url, {
    method: 'POST',
    ...webhook,
    redirect: 'error',
    signal: AbortSignal.timeout(5000),
  });
  await response.body?.cancel();
  if (!response.ok) throw new Error(`The receiver answered with status ${response.status}.`);
}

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
