import { randomUUID } from 'node:crypto';
import { query, type Database } from '../database';
import { NewCharge } from './schemas';

/** A charge whose outcome is not known yet. It is stored before it is sent, and an order has at most one. */
export interface Attempt {
  idempotencyKey: string;
  charge: NewCharge;
}

export function insertAttempt(database: Database, orderId: number, charge: NewCharge): Attempt {
  const idempotencyKey = randomUUID();
  query(
    database,
    `INSERT INTO payment_attempts (order_id, idempotency_key, charge_json)
     VALUES (:orderId, :idempotencyKey, :chargeJson)`,
    { orderId, idempotencyKey, chargeJson: JSON.stringify(charge) },
  );
  return { idempotencyKey, charge };
}

export function findAttempt(database: Database, orderId: number): Attempt | undefined {
  const [row] = query<{ idempotencyKey: string; chargeJson: string }>(
    database,
    `SELECT idempotency_key AS idempotencyKey, charge_json AS chargeJson FROM payment_attempts WHERE order_id = :orderId`,
    { orderId },
  );
  return row && { idempotencyKey: row.idempotencyKey, charge: NewCharge.parse(JSON.parse(row.chargeJson)) };
}

export function deleteAttempt(database: Database, { idempotencyKey }: Attempt): void {
  query(database, 'DELETE FROM payment_attempts WHERE idempotency_key = :idempotencyKey', { idempotencyKey });
}
