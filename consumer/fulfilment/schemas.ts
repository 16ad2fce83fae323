import { z } from 'zod';

export const Order = z.object({
  customerId: z.int(),
  // Closed: the warehouse must not guess whether an unknown status means "ship it".
  status: z.enum(['CREATED', 'PAID', 'CANCELLED']),
  items: z.array(z.object({ sku: z.string(), qty: z.int().positive() })).min(1),
  notes: z.string().nullable(),
});
export type Order = z.infer<typeof Order>;

export const Recipient = z.object({ name: z.string(), email: z.email() });
export type Recipient = z.infer<typeof Recipient>;

export const Availability = z.object({ inStock: z.boolean() });

export const AnyEvent = z.object({ eventId: z.string().min(1), type: z.string() });

export const OrderPaid = AnyEvent.extend({
  type: z.literal('order.paid'),
  data: z.object({ orderId: z.int(), items: Order.shape.items }),
});

export const OrderCancelled = AnyEvent.extend({
  type: z.literal('order.cancelled'),
  data: z.object({ orderId: z.int() }),
});
