import { listDeliveries } from '../queries/deliveries';
import { listWebhooks } from '../queries/webhooks';
import { deleteWebhook, requireWebhook, saveWebhook, shownWebhook, testWebhook } from '../service/manage';
import { unknownWebhook, type NewWebhook } from '../interface';
import { selfLink, type Call, type Reply, type Route } from '../../server/route';
import { readWebhook } from './read-webhook';
import { deliveryJson, webhookJson, webhookUrl } from './webhook-json';

const SHOWN_DELIVERIES = 100;
const OF_PARTIES = '/webhooks{/provider/:provider}{/consumer/:consumer}';

/** Reading needs write access too: a webhook tells where a team's builds can be started. */
function route(method: Route['method'], path: string, answer: Route['answer']): Route {
  return { method, path, needs: 'write', about: 'everybody', answer };
}

export const webhookRoutes: Route[] = [
  route('GET', OF_PARTIES, list),
  route('POST', OF_PARTIES, (call) => save(call, partiesInPath(call))),
  route('PUT', '/webhooks/:uuid', (call) => save(call, { uuid: call.param('uuid') })),
  route('GET', '/webhooks/:uuid', show),
  route('DELETE', '/webhooks/:uuid', remove),
  route('POST', '/webhooks/:uuid/execute', execute),
  route('GET', '/webhooks/:uuid/deliveries', deliveries),
];

function partiesInPath(call: Call): Pick<NewWebhook, 'consumer' | 'provider'> {
  const [consumer, provider] = [call.optionalParam('consumer'), call.optionalParam('provider')];
  return {
    ...(consumer !== undefined && { consumer: { name: consumer } }),
    ...(provider !== undefined && { provider: { name: provider } }),
  };
}

async function list(call: Call): Promise<Reply> {
  const { store, baseUrl } = call;
  const { consumer, provider } = partiesInPath(call);
  const webhooks = (await store.read(listWebhooks))
    .filter((webhook) => consumer === undefined || webhook.consumer?.name === consumer.name)
    .filter((webhook) => provider === undefined || webhook.provider?.name === provider.name);
  const links = webhooks.map((webhook) => ({ href: webhookUrl(baseUrl, webhook), name: webhook.description }));
  return { body: { _links: { self: selfLink(call), 'pb:webhooks': links } } };
}

async function save(call: Call, fromPath: Partial<NewWebhook>): Promise<Reply> {
  const { store, settings, baseUrl } = call;
  const sent = { ...readWebhook(call), ...fromPath };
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
  const { webhook, trial } = await testWebhook(call.store, call.param('uuid'), sender);
  const { success, status, outcome } = trial;
  const response = status === undefined ? undefined : { status };
  return { body: { success, request: shownWebhook(webhook).request, response, logs: outcome } };
}

async function deliveries(call: Call): Promise<Reply> {
  const recent = await call.store.read(async (session) => {
    const { id } = await requireWebhook(session, call.param('uuid'));
    return listDeliveries(session, id, SHOWN_DELIVERIES);
  });
  return { body: { deliveries: recent.map(deliveryJson), _links: { self: selfLink(call) } } };
}
