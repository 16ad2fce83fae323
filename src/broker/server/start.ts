import { codedError, HandfastError } from '../../support/errors';
import { shownDatabase } from '../database/address';
import { openStore } from '../database/open-store';
import { checkAllowedHosts } from '../webhooks/delivery/allowed-hosts';
import { startDispatcher, type Dispatcher } from '../webhooks/delivery/dispatcher';
import { Authenticator } from '../access/authenticator';
import { isLoopback } from '../access/browsers';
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
  const store = await openStore(database, { create: true });
  const authenticator = new Authenticator(store, settings.users);
  let listener: Listener;
  let dispatcher: Dispatcher | undefined;
  let authentication: boolean;
  try {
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
