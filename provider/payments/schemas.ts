import { z } from 'zod';

export const NewCharge = z.object({
  customerId: z.int(),
  /** A card's token. Without one, the card that the customer has saved with the service is charged. */
  paymentMethod: z.string().optional(),
  /** One for each currency in the order. They are charged together or not at all. */
  totals: z.array(z.object({ currency: z.string(), cents: z.int() })).min(1),
});
export type NewCharge = z.infer<typeof NewCharge>;

export const SucceededCharge = z.object({ status: z.literal('succeeded') });

export const DeclinedCharge = z.object({ status: z.literal('declined') });
