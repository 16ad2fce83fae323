import { setMaxListeners } from 'node:events';
import { messageOf } from '../../../support/errors';
import type { Store } from '../../database/store';
import type { AttemptResult } from '../interface';
import {
  findDueDeliveries,
  findFinishedBefore,
  leaseDelivery,
  removeDeliveries,
  settleDelivery,
  type DeliveryUpdate,
  type DueDelivery,
} from '../queries/deliveries';
import { partsOf } from './render';
import { send, TIME_LIMIT_SECONDS } from './send';

type Fields = Record<string, string | number | boolean | undefined>;

export interface DispatcherOptions {
  store: Store;
  baseUrl: string;
  allowedHosts: string[];
  /** The pause before each further attempt. */
  retrySeconds: number[];
  log: (level: 'info' | 'warn' | 'error', event: string, fields?: Fields) => void;
}

export interface Dispatcher {
  /** Looks for due deliveries now, without waiting for the next poll. */
  wake(): void;
  stop(): Promise<void>;
}

const POLL_MS = 1000;
/** Longer than any attempt, with room for clocks that differ. */
const LEASE_SECONDS = 2 * TIME_LIMIT_SECONDS;
const GRACE_MS = 2000;
const SENDS_PER_ORIGIN = 8;
const KEPT_SECONDS = 7 * 24 * 3600;
const PRUNE_EVERY_MS = 60_000;
const PRUNED_AT_ONCE = 1000;

export function startDispatcher(options: DispatcherOptions): Dispatcher {
  const dispatcher = new QueueDispatcher(options);
  dispatcher.wake();
  return dispatcher;
}

class QueueDispatcher implements Dispatcher {
  /** By webhook. Each has one attempt at a time, so that its first attempts leave in order. */
  private readonly sending = new Map<string, { origin: string; done: Promise<void> }>();
  /** Kept until the database has them, so that an outage does not send a delivery twice. */
  private readonly unsettled = new Map<DueDelivery, DeliveryUpdate>();
  private readonly breakOff = new AbortController();
  private readonly poll = setInterval(() => this.wake(), POLL_MS).unref();
  private rounds?: Promise<void>;
  private stopped?: Promise<void>;
  private isWanted = false;
  private isFailing = false;
  private pruneAt = 0;

  constructor(private readonly options: DispatcherOptions) {
    setMaxListeners(0, this.breakOff.signal);
  }

  wake(): void {
    if (this.stopped !== undefined) return;
    this.isWanted = true;
    this.rounds ??= this.runRounds();
  }

  stop(): Promise<void> {
    return (this.stopped ??= this.finish());
  }

  private async finish(): Promise<void> {
    clearInterval(this.poll);
    this.isWanted = false;
    await this.rounds;
    const grace = setTimeout(() => this.breakOff.abort(), GRACE_MS);
    await Promise.all([...this.sending.values()].map(({ done }) => done));
    clearTimeout(grace);
    await this.logFailureOf(() => this.settle());
  }

  private async runRounds(): Promise<void> {
    while (this.isWanted) {
      this.isWanted = false;
      await this.logFailureOf(async () => {
        await this.settle();
        for (const delivery of await this.lease()) this.begin(delivery);
        await this.prune();
      });
    }
    this.rounds = undefined;
  }

  private async logFailureOf(work: () => Promise<void>): Promise<void> {
    try {
      await work();
      this.isFailing = false;
    } catch (error) {
      if (!this.isFailing) this.options.log('error', 'webhook-queue-failed', { cause: messageOf(error) });
      this.isFailing = true;
    }
  }

  /** A read comes first, so that an idle server never takes the write lock. */
  private async lease(): Promise<DueDelivery[]> {
    const { store } = this.options;
    if (this.thoseWithCapacity(await store.read(findDueDeliveries)).length === 0) return [];
    return store.write(async (session) => {
      const leased: DueDelivery[] = [];
      for (const delivery of this.thoseWithCapacity(await findDueDeliveries(session))) {
        leased.push(await leaseDelivery(session, delivery, timeIn(LEASE_SECONDS)));
      }
      return leased;
    });
  }

  /** Each receiver has its own share of connections, so a slow one delays only its own deliveries. */
  private thoseWithCapacity(due: DueDelivery[]): DueDelivery[] {
    const origins = [...this.sending.values()].map(({ origin }) => origin);
    const unsettled = new Set([...this.unsettled.keys()].map(({ webhook }) => webhook));
    return due.filter(({ webhook, request }) => {
      const { origin } = partsOf(request.url);
      if (this.sending.has(webhook) || unsettled.has(webhook)) return false;
      if (origins.filter((other) => other === origin).length >= SENDS_PER_ORIGIN) return false;
      origins.push(origin);
      return true;
    });
  }

  private begin(delivery: DueDelivery): void {
    const { baseUrl, allowedHosts, log } = this.options;
    const { webhook, uuid, details, attempts } = delivery;
    const sent = send(delivery, { baseUrl, allowedHosts, signal: this.breakOff.signal });
    const done = sent
      .catch(() => UNSENDABLE)
      .then((result) => {
        const update = this.updateAfter(result, attempts);
        const [level, event] = REPORTS[update.state];
        log(level, event, {
          webhook,
          delivery: uuid,
          trigger: details.event,
          attempt: attempts,
          outcome: result.outcome,
        });
        this.unsettled.set(delivery, update);
        this.sending.delete(webhook);
        this.wake();
      });
    this.sending.set(webhook, { origin: partsOf(delivery.request.url).origin, done });
  }

  private updateAfter({ success, outcome, status }: AttemptResult, attempts: number): DeliveryUpdate {
    if (success) return { state: 'delivered', outcome };
    // Stopping is not the receiver's fault, so it uses up no attempt.
    if (this.breakOff.signal.aborted && status === undefined) {
      return { state: 'pending', outcome, dueAt: timeIn(0), attempts: attempts - 1 };
    }
    const pause = this.options.retrySeconds[attempts - 1];
    return pause === undefined ? { state: 'failed', outcome } : { state: 'pending', outcome, dueAt: timeIn(pause) };
  }

  private async settle(): Promise<void> {
    const updates = [...this.unsettled];
    if (updates.length === 0) return;
    await this.options.store.write(async (session) => {
      for (const [delivery, update] of updates) await settleDelivery(session, delivery, update);
    });
    for (const [delivery] of updates) this.unsettled.delete(delivery);
  }

  private async prune(): Promise<void> {
    if (Date.now() < this.pruneAt) return;
    const { store } = this.options;
    const old = await store.read((session) => findFinishedBefore(session, timeIn(-KEPT_SECONDS), PRUNED_AT_ONCE));
    if (old.length > 0) await store.write((session) => removeDeliveries(session, old));
    if (old.length < PRUNED_AT_ONCE) this.pruneAt = Date.now() + PRUNE_EVERY_MS;
  }
}

/** Only a database that was edited by hand holds such a webhook, and it must not end the server. */
const UNSENDABLE: AttemptResult = { success: false, outcome: 'The stored webhook is not valid. Save it again' };

const REPORTS = {
  delivered: ['info', 'webhook-delivered'],
  pending: ['warn', 'webhook-will-retry'],
  failed: ['error', 'webhook-failed'],
} as const;

function timeIn(seconds: number): string {
  return new Date(Date.now() + seconds * 1000).toISOString();
}
