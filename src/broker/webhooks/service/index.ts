import type { Store } from '../../database/store';
import { DEFAULT_HOST, DEFAULT_PORT } from '../../location';
import type { Webhooks } from '../interface';
import { listWebhooks } from '../queries/webhooks';
import { deleteWebhook, saveWebhook, shownWebhook, testWebhook } from './manage';

/** A database does not know the address that it is served at, so a test's links lead to the default one. */
const DEFAULT_SERVER = `http://${DEFAULT_HOST}:${DEFAULT_PORT}`;

export function embeddedWebhooks(store: Store): Webhooks {
  return {
    async saveWebhook(sent) {
      const { webhook, warnings } = await store.write((session) => saveWebhook(session, sent, 'any'));
      return { ...shownWebhook(webhook), warnings };
    },
    listWebhooks: async () => (await store.read(listWebhooks)).map(shownWebhook),
    testWebhook: async (uuid) =>
      (await testWebhook(store, uuid, { baseUrl: DEFAULT_SERVER, allowedHosts: 'any' })).attempt,
    deleteWebhook: (uuid) => store.write((session) => deleteWebhook(session, uuid)),
  };
}
