import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { createApp } from './app';
import { openDatabase } from './database';
import { seedDemoData } from './demo-data';
import { keepSendingEvents } from './events/sender';
import { paymentsClient } from './payments/client';
import { paymentsPact } from './payments/pact';

const { PORT, SHOP_DATABASE, PAYMENTS_URL, WEBHOOK_URL, WEBHOOK_SECRET } = process.env;

async function runShop(signal: AbortSignal): Promise<void> {
  const database = openDatabase(SHOP_DATABASE || ':memory:');
  // This key opens only made-up data, and ends with the process.
  if (!SHOP_DATABASE) console.log(`Demo API key: ${seedDemoData(database).apiKey}`);

  if (!PAYMENTS_URL) {
    const { stubFromPact } = await import('handfast/nock');
    stubFromPact(paymentsPact);
    console.log('PAYMENTS_URL is not set, so payments are answered from pacts/shop-payments.json. No money moves.');
  }
  const payments = paymentsClient({ url: PAYMENTS_URL || undefined });

  const receiver = WEBHOOK_URL && WEBHOOK_SECRET ? { url: WEBHOOK_URL, secret: WEBHOOK_SECRET } : undefined;
  if (!receiver) console.log('Order events are not sent. To send them, set WEBHOOK_URL and WEBHOOK_SECRET.');

  const server = createApp({ database, payments }).listen({ port: Number(PORT || 3000), host: '127.0.0.1', signal });
  await once(server, 'listening').catch((error: Error) => {
    throw new Error(`The shop cannot listen: ${error.message}. Set PORT to a free port.`);
  });
  console.log(`The shop is listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);

  const sending = receiver && keepSendingEvents(database, { ...receiver, signal, logError: console.error });
  await Promise.all([once(server, 'close'), sending]);
  database.close();
}

const stopping = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => stopping.abort());

runShop(stopping.signal).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
