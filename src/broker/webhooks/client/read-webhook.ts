import { HIDDEN } from '../../../core/pact/secrets';
import { asText, isObject, mapValues } from '../../../support/json';
import type { Resource } from '../../client/resource';
import { hideSecrets } from '../delivery/hide-secrets';
import { partyOf, type Webhook } from '../interface';

/** Other brokers hide less than we do, so their answers are hidden again before anything is printed. */
export function readWebhook(resource: Resource): Webhook {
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
    consumer: partyOf(resource.text('consumer', 'name'), resource.text('consumer', 'label')),
    provider: partyOf(resource.text('provider', 'name'), resource.text('provider', 'label')),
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
