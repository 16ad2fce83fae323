import { z } from 'handfast-zod';
import { asText, type Json } from '../../support/json';
import { pathOf } from '../paths';
import { optional } from '../server/fields';
import { selfLink, type Call, type Reply, type Route } from '../server/route';
import { applicationFilterOf, unknownWebhook, type NewWebhook } from './interface';
import type { DeliveryRecord } from './queries/deliveries';
import type { StoredWebhook } from './queries/webhooks';
import {
  deleteWebhook,
  listRecentDeliveries,
  listWebhooksOf,
  requireWebhook,
  saveWebhook,
  shownWebhook,
  testWebhook,
} from './service/manage';

const OF_APPLICATIONS = '/webhooks{/provider/:provider}{/consumer/:consumer}';

/** Reading needs write access too: a webhook tells where a team's builds can be started. */
function route(method: Route['method'], path: string, answer: Route['answer']): Route {
  return { method, path, needs: 'write', about: 'everybody', answer };
}

export const webhookRoutes: Route[] = [
  route('GET', OF_APPLICATIONS, list),
  route('POST', OF_APPLICATIONS, (call) => save(call, applicationsInPath(call))),
  route('PUT', '/webhooks/:uuid', (call) => save(call, { uuid: call.param('uuid') })),
  route('GET', '/webhooks/:uuid', show),
  route('DELETE', '/webhooks/:uuid', remove),
  route('POST', '/webhooks/:uuid/execute', execute),
  route('GET', '/webhooks/:uuid/deliveries', deliveries),
];

function applicationsInPath(call: Call): Pick<NewWebhook, 'consumer' | 'provider'> {
  const [consumer, provider] = [call.optionalParam('consumer'), call.optionalParam('provider')];
  return {
    ...(consumer !== undefined && { consumer: { name: consumer } }),
    ...(provider !== undefined && { provider: { name: provider } }),
  };
}

async function list(call: Call): Promise<Reply> {
  const { store, baseUrl } = call;
  const webhooks = await store.read((session) => listWebhooksOf(session, applicationsInPath(call)));
  const links = webhooks.map((webhook) => ({ href: webhookUrl(baseUrl, webhook), name: webhook.description }));
  return { body: { _links: { self: selfLink(call), 'pb:webhooks': links } } };
}

async function save(call: Call, fromPath: Partial<NewWebhook>): Promise<Reply> {
  const { store, settings, baseUrl } = call;
  const sent = { ...call.body(WebhookBody), ...fromPath };
  const { webhook, isNew, warnings } = await store.write((session) =>
    saveWebhook(session, sent, settings.webhookHosts),
  );
  return {
    status: isNew ? 201 : 200,
    headers: { Location: webhookUrl(baseUrl, webhook) },
    body: { ...webhookJson(baseUrl, webhook), notices: warnings.map((text) => ({ type: 'warning', text })) },
  };
}

async function show(call: Call): Promise<Reply> {
  const webhook = await call.store.read((session) => requireWebhook(session, call.param('uuid')));
  return { body: webhookJson(call.baseUrl, webhook) };
}

async function remove(call: Call): Promise<Reply> {
  if (await call.store.write((session) => deleteWebhook(session, call.param('uuid')))) return {};
  throw unknownWebhook(call.param('uuid'));
}

async function execute(call: Call): Promise<Reply> {
  const sender = { baseUrl: call.baseUrl, allowedHosts: call.settings.webhookHosts };
  const { webhook, attempt } = await testWebhook(call.store, call.param('uuid'), sender);
  const { success, status, outcome } = attempt;
  const response = status === undefined ? undefined : { status };
  return { body: { success, request: shownWebhook(webhook).request, response, logs: outcome } };
}

async function deliveries(call: Call): Promise<Reply> {
  const recent = await call.store.read((session) => listRecentDeliveries(session, call.param('uuid')));
  return { body: { deliveries: recent.map(deliveryJson), _links: { self: selfLink(call) } } };
}

const optionalString = optional(z.string());

const filter = z
  .object({ name: optionalString, label: optionalString })
  .nullish()
  .transform((value) => applicationFilterOf(value?.name, value?.label));

const requestBody = z
  .custom<Json>()
  .optional()
  .transform((value = null) => (value === null ? undefined : asText(value)));

const WebhookBody = z.object({
  description: optionalString,
  enabled: z.boolean().default(true),
  events: z
    .array(z.object({ name: z.string() }).transform(({ name }) => name))
    .nullish()
    .transform((events) => events ?? []),
  consumer: filter,
  provider: filter,
  teamUuid: optionalString,
  request: z.object({
    method: z.string('Name the HTTP method, as in --request POST.'),
    url: z.string(),
    headers: z
      .record(z.string(), z.string())
      .nullish()
      .transform((headers) => headers ?? {}),
    body: requestBody,
    username: optionalString,
    password: optionalString,
    signingSecret: optionalString,
  }),
});

function webhookUrl(baseUrl: string, { uuid }: StoredWebhook): string {
  return baseUrl + pathOf('webhooks', uuid);
}

function webhookJson(baseUrl: string, webhook: StoredWebhook): object {
  const href = webhookUrl(baseUrl, webhook);
  const shown = shownWebhook(webhook);
  return {
    ...shown,
    // A JSON body goes back as JSON and not as text, because some tools compare it with what they sent.
    request: { ...shown.request, body: asSent(shown.request.body) },
    events: webhook.events.map((name) => ({ name })),
    createdAt: webhook.createdAt,
    updatedAt: webhook.updatedAt,
    _links: {
      // The Ruby client calls a webhook without a description by this title.
      self: { href, title: webhook.uuid },
      'pb:execute': { href: `${href}/execute` },
      'pb:deliveries': { href: `${href}/deliveries` },
      'pb:webhooks': { href: `${baseUrl}/webhooks` },
    },
  };
}

function deliveryJson({ uuid, details, dueAt, ...progress }: DeliveryRecord): object {
  const { event, consumer, provider } = details;
  return {
    id: uuid,
    event,
    consumer: { name: consumer.name, version: consumer.version },
    provider: { name: provider.name, version: provider.version },
    ...progress,
    nextAttemptAt: dueAt,
  };
}

function asSent(body: string | undefined): unknown {
  try {
    return body !== undefined && /^\s*[[{]/.test(body) ? JSON.parse(body) : body;
  } catch {
    return body;
  }
}
