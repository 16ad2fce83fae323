import { HIDDEN } from '../../core/pact/secrets';
import { codedError } from '../../support/errors';
import { asText, isObject, mapValues } from '../../support/json';
import { chunksOf } from '../../support/lists';
import { unlessNotFound } from '../client/client';
import type { Remote } from '../client/remote';
import type { Resource } from '../client/resource';
import { isJson } from './delivery/body';
import { hideSecrets } from './hide-secrets';
import {
  applicationFilterOf,
  unknownWebhook,
  type AttemptResult,
  type NewWebhook,
  type SavedWebhook,
  type Webhook,
  type Webhooks,
} from './interface';

const FETCHED_AT_ONCE = 8;

export function httpWebhooks(remote: Remote): Webhooks {
  return {
    saveWebhook: (webhook) => saveWebhook(remote, webhook),
    listWebhooks: () => listWebhooks(remote),
    testWebhook: (uuid) => testWebhook(remote, uuid),
    async deleteWebhook(uuid) {
      const url = await webhookUrl(remote, uuid);
      const existing = await remote.get(url).catch(unlessNotFound);
      // If the request is retried, the second one gets a 404.
      if (existing !== undefined) await remote.remove(url).catch(unlessNotFound);
      return existing !== undefined;
    },
  };
}

async function webhookUrl(remote: Remote, uuid: string): Promise<URL> {
  return (await remote.index()).requireLink('pb:webhook', { uuid });
}

async function saveWebhook(remote: Remote, { uuid, events, ...webhook }: NewWebhook): Promise<SavedWebhook> {
  const { headers, body: text } = webhook.request;
  // A Pact Broker would send a JSON body without a Content-Type.
  const lacksType =
    text !== undefined && isJson(text) && !Object.keys(headers).some((name) => /^content-type$/i.test(name));
  const request = {
    ...webhook.request,
    headers: { ...(lacksType && { 'Content-Type': 'application/json' }), ...headers },
  };
  const body = { ...webhook, request, events: events.map((name) => ({ name })) };
  const answer =
    uuid === undefined
      ? await remote.submit('POST', (await remote.index()).requireLink('pb:webhooks'), body)
      : await remote.submit('PUT', await webhookUrl(remote, uuid), body);
  const saved = readWebhook(answer);
  if (webhook.request.signingSecret !== undefined && saved.request.signingSecret === undefined) {
    throw codedError(
      'cannot-sign',
      `This broker cannot sign webhooks. It saved ${saved.uuid} without the secret, and will send it unsigned.`,
    );
  }
  return { ...saved, warnings: answer.list('notices').flatMap((notice) => notice.text('text') ?? []) };
}

async function listWebhooks(remote: Remote): Promise<Webhook[]> {
  const links = (await remote.get((await remote.index()).requireLink('pb:webhooks'))).links('pb:webhooks');
  const webhooks: Webhook[] = [];
  for (const batch of chunksOf(links, FETCHED_AT_ONCE)) {
    webhooks.push(...(await Promise.all(batch.map(({ url }) => remote.get(url)))).map(readWebhook));
  }
  return webhooks;
}

async function testWebhook(remote: Remote, uuid: string): Promise<AttemptResult> {
  const webhook = await remote.get(await webhookUrl(remote, uuid)).catch(unlessNotFound);
  if (webhook === undefined) throw unknownWebhook(uuid);
  const answer = await remote.submit('POST', webhook.requireLink('pb:execute'), {});
  const status = answer.value('response', 'status');
  const logs = answer.text('logs')?.trim() ?? '';
  // A Pact Broker's logs run to many lines, and quote the request with its tokens.
  const summary =
    typeof status === 'number' ? `The receiver answered ${status}` : "The broker does not show the receiver's answer";
  return {
    success: answer.value('success') === true,
    outcome: /^.+$/.test(logs) ? logs : summary,
    status: typeof status === 'number' ? status : undefined,
  };
}

/** Other brokers hide less than we do, so their answers are hidden again before anything is printed. */
function readWebhook(resource: Resource): Webhook {
  const webhook = readServedWebhook(resource);
  return { ...webhook, request: hideSecrets(webhook.request) };
}

export function readServedWebhook(resource: Resource): Webhook {
  const headers = resource.value('request', 'headers');
  const field = (name: string): string | undefined => {
    const value = resource.value('request', name) ?? null;
    return value === null ? undefined : asText(value);
  };
  return {
    uuid: resource.text('uuid') ?? resource.requireLink('self').pathname.replace(/.*\//, ''),
    description: resource.text('description'),
    enabled: resource.value('enabled') !== false,
    events: resource.requireList('events').map((event) => event.requireText('name')),
    consumer: applicationFilterOf(resource.text('consumer', 'name'), resource.text('consumer', 'label')),
    provider: applicationFilterOf(resource.text('provider', 'name'), resource.text('provider', 'label')),
    request: {
      method: resource.requireText('request', 'method'),
      url: resource.requireText('request', 'url'),
      headers: isObject(headers) ? mapValues(headers, (value) => (typeof value === 'string' ? value : HIDDEN)) : {},
      body: field('body'),
      username: field('username'),
      password: field('password'),
      signingSecret: field('signingSecret'),
    },
  };
}
