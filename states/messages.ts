import { withMetadata, type MessageProducers } from 'handfast';
import type { Database } from '../provider/database';
import { dueEvents } from '../provider/events/outbox';
import { signedWebhook } from '../provider/events/sender';
import { closeOrder } from '../provider/orders/store';

/** Each producer changes the state's order as the shop's routes do, and gives the webhook that the shop would send. */
export function shopMessageProducers(database: Database): MessageProducers {
  function webhookOnClosing(orderId: unknown, status: 'PAID' | 'CANCELLED'): unknown {
    closeOrder(database, Number(orderId), status);
    const event = dueEvents(database).at(-1);
    if (!event) throw new Error('The shop stored no event. Give the state "a customer has an order".');
    const { body, headers } = signedWebhook(event.json, 'any secret');
    return withMetadata(Buffer.from(body), headers);
  }

  return {
    'an order was paid': ({ values }) => webhookOnClosing(values.orderId, 'PAID'),
    'an order was cancelled': ({ values }) => webhookOnClosing(values.orderId, 'CANCELLED'),
  };
}
