import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { openStore } from '../store/open-store';
import { createApp } from './app';
import type { Log } from './log';
import type { ServerSettings } from './settings';

export interface RunningServer {
  url: string;
  stop(): Promise<void>;
}

export async function startServer(settings: ServerSettings, _log: Log): Promise<RunningServer> {
  const store = await openStore(settings.database, { create: true });
  const server = createApp(store, settings).listen(settings.port, settings.host);
  await once(server, 'listening');
  return {
    url: `http://${settings.host}:${(server.address() as AddressInfo).port}`,
    async stop() {
      server.close().closeAllConnections();
      await store.close();
    },
  };
}
