import { atomically, type Database } from '../database';
import { ApiError, notFound } from '../http/api-error';
import { findAttempt } from '../payments/attempts';
import { closeOrder } from './store';

export function cancelOrder(database: Database, id: number): void {
  atomically(database, () => {
    // The customer may have been charged.
    if (findAttempt(database, id)) {
      throw new ApiError('PAYMENT_PENDING', 'A payment for this order is not settled. Repeat it to learn its outcome.');
    }
    const order = closeOrder(database, id, 'CANCELLED') ?? notFound('order');
    if (order.status === 'PAID') throw new ApiError('ORDER_ALREADY_PAID', 'A paid order cannot be cancelled.');
  });
}
