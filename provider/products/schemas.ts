import { z } from 'zod';
import { PositiveIntegerText } from '../http/validation';

const Currency = z.enum(['USD', 'EUR']);

export const Product = z.object({
  id: z.int(),
  sku: z.string(),
  name: z.string(),
  price: z.number().nonnegative(),
  currency: Currency,
  inStock: z.boolean(),
  tags: z.array(z.string()).optional(),
});
export type Product = z.infer<typeof Product>;

export const ProductPage = z.object({
  items: z.array(Product),
  nextCursor: z.string().nullable(),
  hasMore: z.boolean(),
});

export const ProductQuery = z.strictObject({
  currency: Currency.optional(),
  inStock: z.stringbool({ truthy: ['true'], falsy: ['false'] }).optional(),
  sort: z.enum(['name', '-name', 'price', '-price']).default('name'),
  limit: PositiveIntegerText.pipe(z.number().max(100)).default(25),
  cursor: z.string().optional(),
});
export type ProductQuery = z.infer<typeof ProductQuery>;
