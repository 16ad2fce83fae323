import { DatabaseError } from 'pg';
import { codedError, HandfastError, messageOf } from '../../../support/errors';
import { unusableDatabase } from '../store';

/** By SQLSTATE: https://www.postgresql.org/docs/current/errcodes-appendix.html */
const GONE = /^(08|57P0|25P03|53300)/;
const BUSY = /^(55P03|57014|40)/;
const BAD_DATA = /^22/;
const TOO_LARGE = /^54/;

/** For anything that the driver throws. Its messages never hold the password; its other fields may hold users' data. */
export function explain(error: unknown, name: string): HandfastError {
  const cause = messageOf(error);
  if (isGone(error)) {
    const message = `Cannot reach the database ${name}: ${cause}. Check the URL, and that PostgreSQL is running.`;
    return codedError('database-unreachable', message);
  }
  const state = stateOf(error) ?? '';
  if (BUSY.test(state)) return codedError('database-busy', `${name} is busy: ${cause}. Try again.`);
  if (BAD_DATA.test(state)) return codedError('invalid-value', `A value cannot be stored: ${cause}.`);
  if (TOO_LARGE.test(state)) return codedError('too-large', `A value is too large to store: ${cause}.`);
  return unusableDatabase(name, cause);
}

/** Whether the connection failed, as opposed to PostgreSQL answering with a refusal. */
export function isGone(error: unknown): boolean {
  const state = stateOf(error);
  return state === undefined || GONE.test(state);
}

export function unknownOutcome(error: unknown, name: string): HandfastError {
  return codedError(
    'database-outcome-unknown',
    `The connection to ${name} failed during a commit: ${messageOf(error)}. ` +
      'The change was saved either whole or not at all. Check, or make it again.',
  );
}

export function stateOf(error: unknown): string | undefined {
  return error instanceof DatabaseError ? error.code : undefined;
}
