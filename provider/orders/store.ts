import { atomically, query, queryOne, type Database } from '../database';
import { storeOrderEvent } from '../events/outbox';
import type { NewOrder, Order } from './schemas';

type OrderRow = Omit<Order, 'items'> & { itemsJson: string };

const columns = 'id, customer_id AS customerId, status, items_json AS itemsJson, notes, created_at AS createdAt';

export function insertOrder(database: Database, { customerId, items, notes }: NewOrder): Order {
  return atomically(database, () => {
    const row = queryOne<OrderRow>(
      database,
      `INSERT INTO orders (customer_id, status, items_json, notes, created_at)
     VALUES (:customerId, 'CREATED', :itemsJson, :notes, :createdAt) RETURNING ${columns}`,
      { customerId, itemsJson: JSON.stringify(items), notes: notes ?? null, createdAt: new Date().toISOString() },
    );
    const order = fromRow(row);
    storeOrderEvent(database, order);
    return order;
  });
}

export function findOrder(database: Database, id: number): Order | undefined {
  return query<OrderRow>(database, `SELECT ${columns} FROM orders WHERE id = :id`, { id }).map(fromRow)[0];
}

/** Moves an order on from CREATED, and gives it as it then stands. PAID and CANCELLED are final. */
export function closeOrder(database: Database, id: number, status: 'PAID' | 'CANCELLED'): Order | undefined {
  return atomically(database, () => {
    const order = findOrder(database, id);
    if (order?.status !== 'CREATED') return order;
    query(database, 'UPDATE orders SET status = :status WHERE id = :id', { id, status });
    const closed = { ...order, status };
    storeOrderEvent(database, closed);
    return closed;
  });
}

function fromRow({ itemsJson, ...row }: OrderRow): Order {
  return { ...row, items: JSON.parse(itemsJson) as Order['items'] };
}
