import { HIDDEN } from '../../../core/pact/secrets';
import { mapValues, own } from '../../../support/json';
import { hideSecrets } from '../delivery/hide-secrets';
import type { WebhookRequest } from '../interface';
import { invalidField } from './check-webhook';

/** A value that comes back hidden stands for the stored one, but only while the request goes to the same place. */
export function keepSecrets(sent: WebhookRequest, stored: WebhookRequest | undefined): WebhookRequest {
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
