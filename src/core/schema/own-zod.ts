import type * as core from './own-zod-parts';

let loaded: typeof core | undefined;

/** Handfast's own copy of zod, for formats that zod checks with code. A provider so needs no schema library. */
export function ownZod(): typeof core {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it is slow to load, and validators are compiled synchronously
  return (loaded ??= require('./own-zod-parts') as typeof core);
}
