import { atomically, type Database } from '../database';
import { ApiError, notFound } from '../http/api-error';
import { deleteAttempt, findAttempt, insertAttempt, type Attempt } from '../payments/attempts';
import type { Payments } from '../payments/client';
import type { NewCharge } from '../payments/schemas';
import { findProductBySku } from '../products/store';
import type { Order } from './schemas';
import { closeOrder, findOrder } from './store';

interface Payment {
  orderId: number;
  paymentMethod?: string;
}

/** Resolves once the order is paid. A charge in doubt is repeated under its first key before any other is made. */
export async function payOrder(database: Database, payments: Payments, payment: Payment): Promise<void> {
  const attempt = atomically(database, () => attemptUnlessPaid(database, payment));
  if (!attempt) return;

  const outcome = await payments.charge(attempt.charge, attempt.idempotencyKey).catch((cause: unknown) => {
    throw new ApiError('PAYMENT_UNCONFIRMED', 'The payment could not be confirmed. It is safe to repeat.', { cause });
  });
  atomically(database, () => {
    deleteAttempt(database, attempt);
    if (outcome === 'succeeded') closeOrder(database, payment.orderId, 'PAID');
  });
  if (outcome === 'succeeded') return;

  // What was declined may be an earlier request's card, and then this one is still to be tried.
  if (attempt.charge.paymentMethod !== payment.paymentMethod) return payOrder(database, payments, payment);
  throw new ApiError('PAYMENT_DECLINED', 'The payment was declined.');
}

function attemptUnlessPaid(database: Database, { orderId, paymentMethod }: Payment): Attempt | undefined {
  const { status, customerId, items } = findOrder(database, orderId) ?? notFound('order');
  if (status === 'CANCELLED') throw new ApiError('ORDER_CANCELLED', 'A cancelled order cannot be paid.');
  if (status === 'PAID') return undefined;
  return (
    findAttempt(database, orderId) ??
    insertAttempt(database, orderId, { customerId, paymentMethod, totals: totalsOf(database, items) })
  );
}

function totalsOf(database: Database, items: Order['items']): NewCharge['totals'] {
  const totals = new Map<string, number>();
  for (const { sku, qty } of items) {
    const product = findProductBySku(database, sku);
    if (!product) throw new Error(`The ordered product ${sku} no longer exists.`);
    totals.set(product.currency, (totals.get(product.currency) ?? 0) + product.priceCents * qty);
  }
  return [...totals].map(([currency, cents]) => ({ currency, cents }));
}
