import { z } from 'zod';
import { StorableText } from '../http/validation';

export const User = z.object({
  id: z.int(),
  email: z.email(),
  name: z.string(),
  createdAt: z.iso.datetime(),
});
export type User = z.infer<typeof User>;

export const NewUser = z.strictObject({
  email: z.string().trim().toLowerCase().max(254).pipe(z.email()),
  name: StorableText.trim().min(1).max(100),
});
export type NewUser = z.infer<typeof NewUser>;
