import { HIDDEN } from '../../../core/pact/secrets';
import { isObject, mapValues } from '../../../support/json';
import { hideSecrets } from '../delivery/hide-secrets';
import { partyOf, type Webhook } from '../interface';
import type { Resource } from '../../client/resource';

/** Other brokers hide less than we do, so their answers are hidden again before anything is printed. */
export function readWebhook(resource: Resource): Webhook {
  const headers = resource.value('request', 'headers');
  const presence = (field: string): string | undefined =>
    (resource.value('request', field) ?? null) === null ? undefined : HIDDEN;
  return {
    uuid: resource.text('uuid') ?? resource.requireLink('self').pathname.replace(/.*\//, ''),
    description: resource.text('description'),
    enabled: resource.value('enabled') !== false,
    events: resource.requireList('events').map((event) => event.requireText('name')),
    consumer: partyOf(resource.text('consumer', 'name'), resource.text('consumer', 'label')),
    provider: partyOf(resource.text('provider', 'name'), resource.text('provider', 'label')),
    request: hideSecrets({
      method: resource.requireText('request', 'method'),
      url: resource.requireText('request', 'url'),
      headers: isObject(headers) ? mapValues(headers, (value) => (typeof value === 'string' ? value : HIDDEN)) : {},
      body: presence('body'),
      username: presence('username'),
      password: presence('password'),
      signingSecret: presence('signingSecret'),
    }),
  };
}
