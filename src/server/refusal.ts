import { HandfastError } from '../errors';
import type { Reply } from './route';

/** An answer that a route chooses itself. With `fields`, each fault is listed under the field that has it. */
export class Refusal extends HandfastError {
  constructor(
    readonly status: number,
    message: string,
    readonly fields?: Record<string, string[]>,
  ) {
    super('refused', message);
  }
}

export function badField(field: string, fault: string, status = 400): Refusal {
  return new Refusal(status, `${field}: ${fault}`, { [field]: [fault] });
}

/** The status for a `HandfastError`, by its code. Any other code means bad input. */
const STATUSES: [RegExp, number][] = [
  [/^unknown-/, 404],
  [/^(pact-changed|similar-name)$/, 409],
  [/^too-large$/, 413],
  [/database/, 503],
];

/** In the one form whose text the official clients show. Nothing for an error that is our own fault. */
export function replyTo(error: unknown): Reply | undefined {
  if (!(error instanceof HandfastError)) return undefined;
  const lines = error.message.split('\n');
  if (error instanceof Refusal) return { status: error.status, body: { errors: error.fields ?? lines } };
  const [, status = 400] = STATUSES.find(([codes]) => codes.test(error.code)) ?? [];
  return { status, body: { errors: lines } };
}
