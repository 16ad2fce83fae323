import { sql, type Expression, type ExpressionBuilder, type Selectable, type SqlBool } from 'kysely';
import { now, type Session } from '../../database/store';
import type { Tables } from '../../database/tables';
import { decryptRequest, encryptRequest } from '../encryption';
import type { WebhookDefinition } from '../interface';
import { applicationFilterOf } from '../interface';

export interface StoredWebhook extends WebhookDefinition {
  id: number;
  uuid: string;
  createdAt: string;
  updatedAt: string;
}

type WebhookRow = Selectable<Tables['webhooks']>;

export async function findWebhook(session: Session, uuid: string): Promise<StoredWebhook | undefined> {
  const row = await session.selectFrom('webhooks').selectAll().where('uuid', '=', uuid).executeTakeFirst();
  return row && webhookOf(row);
}

export async function encryptRequests(session: Session): Promise<void> {
  for (const { id, request } of await session
    .selectFrom('webhooks')
    .select(['id', 'request'])
    .where('request', 'like', '{%')
    .execute())
    await session
      .updateTable('webhooks')
      .set({ request: encryptRequest(decryptRequest(request)) })
      .where('id', '=', id)
      .execute();
}

/** Those of the providers that some enabled webhook may be about. */
export async function findProvidersWithWebhooks(session: Session, providerIds: number[]): Promise<number[]> {
  const rows = await session
    .selectFrom('applications')
    .select('id')
    .where('id', 'in', providerIds)
    .where(
      sql<boolean>`exists (select 1 from webhooks where enabled = 1 and events like '%contract%' and coalesce(provider_name, name) = name)`,
    )
    .execute();
  return rows.map(({ id }) => id);
}

export async function listWebhooks(session: Session): Promise<StoredWebhook[]> {
  return (await session.selectFrom('webhooks').selectAll().orderBy('id').execute()).map(webhookOf);
}

export async function countWebhooks(session: Session): Promise<number> {
  const { count } = await session
    .selectFrom('webhooks')
    .select(({ fn }) => fn.countAll().as('count'))
    .executeTakeFirstOrThrow();
  return Number(count);
}

export async function hasEnabledWebhook(session: Session): Promise<boolean> {
  const row = await session.selectFrom('webhooks').select('id').where('enabled', '=', 1).limit(1).executeTakeFirst();
  return row !== undefined;
}

/** The enabled webhooks that are about this pair of applications. */
export async function findWebhooksAbout(
  session: Session,
  pair: Record<'consumer' | 'provider', { name: string; labels: string[] }>,
): Promise<Pick<StoredWebhook, 'id' | 'events' | 'request'>[]> {
  const fits =
    (role: keyof typeof pair) =>
    (where: ExpressionBuilder<Tables, 'webhooks'>): Expression<SqlBool> =>
      where.or([
        where(`${role}_name`, 'is', null).and(`${role}_label`, 'is', null),
        where(`${role}_name`, '=', pair[role].name),
        ...(pair[role].labels.length === 0 ? [] : [where(`${role}_label`, 'in', pair[role].labels)]),
      ]);
  const rows = await session
    .selectFrom('webhooks')
    .select(['id', 'events', 'request'])
    .where('enabled', '=', 1)
    .where(fits('consumer'))
    .where(fits('provider'))
    .orderBy('id')
    .execute();
  return rows.map(({ id, events, request }) => ({
    id,
    request: decryptRequest(request),
    events: JSON.parse(events) as string[],
  }));
}

export async function putWebhook(
  session: Session,
  uuid: string,
  definition: WebhookDefinition,
): Promise<StoredWebhook> {
  const columns = { ...columnsOf(definition), updated_at: now() };
  const row = await session
    .insertInto('webhooks')
    .values({ ...columns, uuid, created_at: columns.updated_at })
    .onConflict((conflict) => conflict.column('uuid').doUpdateSet(columns))
    .returningAll()
    .executeTakeFirstOrThrow();
  return webhookOf(row);
}

export async function removeWebhook(session: Session, id: number): Promise<void> {
  await session.deleteFrom('deliveries').where('webhook_id', '=', id).execute();
  await session.deleteFrom('webhooks').where('id', '=', id).execute();
}

function columnsOf(definition: WebhookDefinition): Omit<WebhookRow, 'id' | 'uuid' | 'created_at' | 'updated_at'> {
  const { description, enabled, events, consumer, provider, request } = definition;
  return {
    description: description ?? null,
    enabled: enabled ? 1 : 0,
    events: JSON.stringify(events),
    consumer_name: consumer?.name ?? null,
    consumer_label: consumer?.label ?? null,
    provider_name: provider?.name ?? null,
    provider_label: provider?.label ?? null,
    request: encryptRequest(request),
  };
}

function webhookOf(row: WebhookRow): StoredWebhook {
  return {
    id: row.id,
    uuid: row.uuid,
    description: row.description ?? undefined,
    enabled: row.enabled === 1,
    events: JSON.parse(row.events) as string[],
    consumer: applicationFilterOf(row.consumer_name, row.consumer_label),
    provider: applicationFilterOf(row.provider_name, row.provider_label),
    request: decryptRequest(row.request),
    createdAt: row.created_at,
    updatedAt: row.updated_at,
  };
}
