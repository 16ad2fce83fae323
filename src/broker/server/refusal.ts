import type { ErrorCode } from '../../support/error-codes';
import { HandfastError } from '../../support/errors';
import { isObject } from '../../support/json';

export interface ErrorReply {
  status: number;
  body: { errors: string[] | Record<string, string[]> };
}

/** An answer that a route chooses itself. With `fields`, each cause is listed under the field that has it. */
export class Refusal extends HandfastError {
  constructor(
    readonly status: number,
    message: string,
    readonly fields?: Record<string, string[]>,
  ) {
    super('refused' satisfies ErrorCode, message);
  }
}

export function badField(field: string, cause: string, status = 400): Refusal {
  return new Refusal(status, `${field}: ${cause}`, { [field]: [cause] });
}

/** The status for a `HandfastError`, by its code. Any other code means bad input. */
const STATUSES: [RegExp, number][] = [
  [/^unknown-/, 404],
  [/^(pact-changed|document-changed|similar-name|version-cleaned|still-live|import-unfinished)$/, 409],
  [/^too-large$/, 413],
  [/database/, 503],
];

/** Uses the only form whose text the official clients show. Undefined for an unexpected error, which is a bug. */
export function replyTo(error: unknown): ErrorReply | undefined {
  if (isBadEscape(error)) return replyTo(new Refusal(400, 'The path is not valid percent-encoded UTF-8.'));
  if (!(error instanceof HandfastError)) return undefined;
  const lines = error.message.split('\n');
  if (error instanceof Refusal) return { status: error.status, body: { errors: error.fields ?? lines } };
  const [, status = 400] = STATUSES.find(([codes]) => codes.test(error.code)) ?? [];
  // The cause names the operator's files and hosts, and the caller may be a stranger.
  if (status === 503) return { status, body: { errors: ['The broker cannot use its database now. Try again.'] } };
  return { status, body: { errors: lines } };
}

/** Express's router marks the error of a parameter that it cannot decode. */
function isBadEscape(error: unknown): boolean {
  return isObject(error) && error.name === 'URIError' && error.status === 400;
}
