import { z } from 'zod';
import { StorableText } from '../http/validation';

export const Order = z.object({
  id: z.int(),
  customerId: z.int(),
  status: z.enum(['CREATED', 'PAID', 'CANCELLED']),
  items: z.array(z.object({ sku: z.string(), qty: z.int() })),
  notes: z.string().nullable(),
  createdAt: z.iso.datetime(),
});
export type Order = z.infer<typeof Order>;

export const OrderProgress = Order.pick({ id: true, status: true });

export const NewOrder = z.strictObject({
  customerId: z.int().positive(),
  items: z
    .array(z.strictObject({ sku: StorableText.min(1).max(64), qty: z.int().min(1).max(999) }))
    .min(1)
    .max(100),
  notes: StorableText.max(500).optional(),
});
export type NewOrder = z.infer<typeof NewOrder>;

export const NewPayment = z.strictObject({ paymentMethod: z.string().min(1).max(255).optional() });

export const NewOrderHeaders = z.object({ 'idempotency-key': z.string().min(1).max(255).optional() });
