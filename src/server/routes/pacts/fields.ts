import { z } from 'zod';

/** Clients send null or an empty text for what their user left out. */
export const optionalText = z
  .string()
  .nullish()
  .transform((text) => text || undefined);

const MAX_TAGS = 100;

export const tagList = z
  .array(z.string())
  .max(MAX_TAGS)
  .nullish()
  .transform((tags) => tags ?? []);
