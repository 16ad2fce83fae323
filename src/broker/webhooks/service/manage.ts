import { randomUUID } from 'node:crypto';
import { unescape } from 'node:querystring';
import { codedError } from '../../../support/errors';
import { suggestion } from '../../../support/nearest-name';
import type { Session, Store } from '../../database/store';
import { findApplication, listApplications } from '../../registry/queries/applications';
import { objectionTo } from '../delivery/allowed-hosts';
import { hideSecrets } from '../delivery/hide-secrets';
import { partsOf } from '../delivery/render';
import { send, type Sender } from '../delivery/send';
import { hasSecretKey } from '../encryption';
import { unknownWebhook, type NewWebhook, type Webhook, type WebhookDefinition, type WebhookTrial } from '../interface';
import {
  countWebhooks,
  findWebhook,
  listWebhooks,
  putWebhook,
  removeWebhook,
  sealRequests,
  type StoredWebhook,
  type WebhookRequest,
} from '../queries/webhooks';
import { checkUuid, checkWebhook, invalidField, isUuid } from './check-webhook';
import { keepSecrets } from './keep-secrets';
import { trialOccasion } from './occasions';

const MAX_WEBHOOKS = 2000;

export interface Saving {
  webhook: StoredWebhook;
  isNew: boolean;
  warnings: string[];
}

/** Without a uuid, a webhook equal to an existing one is that one, so a repeated request does not double deliveries. */
export async function saveWebhook(
  session: Session,
  { uuid, teamUuid, ...sent }: NewWebhook,
  allowedHosts: Sender['allowedHosts'],
): Promise<Saving> {
  if (uuid !== undefined) checkUuid(uuid);
  const stored = uuid === undefined ? undefined : await findWebhook(session, uuid);
  const definition = {
    ...sent,
    // As on a Pact Broker.
    events: sent.events.length === 0 ? ['contract_content_changed'] : [...new Set(sent.events)],
    request: keepSecrets(withUserApart(sent.request), stored?.request),
  };
  checkWebhook(definition);
  // One that is switched off goes nowhere, and switching it off must work after its host was withdrawn.
  if (allowedHosts !== 'any' && (definition.enabled || stored?.request.url !== definition.request.url)) {
    const objection = objectionTo(new URL(partsOf(definition.request.url).origin), allowedHosts);
    if (objection !== undefined) throw invalidField('request.url', `is refused. ${objection}`);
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
export async function sealWebhooks(store: Store): Promise<void> {
  if ((await store.read(listWebhooks)).length > 0 && hasSecretKey()) await store.write(sealRequests);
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
): Promise<{ webhook: StoredWebhook; trial: WebhookTrial }> {
  const { webhook, occasion } = await store.read(async (session) => {
    const webhook = await requireWebhook(session, uuid);
    return { webhook, occasion: await trialOccasion(session, webhook) };
  });
  return { webhook, trial: await send({ uuid: randomUUID(), request: webhook.request, occasion }, sender) };
}

export function shownWebhook({ uuid, description, enabled, events, consumer, provider, request }: Webhook): Webhook {
  return { uuid, description, enabled, events, consumer, provider, request: hideSecrets(request) };
}
