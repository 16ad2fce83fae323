import type * as core from 'zod/v4/core';

let loaded: typeof core | undefined;

/**
 * The user's own zod, whose release decides what their schemas mean. It is loaded on first use, because it is slow to
 * load and most schemas are checked without it.
 */
export function zodCore(): typeof core {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- validators are compiled synchronously
  return (loaded ??= require('zod/v4/core') as typeof core);
}

/** What a synchronous parse throws when it meets an asynchronous part. The two builds of zod share no classes. */
export function isAsyncError(error: unknown): boolean {
  return (error as object | undefined)?.constructor?.name === '$ZodAsyncError';
}
