import type { IncomingMessage } from 'node:http';
import { setTimeout as pause } from 'node:timers/promises';
import { digestOf } from '../../core/pact/content-identity';

const FREE_FAILURES = 10;
const FORGOTTEN_AFTER_MS = 10 * 60_000;
const STEP_MS = 250;
const LONGEST_WAIT_MS = 5000;
const MAX_REMEMBERED = 10_000;

/**
 * Slows down an address that keeps sending wrong credentials. It never refuses right ones, because behind a proxy a
 * stranger has the same address as everyone else.
 */
export class Throttle {
  private readonly failures = new Map<string, { count: number; lastAt: number }>();
  private readonly accepted = new Set<string>();

  async attempt<T>(
    request: IncomingMessage,
    credentials: string,
    recognise: () => Promise<T | undefined>,
  ): Promise<T | undefined> {
    const address = request.socket.remoteAddress ?? '';
    const caller = digestOf(JSON.stringify([address, request.headers['x-forwarded-for'], credentials]));
    const holder = await recognise();
    const earlier = this.failures.get(address);
    const count = earlier && Date.now() - earlier.lastAt < FORGOTTEN_AFTER_MS ? earlier.count : 0;
    if (holder === undefined) bounded(this.failures).set(address, { count: count + 1, lastAt: Date.now() });
    else if (this.accepted.has(caller)) return holder;

    // Right credentials wait as long as wrong ones. Otherwise the delay itself would give the answer away.
    if (count >= FREE_FAILURES) await pause(Math.min((count - FREE_FAILURES + 1) * STEP_MS, LONGEST_WAIT_MS));
    if (holder !== undefined) bounded(this.accepted).add(caller);
    return holder;
  }
}

/** Makes room for one more, by forgetting the oldest. */
function bounded<Kept extends Map<string, unknown> | Set<string>>(kept: Kept): Kept {
  const [oldest = ''] = kept.keys();
  if (kept.size >= MAX_REMEMBERED) kept.delete(oldest);
  return kept;
}
