import { codedError, HandfastError } from '../../support/errors';
import { Authenticator } from '../access/authenticator';
import { isLoopback } from '../access/browsers';
import { shownDatabase } from '../database/address';
import { withSharedTransactions } from '../database/batches';
import { openStore } from '../database/open-store';
import { tagRulesOf } from '../registry/tag-rules';
import { checkAllowedHosts } from '../webhooks/delivery/allowed-hosts';
import { startDispatcher, type Dispatcher } from '../webhooks/delivery/dispatcher';
import { hasSecretKey } from '../webhooks/encryption';
import { encryptWebhooks } from '../webhooks/service/manage';
import { createApp } from './app';
import { listen, type Listener } from './listen';
import type { Log } from './log';
import type { ServerSettings } from './settings';

export interface RunningServer {
  url: string;
  /** Finishes the requests and deliveries that are under way. */
  stop(): Promise<void>;
}

export async function startServer(settings: ServerSettings, log: Log): Promise<RunningServer> {
  const { database, host, webhookHosts: allowedHosts, webhookRetrySeconds: retrySeconds } = settings;
  checkAllowedHosts(allowedHosts);
  // A mistake in these should stop the server, and not each request.
  tagRulesOf(process.env);
  hasSecretKey();
  const store = withSharedTransactions(await openStore(database, { create: true }));
  const authenticator = new Authenticator(store, settings);
  let listener: Listener;
  let dispatcher: Dispatcher | undefined;
  let authentication: boolean;
  try {
    await encryptWebhooks(store);
    authentication = await authenticator.isRequired();
    if (!authentication && !isLoopback(host)) throw openToAll(host);
    const app = createApp({ store, settings, authenticator, log, afterWrite: () => dispatcher?.wake() });
    listener = await listen(app, settings);
    dispatcher = startDispatcher({ store, baseUrl: settings.baseUrl ?? listener.url, allowedHosts, retrySeconds, log });
  } catch (error) {
    await store.close();
    throw error;
  }
  log('info', 'listening', { url: listener.url, database: shownDatabase(database), authentication });

  const stop = async (): Promise<void> => {
    log('info', 'stopping');
    await Promise.all([listener.close(), dispatcher.stop()]);
    await store.close();
    log('info', 'stopped');
  };
  let stopping: Promise<void> | undefined;
  return { url: listener.url, stop: () => (stopping ??= stop()) };
}

function openToAll(host: string): HandfastError {
  return codedError(
    'authentication-needed',
    `The broker will not listen on ${host} without authentication, because anyone could then record a pass.\n` +
      'Run "handfast token create --scope write" on its database first, ' +
      'or set PACT_BROKER_BASIC_AUTH_USERNAME and PACT_BROKER_BASIC_AUTH_PASSWORD.',
  );
}
