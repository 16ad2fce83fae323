import type { ErrorCode } from '../../support/error-codes';
import { HandfastError } from '../../support/errors';
import { statusWithReason } from '../../support/http-status';
import { isObject } from '../../support/json';
import type { Answer } from './send-once';

const MAX_EXPLANATION_LENGTH = 1000;

const CODES: Record<number, ErrorCode> = { 401: 'broker-unauthorized', 403: 'broker-unauthorized', 404: 'not-found' };

/** The server answered, and not with a success. */
export class BrokerRefusal extends HandfastError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(CODES[status] ?? 'broker-refused', message);
  }
}

export function describeStatus({ status, retryAfter }: Answer, clean: (text: string) => string): string {
  const wait = retryAfter === undefined ? '' : `, with Retry-After: ${clean(retryAfter)}`;
  return `the answer was ${statusWithReason(status)}${wait}`;
}

/** The server's own words, if it has any. `clean` runs before the text is cut, so that no half of a secret is left. */
export function explanationOf({ body }: Answer, clean: (text: string) => string): string {
  return clean(joined(explanationsIn(body))).slice(0, MAX_EXPLANATION_LENGTH);
}

function joined(texts: string[]): string {
  return texts.map((text, index) => (index === texts.length - 1 || text.endsWith('.') ? text : `${text};`)).join(' ');
}

function explanationsIn(body: Buffer): string[] {
  let json: unknown;
  try {
    json = JSON.parse(body.toString());
  } catch {
    return [];
  }
  if (!isObject(json)) return [];
  const { errors, error, notices, detail } = json;
  // A refused publication has its reason both under a field and as a notice, which needs no field's name.
  const noticed = textsOf(notices);
  const byField = isObject(errors)
    ? Object.entries(errors).flatMap(([field, causes]) =>
        textsOf(causes).map((text, index) => (index === 0 && !noticed.includes(text) ? `${field}: ${text}` : text)),
      )
    : textsOf(errors);
  const isNew = (text: string): boolean => !byField.some((cause) => cause.endsWith(text));
  return [...new Set([...byField, ...[error, notices, detail].flatMap(textsOf).filter(isNew)])];
}

/** Brokers send a text, an object that holds one, or a list of either. */
function textsOf(value: unknown): string[] {
  return [value]
    .flat()
    .map((item) => (isObject(item) ? (item.text ?? item.message ?? item.detail) : item))
    .filter((text) => typeof text === 'string');
}

/** Whether the same request may get another answer later. */
export function isTransientStatus(status: number): boolean {
  return status >= 500 || status === 408 || status === 429;
}

/** The broker could not answer this time, as against one that does not have a thing or will not show it. */
export function isOutage(error: HandfastError): boolean {
  if (error instanceof BrokerRefusal) return isTransientStatus(error.status);
  return error.code === 'broker-unreachable' || error.code === 'broker-timeout';
}
