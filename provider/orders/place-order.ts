import type { Database } from '../database';
import { invalidFields, type FieldProblem } from '../http/api-error';
import { findProductBySku } from '../products/store';
import { findUser } from '../users/store';
import type { NewOrder, Order } from './schemas';
import { insertOrder } from './store';

/** Checks what a schema cannot: that the customer and the products exist, and that the products are in stock. */
export function placeOrder(database: Database, newOrder: NewOrder): Order {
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
