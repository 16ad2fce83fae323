import { randomUUID } from 'node:crypto';
import { query, type Database } from '../database';
import type { Order } from '../orders/schemas';

const typeOfStatus = { CREATED: 'order.created', PAID: 'order.paid', CANCELLED: 'order.cancelled' } as const;

export interface WaitingEvent {
  id: number;
  json: string;
  failures: number;
}

/** Call it in the transaction that changes the order, so that neither is stored without the other. */
export function storeOrderEvent(database: Database, { id, customerId, status, items }: Order): void {
  const event = {
    eventId: randomUUID(),
    type: typeOfStatus[status],
    occurredAt: new Date().toISOString(),
    data: { orderId: id, customerId, items },
  };
  query(database, 'INSERT INTO outbox (event_json) VALUES (:json)', { json: JSON.stringify(event) });
}

/** The oldest first, and a hundred at most. */
export function dueEvents(database: Database): WaitingEvent[] {
  return query<WaitingEvent>(
    database,
    'SELECT id, event_json AS json, failures FROM outbox WHERE due_at <= :now ORDER BY id LIMIT 100',
    { now: Date.now() },
  );
}

export function deleteEvent(database: Database, { id }: WaitingEvent): void {
  query(database, 'DELETE FROM outbox WHERE id = :id', { id });
}

/** The wait doubles with each failure, from a second up to an hour. */
export function postponeEvent(database: Database, { id, failures }: WaitingEvent): void {
  const dueAt = Date.now() + Math.min(2 ** failures, 3600) * 1000;
  query(database, 'UPDATE outbox SET failures = failures + 1, due_at = :dueAt WHERE id = :id', { id, dueAt });
}
