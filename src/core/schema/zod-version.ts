import type { $ZodType } from 'zod/v4/core';

export function isZod4(value: unknown): value is $ZodType {
  return typeof value === 'object' && value !== null && '_zod' in value;
}

export function isZod3(value: unknown): boolean {
  return typeof value === 'object' && value !== null && '_def' in value && !isZod4(value);
}
