import { pathOf } from '../../paths';
import type { DeliveryRecord } from '../queries/deliveries';
import type { StoredWebhook } from '../queries/webhooks';
import { shownWebhook } from '../service/manage';

export function webhookUrl(baseUrl: string, { uuid }: StoredWebhook): string {
  return baseUrl + pathOf('webhooks', uuid);
}

export function webhookJson(baseUrl: string, webhook: StoredWebhook): object {
  const href = webhookUrl(baseUrl, webhook);
  const shown = shownWebhook(webhook);
  return {
    ...shown,
    // Tools that compare what they sent with what they read have sent JSON as JSON.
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

export function deliveryJson({ uuid, occasion, dueAt, ...progress }: DeliveryRecord): object {
  const { event, consumer, provider } = occasion;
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
