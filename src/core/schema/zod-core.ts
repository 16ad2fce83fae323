import type * as core from 'zod/v4/core';

let loaded: typeof core | undefined;

/** Loaded on first use: it is slow to load, and checking most schemas needs none of it. */
export function zodCore(): typeof core {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- validators are compiled synchronously
  return (loaded ??= require('zod/v4/core') as typeof core);
}
