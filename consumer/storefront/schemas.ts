import { z } from 'zod';

const ProductSummary = z.object({
  id: z.int(),
  name: z.string(),
  price: z.number().nonnegative(),
  // Closed: a price in an unknown currency cannot be shown.
  currency: z.enum(['USD', 'EUR']),
});

export const Product = ProductSummary.extend({
  sku: z.string(),
  inStock: z.boolean(),
  tags: z.array(z.string()).optional(),
});
export type Product = z.infer<typeof Product>;

export const ProductPage = z.object({
  items: z.array(ProductSummary),
  nextCursor: z.string().nullable(),
  hasMore: z.boolean(),
});
export type ProductPage = z.infer<typeof ProductPage>;

export const User = z.object({
  id: z.int(),
  email: z.email(),
  name: z.string(),
  createdAt: z.iso.datetime(),
});
export type User = z.infer<typeof User>;

export const Order = z.object({
  id: z.int(),
  // Open: the status is only a label here, so the shop may add one without breaking the storefront.
  status: z.enum(['CREATED', 'PAID', 'CANCELLED', 'UNKNOWN']).catch('UNKNOWN'),
});
export type Order = z.infer<typeof Order>;

export const OrderProgress = Order.pick({ status: true });
