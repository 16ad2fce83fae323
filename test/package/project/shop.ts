import { defineStates } from 'handfast';
import { z } from 'zod';

export const Product = z.object({
  id: z.int(),
  name: z.string().min(1),
  price: z.number().positive(),
  currency: z.enum(['EUR', 'GBP']),
  contact: z.email().optional(),
});

export const Restocked = z.object({ productId: z.int(), count: z.int().positive() });

export const shopStates = defineStates({
  'a product exists': { params: z.object({ name: z.string() }), returns: z.object({ id: z.int() }) },
});
