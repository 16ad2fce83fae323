import { randomUUID } from 'node:crypto';
import { now, type Session } from '../../database/store';
import type { DeliveryState } from '../../database/tables';
import { decryptRequest } from '../encryption';
import type { WebhookRequest } from '../interface';

/** One application's part in an event. */
export interface EventApplication {
  name: string;
  labels: string[];
  version?: string;
  branch?: string;
  tags?: string[];
}

/** What happened. A delivery fills in its request's parameters from this. */
export interface EventDetails {
  event: string;
  consumer: EventApplication;
  provider: EventApplication;
  /** Of the pact's content. */
  hash: string;
  /** Why this provider version should verify the pact. */
  reasons?: string[];
  result?: { id: number; success: boolean };
  buildUrl?: string;
  /** For a webhook that is sent once for each deployed version of the provider. */
  deployedVersion?: string;
}

export interface DueDelivery {
  id: number;
  uuid: string;
  /** The uuid of its webhook. */
  webhook: string;
  request: WebhookRequest;
  details: EventDetails;
  attempts: number;
}

export interface DeliveryRecord {
  uuid: string;
  details: EventDetails;
  state: DeliveryState;
  attempts: number;
  outcome: string | null;
  createdAt: string;
  dueAt: string | null;
  finishedAt: string | null;
}

export async function queueDelivery(session: Session, webhookId: number, details: EventDetails): Promise<void> {
  const time = now();
  await session
    .insertInto('deliveries')
    .values({
      uuid: randomUUID(),
      webhook_id: webhookId,
      occasion: JSON.stringify(details),
      state: 'pending',
      attempts: 0,
      created_at: time,
      due_at: time,
    })
    .execute();
}

/** For each enabled webhook, the delivery that has been due longest. Reading only one keeps a backlog from slowing this down. */
export async function findDueDeliveries(session: Session): Promise<DueDelivery[]> {
  const rows = await session
    .selectFrom('deliveries')
    .innerJoin('webhooks', 'webhooks.id', 'webhook_id')
    .select([
      'deliveries.id',
      'deliveries.uuid',
      'webhooks.uuid as webhook',
      'request',
      'occasion as details',
      'attempts',
    ])
    .where('deliveries.id', 'in', (outer) =>
      outer
        .selectFrom('webhooks as owner')
        .where('owner.enabled', '=', 1)
        .select((inner) =>
          inner
            .selectFrom('deliveries as due')
            .select('due.id')
            .whereRef('due.webhook_id', '=', 'owner.id')
            .where('due.due_at', '<=', now())
            .orderBy('due.due_at')
            .orderBy('due.id')
            .limit(1)
            .as('id'),
        ),
    )
    .orderBy('deliveries.id')
    .execute();
  return rows.map((row) => ({
    ...row,
    request: decryptRequest(row.request),
    details: JSON.parse(row.details) as EventDetails,
  }));
}

/** Begins an attempt. Nobody else finds the delivery due until the lease ends. */
export async function leaseDelivery(session: Session, delivery: DueDelivery, until: string): Promise<DueDelivery> {
  const attempts = delivery.attempts + 1;
  await session.updateTable('deliveries').set({ attempts, due_at: until }).where('id', '=', delivery.id).execute();
  return { ...delivery, attempts };
}

export type DeliveryUpdate = { outcome: string } & (
  { state: 'pending'; dueAt: string; attempts?: number } | { state: 'delivered' | 'failed' }
);

/** Ends an attempt. It changes nothing if the lease ran out and another attempt has begun. */
export async function settleDelivery(session: Session, leased: DueDelivery, update: DeliveryUpdate): Promise<void> {
  const rest =
    update.state === 'pending'
      ? { due_at: update.dueAt, attempts: update.attempts ?? leased.attempts }
      : { due_at: null, finished_at: now() };
  await session
    .updateTable('deliveries')
    .set({ state: update.state, outcome: update.outcome, ...rest })
    .where((where) => where.and({ id: leased.id, attempts: leased.attempts, state: 'pending' }))
    .execute();
}

/** Newest first. */
export async function listDeliveries(session: Session, webhookId: number, limit: number): Promise<DeliveryRecord[]> {
  const rows = await session
    .selectFrom('deliveries')
    .select(['uuid', 'occasion as details', 'state', 'attempts', 'outcome'])
    .select(['created_at as createdAt', 'due_at as dueAt', 'finished_at as finishedAt'])
    .where('webhook_id', '=', webhookId)
    .orderBy('id', 'desc')
    .limit(limit)
    .execute();
  return rows.map((row) => ({ ...row, details: JSON.parse(row.details) as EventDetails }));
}

export async function findFinishedBefore(session: Session, time: string, limit: number): Promise<number[]> {
  const rows = await session
    .selectFrom('deliveries')
    .select('id')
    .where('finished_at', '<', time)
    .limit(limit)
    .execute();
  return rows.map(({ id }) => id);
}

export async function removeDeliveries(session: Session, ids: number[]): Promise<void> {
  await session.deleteFrom('deliveries').where('id', 'in', ids).execute();
}
