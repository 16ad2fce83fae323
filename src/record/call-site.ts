import { isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { HandfastError, headingOf } from '../support/errors';

export interface SourceLine {
  file: string;
  line: number;
  /** From 1. */
  column?: number;
}

const FRAME = /^\s*at (?:async )?(?:.*? \()?(.+?)(?:\?[^:]*)?:(\d+):(\d+)\)?$/;

/** Enough to reach the test from below its helpers. */
const MIN_FRAMES = 30;

/** Where the user's code called Handfast. */
export class CallSite {
  private readonly trace: { stack?: string } = {};

  /** `entry` is the function that the user called. It and all below it are left out of the stack. */
  constructor(entry: (...args: never[]) => unknown) {
    const limit = Error.stackTraceLimit;
    // Reflect, because a project may have frozen the built-ins.
    Reflect.set(Error, 'stackTraceLimit', Math.max(limit, MIN_FRAMES));
    Error.captureStackTrace(this.trace, entry);
    Reflect.set(Error, 'stackTraceLimit', limit);
  }

  private get frames(): string[] {
    return (this.trace.stack ?? '').split('\n').slice(1);
  }

  /** The calls in the user's own files, from the innermost. */
  get lines(): SourceLine[] {
    return this.frames.flatMap((frame) => {
      const [, source = '', line, column] = (!/node_modules|\bnode:/.test(frame) && FRAME.exec(frame)) || [];
      const file = source.startsWith('file:') ? fileURLToPath(source) : source;
      return isAbsolute(file) ? [{ file: resolve(file), line: Number(line), column: Number(column) }] : [];
    });
  }

  /** File and line, such as `/app/shop.test.ts:12`. */
  get location(): string {
    const [, source, line] = FRAME.exec(this.frames[0] ?? '') ?? [];
    return source === undefined ? 'an unknown place' : `${source.replace(/^file:\/\//, '')}:${line}`;
  }

  /** Makes a test runner show the user's line for this error, not one of Handfast's. */
  claim<E extends Error>(error: E): E {
    const heading = error instanceof HandfastError ? headingOf(error) : `${error.name}: ${error.message}`;
    error.stack = [heading, ...this.frames].join('\n');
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
