import type { Database } from '../database';
import { atomically, query } from '../database';
import { ApiError, invalidFields, type FieldProblem } from '../http/api-error';
import { findProductBySku } from '../products/store';
import { findUser } from '../users/store';
import { Order, type NewOrder } from './schemas';
import { insertOrder } from './store';

export interface PlacedOrder {
  order: Order;
  replayed: boolean;
}

/** Each API key has idempotency keys of its own, so that no caller is shown another's answer. */
interface IdempotencyScope {
  apiKeyId: number;
  idempotencyKey?: string;
}

/** Places the order, or gives the first answer again. A refused order is not remembered, so its key stays free. */
export function placeOrderOnce(
  database: Database,
  newOrder: NewOrder,
  { apiKeyId, idempotencyKey }: IdempotencyScope,
): PlacedOrder {
  if (idempotencyKey === undefined) return { order: placeOrder(database, newOrder), replayed: false };

  // zod has put the fields in the schema's order, so equal requests give equal text.
  const requestJson = JSON.stringify(newOrder);

  // The write lock keeps two processes from both finding the key unused.
  return atomically(database, (): PlacedOrder => {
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

/** Checks what a schema cannot: that the customer and the products exist, and that the products are in stock. */
function placeOrder(database: Database, newOrder: NewOrder): Order {
  const problems: FieldProblem[] = [];
  if (!findUser(database, newOrder.customerId)) problems.push({ field: 'customerId', message: 'No such customer' });

  for (const [index, { sku }] of newOrder.items.entries()) {
    const product = findProductBySku(database, sku);
    const field = `items.${index}.sku`;
    if (!product) problems.push({ field, message: 'No such product' });
    else if (product.stock === 0) problems.push({ field, message: 'Out of stock' });
  }

  if (problems.length > 0) throw invalidFields(problems);
  return insertOrder(database, newOrder);
}
