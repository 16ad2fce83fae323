import { codedError } from '../../support/errors';
import type { Answer, NoAnswer } from './exchange';

const DEFAULT_ATTEMPTS = 4;
const FIRST_PAUSE_MS = 250;
const LONGEST_BACK_OFF_MS = 8000;
const LONGEST_RETRY_AFTER_MS = 60_000;

/** As in the official clients, the variable counts attempts, so 1 means no retry. */
export function configuredAttempts(): number {
  const text = process.env.PACT_BROKER_HTTP_RETRIES?.trim();
  if (!text) return DEFAULT_ATTEMPTS;
  if (/^\d{1,3}$/.test(text)) return Math.max(1, Number(text));
  throw codedError(
    'invalid-retries',
    `PACT_BROKER_HTTP_RETRIES must be a number of attempts from 1 to 999, not ${JSON.stringify(text)}.`,
  );
}

/** How long to wait after the attempt with this number, or nothing if another would not help. */
export function pauseAfter(outcome: Answer | NoAnswer, attempt: number): number | undefined {
  const backOff = Math.min(FIRST_PAUSE_MS * 2 ** (attempt - 1), LONGEST_BACK_OFF_MS);
  if ('cause' in outcome) return outcome.isTransient ? backOff : undefined;
  const { status, retryAfter = '' } = outcome;
  if (status < 500 && status !== 408 && status !== 429) return undefined;
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - Date.now();
  if (Number.isNaN(asked) || asked < 0) return backOff;
  return asked <= LONGEST_RETRY_AFTER_MS ? asked : undefined;
}
