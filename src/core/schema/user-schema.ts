// A user who imports zod has its ES build, and we have its CommonJS build. The two share no classes, and in the early
// releases of zod 4 no settings either.
import type { $ZodType, output, util } from 'zod/v4/core';
import { zodCore } from './zod-core';

type Result<S extends $ZodType> = util.SafeParseResult<output<S>>;

/** By the schema's own method where it has one, since only its build may know how to word the issues. */
export function parseWith<S extends $ZodType>(schema: S, value: unknown): Result<S> {
  const own = schema as { safeParse?(value: unknown): Result<S> };
  return own.safeParse?.(value) ?? zodCore().safeParse(schema, value);
}

/** What a synchronous parse throws when it meets an asynchronous part. */
export function isAsyncError(error: unknown): boolean {
  return (error as object | undefined)?.constructor?.name === '$ZodAsyncError';
}
