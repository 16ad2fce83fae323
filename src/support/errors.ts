import type { ErrorCode } from './error-codes';

const BRAND = Symbol.for('handfast.error');

/**
 * Handfast could not do what was asked: bad usage, bad input, or a service that is not there.
 * The message is complete as it stands, so the command line prints it without a stack and exits 2.
 */
export class HandfastError extends Error {
  override readonly name: string = 'HandfastError';

  constructor(
    /** Stable, kebab-case and listed in docs/reference/errors.md. The message is for people, and may be reworded. */
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    // Test runners print the stack, and not the fields.
    this.stack = this.stack
      ?.replace(/^\w+/, 'HandfastError')
      .replace(`HandfastError: ${message}`, () => headingOf(this));
  }

  /** One process may hold several copies of this class: the browser build's, or one for each module registry. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== HandfastError) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

Object.defineProperty(HandfastError.prototype, BRAND, { value: true });

/** The manual is part of the package, so this works offline, and describes the version that is installed. */
export function pointerTo(code: string, packageFolder = 'node_modules/handfast'): string {
  return `See ${packageFolder}/docs/reference/errors.md#${code}`;
}

/** What stands above the frames of an error's stack. */
export function headingOf({ name, code, message }: HandfastError): string {
  return `${name} [${code}]: ${message}\n${pointerTo(code)}`;
}

/** Handfast makes its own errors here, so that the compiler refuses a code that the reference lacks. */
export function codedError(code: ErrorCode, message: string, options?: ErrorOptions): HandfastError {
  return new HandfastError(code, message, options);
}

/** The same failure in other words. */
export function reworded({ code }: { code: string }, message: string): HandfastError {
  return new HandfastError(code, message);
}

/** The text of anything thrown. Errors from another realm (Jest's sandbox) fail `instanceof`, so this looks at fields. */
export function messageOf(error: unknown): string {
  if (typeof error === 'object' && error !== null && 'message' in error && typeof error.message === 'string') {
    return error.message === '' ? (codeOf(error) ?? 'no message') : error.message;
  }
  return String(error);
}

/** A system error's code, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const hasCode = typeof error === 'object' && error !== null && 'code' in error;
  return hasCode && typeof error.code === 'string' ? error.code : undefined;
}

/** A flag or option that cannot be used as it was given. */
export function invalidOption(message: string): HandfastError {
  return codedError('invalid-option', message);
}

/** What the work gives, or the `HandfastError` that it throws. Any other error is a bug, and goes on. */
export function resultOrError<T>(work: () => T): T | HandfastError {
  try {
    return work();
  } catch (error) {
    if (error instanceof HandfastError) return error;
    throw error;
  }
}
