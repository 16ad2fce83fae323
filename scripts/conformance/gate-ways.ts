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
      run: (args) => runInTurn([...args, '--database', database]),
      end: () => Promise.resolve(),
    }),
  server: served(runInTurn),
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

let lastRun: Promise<unknown> = Promise.resolve();

/** Our commands run in this process and capture its output, so two must not overlap. */
function runInTurn(args: string[]): Promise<CommandRun> {
  const run = lastRun.then(() => runBrokerCommand(args));
  lastRun = run.catch(() => undefined);
  return run;
}
