import { atomically, query, type Database } from '../database';
import { ApiError } from '../http/api-error';
import { placeOrder } from './place-order';
import { Order, type NewOrder } from './schemas';

export interface Placement {
  order: Order;
  replayed: boolean;
}

/** Each API key has idempotency keys of its own, so that no caller is shown another's answer. */
interface Attempt {
  apiKeyId: number;
  idempotencyKey?: string;
}

/** Places the order, or gives the first answer again. A refused order is not remembered, so its key stays free. */
export function placeOrderOnce(
  database: Database,
  newOrder: NewOrder,
  { apiKeyId, idempotencyKey }: Attempt,
): Placement {
  if (idempotencyKey === undefined) return { order: placeOrder(database, newOrder), replayed: false };

  // zod has put the fields in the schema's order, so equal requests give equal text.
  const requestJson = JSON.stringify(newOrder);

  // The write lock keeps two processes from both finding the key unused.
  return atomically(database, (): Placement => {
    const [first] = query<{ requestJson: string; answerJson: string }>(
      database,
      `SELECT request_json AS requestJson, answer_json AS answerJson FROM idempotency_records
       WHERE api_key_id = :apiKeyId AND idempotency_key = :idempotencyKey`,
      { apiKeyId, idempotencyKey },
    );
    if (first?.requestJson === requestJson) return { order: Order.parse(JSON.parse(first.answerJson)), replayed: true };
    if (first) throw new ApiError('IDEMPOTENCY_KEY_REUSED', 'This Idempotency-Key was used for another order.');

    const order = placeOrder(database, newOrder);
    query(
      database,
      `INSERT INTO idempotency_records (api_key_id, idempotency_key, request_json, answer_json)
       VALUES (:apiKeyId, :idempotencyKey, :requestJson, :answerJson)`,
      { apiKeyId, idempotencyKey, requestJson, answerJson: JSON.stringify(order) },
    );
    return { order, replayed: false };
  });
}
