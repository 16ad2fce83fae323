import { randomUUID } from 'node:crypto';
import { unescape } from 'node:querystring';
import { HIDDEN } from '../../../core/pact/secrets';
import { codedError } from '../../../support/errors';
import { mapValues, own } from '../../../support/json';
import { suggestion } from '../../../support/nearest-name';
import type { Session, Store } from '../../database/store';
import { findApplication, listApplications } from '../../registry/queries/applications';
import { whyNotAllowed } from '../delivery/allowed-hosts';
import { partsOf } from '../delivery/render';
import { send, type Sender } from '../delivery/send';
import { hasSecretKey } from '../encryption';
import { hideSecrets } from '../hide-secrets';
import type { WebhookRequest } from '../interface';
import {
  unknownWebhook,
  type AttemptResult,
  type NewWebhook,
  type Webhook,
  type WebhookDefinition,
} from '../interface';
import type { DeliveryRecord } from '../queries/deliveries';
import { listDeliveries } from '../queries/deliveries';
import {
  countWebhooks,
  encryptRequests,
  findWebhook,
  listWebhooks,
  putWebhook,
  removeWebhook,
  type StoredWebhook,
} from '../queries/webhooks';
import { checkUuid, checkWebhook, invalidField, isUuid } from './check-webhook';
import { testEventFor } from './event-details';

const MAX_WEBHOOKS = 2000;
const SHOWN_DELIVERIES = 100;

export interface SaveResult {
  webhook: StoredWebhook;
  isNew: boolean;
  warnings: string[];
}

/** Without a uuid, a webhook equal to an existing one is that one, so a repeated request does not double deliveries. */
export async function saveWebhook(
  session: Session,
  { uuid, teamUuid, ...sent }: NewWebhook,
  allowedHosts: Sender['allowedHosts'],
): Promise<SaveResult> {
  if (uuid !== undefined) checkUuid(uuid);
  const stored = uuid === undefined ? undefined : await findWebhook(session, uuid);
  const definition = {
    ...sent,
    // The default event is the Pact Broker's.
    events: sent.events.length === 0 ? ['contract_content_changed'] : [...new Set(sent.events)],
    request: keepSecrets(withUserApart(sent.request), stored?.request),
  };
  checkWebhook(definition);
  // A webhook can be switched off even after its host has been taken off the allowed list.
  if (allowedHosts !== 'any' && (definition.enabled || stored?.request.url !== definition.request.url)) {
    const cause = whyNotAllowed(new URL(partsOf(definition.request.url).origin), allowedHosts);
    if (cause !== undefined) throw invalidField('request.url', `is refused. ${cause}`);
  }

  const existing =
    uuid === undefined ? (await listWebhooks(session)).find((other) => isSameWebhook(other, definition)) : stored;
  if (existing === undefined && (await countWebhooks(session)) >= MAX_WEBHOOKS) {
    throw codedError('too-many-webhooks', `The broker has ${MAX_WEBHOOKS} webhooks, which is the limit.`);
  }
  return {
    webhook: await putWebhook(session, existing?.uuid ?? uuid ?? randomUUID(), definition),
    isNew: existing === undefined,
    warnings: [
      ...(await unknownApplications(session, definition)),
      ...(teamUuid === undefined ? [] : ['This broker has no teams, so the team was ignored.']),
    ],
  };
}

function withUserApart(request: WebhookRequest): WebhookRequest {
  const [all = '', scheme = '', username, password] =
    /^(https?:\/\/)([^/?#:]*)(?::([^/?#]*))?@/i.exec(request.url) ?? [];
  if (username === undefined || (request.username ?? request.password) !== undefined) return request;
  return {
    ...request,
    url: scheme + request.url.slice(all.length),
    username: unescape(username),
    password: password && unescape(password),
  };
}

function isSameWebhook(...both: [WebhookDefinition, WebhookDefinition]): boolean {
  const [one, other] = both.map(({ description, enabled, events, consumer, provider, request }) =>
    JSON.stringify([
      description,
      enabled,
      events,
      consumer?.name,
      consumer?.label,
      provider?.name,
      provider?.label,
      request,
    ]),
  );
  return one === other;
}

/** Encrypts those that were stored before a key was set. It fails if some cannot be read with today's key. */
export async function encryptWebhooks(store: Store): Promise<void> {
  if ((await store.read(listWebhooks)).length > 0 && hasSecretKey()) await store.write(encryptRequests);
}

async function unknownApplications(session: Session, { consumer, provider }: WebhookDefinition): Promise<string[]> {
  const warnings: string[] = [];
  for (const name of [consumer?.name, provider?.name]) {
    if (name === undefined || (await findApplication(session, name))) continue;
    const known = (await listApplications(session)).map((other) => other.name);
    warnings.push(`The broker has no application "${name}" yet.${suggestion(name, known)}`);
  }
  return warnings;
}

export async function requireWebhook(session: Session, uuid: string): Promise<StoredWebhook> {
  const webhook = isUuid(uuid) ? await findWebhook(session, uuid) : undefined;
  if (webhook !== undefined) return webhook;
  throw unknownWebhook(uuid);
}

/** The webhooks that name the given consumer and provider. A side that is left out matches all. */
export async function listWebhooksOf(
  session: Session,
  { consumer, provider }: Pick<WebhookDefinition, 'consumer' | 'provider'>,
): Promise<StoredWebhook[]> {
  return (await listWebhooks(session))
    .filter((webhook) => consumer === undefined || webhook.consumer?.name === consumer.name)
    .filter((webhook) => provider === undefined || webhook.provider?.name === provider.name);
}

export async function listRecentDeliveries(session: Session, uuid: string): Promise<DeliveryRecord[]> {
  return listDeliveries(session, (await requireWebhook(session, uuid)).id, SHOWN_DELIVERIES);
}

/** Its waiting deliveries go with it. */
export async function deleteWebhook(session: Session, uuid: string): Promise<boolean> {
  const webhook = isUuid(uuid) ? await findWebhook(session, uuid) : undefined;
  if (webhook !== undefined) await removeWebhook(session, webhook.id);
  return webhook !== undefined;
}

export async function testWebhook(
  store: Store,
  uuid: string,
  sender: Sender,
): Promise<{ webhook: StoredWebhook; attempt: AttemptResult }> {
  const { webhook, details } = await store.read(async (session) => {
    const webhook = await requireWebhook(session, uuid);
    return { webhook, details: await testEventFor(session, webhook) };
  });
  return { webhook, attempt: await send({ uuid: randomUUID(), request: webhook.request, details }, sender) };
}

export function shownWebhook({ uuid, description, enabled, events, consumer, provider, request }: Webhook): Webhook {
  return { uuid, description, enabled, events, consumer, provider, request: hideSecrets(request) };
}

/** A value that comes back hidden stands for the stored one, but only while the request goes to the same URL. */
function keepSecrets(sent: WebhookRequest, stored: WebhookRequest | undefined): WebhookRequest {
  const isSameUrl = stored !== undefined && [stored.url, hideSecrets(stored).url].includes(sent.url);
  const kept = isSameUrl ? stored : undefined;
  const refuse = (field: string): never => {
    const reason = stored === undefined || isSameUrl ? 'none is stored' : 'stored secrets do not move to a new URL';
    throw invalidField(`request.${field}`, `has "${HIDDEN}" for a value, but ${reason}. Give the value itself`);
  };
  const restore = (field: 'body' | 'username' | 'password' | 'signingSecret'): string | undefined =>
    sent[field] === HIDDEN ? (kept?.[field] ?? refuse(field)) : sent[field];
  return {
    method: sent.method.toUpperCase(),
    url: sent.url.includes(HIDDEN) ? (kept?.url ?? refuse('url')) : sent.url,
    headers: mapValues(sent.headers, (value, name) =>
      value === HIDDEN ? (own(kept?.headers, name) ?? refuse(`headers.${name}`)) : value,
    ),
    body: restore('body'),
    username: restore('username'),
    password: restore('password'),
    signingSecret: restore('signingSecret'),
  };
}
