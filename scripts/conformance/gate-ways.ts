import type { BrokerAccess } from '../../src/broker/verification';
import { DEFAULT_SETTINGS } from '../../src/server/settings';
import { startServer } from '../../src/server/start';
import { runOfficialCli } from './official-cli';
import { runBrokerCommand, type CommandRun } from './run-broker-command';

/** A broker, and a command line that talks to it. */
export interface Stage {
  access: BrokerAccess;
  run(args: string[]): Promise<CommandRun>;
  end(): Promise<void>;
}

export type Way = (database: string) => Promise<Stage>;

export const WAYS: Record<string, Way> = {
  'embedded database': (database) =>
    Promise.resolve({
      access: { database },
      run: (args) => runBrokerCommand([...args, '--database', database]),
      end: () => Promise.resolve(),
    }),
  server: served(runBrokerCommand),
  // Its table output is used, because with `--output json` it exits with 0 on a no.
  'official CLI': served((args) => runOfficialCli(['broker', ...args])),
};

function served(run: Stage['run']): Way {
  return async (database) => {
    const server = await startServer({ ...DEFAULT_SETTINGS, port: 0, database }, () => undefined);
    return {
      access: { brokerBaseUrl: server.url },
      run: (args) => run([...args, '--broker-base-url', server.url]),
      end: () => server.stop(),
    };
  };
}
