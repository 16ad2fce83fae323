import { defineStates } from 'handfast';
import { z } from 'zod';

const ById = z.object({ id: z.int() });

/** Consumers import this file, so it imports nothing from the shop. A state may build on those given before it. */
export const shopStates = defineStates({
  'an API key exists': {
    params: z.object({ scope: z.enum(['read', 'write']) }),
    returns: z.object({ apiKey: z.string() }),
  },
  'the API key has used up its rate limit': {},

  'a product exists': {
    params: ById.extend({
      sku: z.string().optional(),
      inStock: z.boolean().default(true),
      tags: z.array(z.string()).optional(),
    }),
  },
  'a product is stored corruptly': { params: ById },
  'several products exist': { params: z.object({ count: z.int().positive(), currency: z.enum(['USD', 'EUR']) }) },
  'the first page of products has been read': {
    params: z.object({ sort: z.enum(['name', 'price']), limit: z.int().positive() }),
    returns: z.object({ cursor: z.string() }),
  },
  'there are no products': {},

  'a user exists': { params: ById.extend({ email: z.email().optional() }) },
  'there are no users': {},

  'a customer has an order': {
    params: z.object({
      customerId: z.int(),
      status: z.enum(['CREATED', 'PAID', 'CANCELLED']).default('CREATED'),
      notes: z.string().optional(),
    }),
    returns: z.object({ orderId: z.int() }),
  },
  'the API key has placed an order': {
    params: z.object({
      idempotencyKey: z.string(),
      order: z.object({ customerId: z.int(), items: z.array(z.object({ sku: z.string(), qty: z.int() })) }),
    }),
  },
  'there are no orders': {},
});
