import { HandfastError } from '../support/errors';

/** Where the user's code called Handfast. */
export class CallSite {
  private readonly trace: { stack?: string } = {};

  /** `entry` is the function that the user called. It and all below it are left out of the stack. */
  constructor(entry: (...args: never[]) => unknown) {
    Error.captureStackTrace(this.trace, entry);
  }

  private get frames(): string[] {
    return (this.trace.stack ?? '').split('\n').slice(1);
  }

  /** File and line, such as `/app/shop.test.ts:12`. */
  get location(): string {
    return /^\s*at (?:.*? \()?(?:file:\/\/)?(.+:\d+):\d+\)?$/.exec(this.frames[0] ?? '')?.[1] ?? 'an unknown place';
  }

  /** Makes a test runner show the user's line for this error, not one of Handfast's. */
  claim<E extends Error>(error: E): E {
    const code = error instanceof HandfastError ? ` [${error.code}]` : '';
    error.stack = [`${error.name}${code}: ${error.message}`, ...this.frames].join('\n');
    return error;
  }
}

export function pointingAtCaller<T>(entry: (...args: never[]) => unknown, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof HandfastError ? new CallSite(entry).claim(error) : error;
  }
}
