import { runOfficialCli } from '../../scripts/conformance/gate/official-cli';
import { DEFAULT_SETTINGS, type ServerSettings } from '../../src/broker/server/settings';
import { startServer, type RunningServer } from '../../src/broker/server/start';
import { newDatabase } from './databases';

const servers: RunningServer[] = [];
const crashes: object[] = [];

afterEach(async () => {
  for (const server of servers.splice(0)) await server.stop();
  // Whatever a test was about, no request may end in a 500.
  expect(crashes.splice(0)).toEqual([]);
});

/** A real server in this process, on a new SQLite file unless `database` is given. It stops after the test. */
export async function startBroker(settings: Partial<ServerSettings> = {}) {
  const database = settings.database ?? (await newDatabase());
  const logs: Record<string, unknown>[] = [];
  const server = await startServer({ ...DEFAULT_SETTINGS, port: 0, ...settings, database }, (level, event, fields) => {
    logs.push({ level, event, ...fields });
    if (event === 'crash') crashes.push({ ...fields });
  });
  servers.push(server);
  const { url } = server;
  return {
    url,
    database,
    logs,
    stop: () => server.stop(),
    /** One request. A string is sent as it is. */
    async call(method: string, target: string, body?: unknown, headers: Record<string, string> = {}) {
      const response = await fetch(target.startsWith('http') ? target : url + target, {
        method,
        headers: { ...(body !== undefined && { 'Content-Type': 'application/json' }), ...headers },
        body: typeof body === 'string' || body === undefined ? body : JSON.stringify(body),
      });
      const text = await response.text();
      return { status: response.status, headers: response.headers, text, json: text && JSON.parse(text) };
    },
    /** The official `pact broker` command, against this server. */
    official: (...args: string[]) => runOfficialCli(['broker', ...args], { PACT_BROKER_BASE_URL: url }),
  };
}

export type TestBroker = Awaited<ReturnType<typeof startBroker>>;
